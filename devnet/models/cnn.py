"""Our own network: plain convolutions that each become one int8 XNNPACK operator.

`--layers` spells it out. In `16k5s2-32-d48s2-g`, each number is a convolution's width, `k` its kernel (3 if omitted)
and `s` its stride. `d` makes it depthwise-separable. A last `g` pools with learned weights, which keeps where a
stroke is; without it the pool is an average.
"""

import re

from devnet.errors import UsageError
from devnet.framework import keras
from devnet.layers.convolution import ConvBlock
from devnet.models.job import GLYPH_SHAPE, LOGITS, Fitted, Job

_CONVOLUTION = re.compile(r"(d)?([1-9]\d{0,3})(?:k([1-9]))?(?:s([1-4]))?")


def build(layers: str, class_count: int) -> keras.Model:
    glyph = values = keras.Input(GLYPH_SHAPE)  # No rescaling: the first batch normalisation absorbs it.
    for word in layers.removesuffix("-g").split("-"):
        if not (match := _CONVOLUTION.fullmatch(word)):
            raise UsageError(f"--layers has '{word}' where a layer such as 32, 48s2, 16k5s2 or d64 belongs")
        width, size, stride = int(match[2]), int(match[3] or 3), int(match[4] or 1)
        if match[1]:
            values, size, stride = ConvBlock(None, size, stride)(values), 1, 1
        values = ConvBlock(width, size, stride)(values)
    if layers.endswith("-g"):
        values = keras.layers.Flatten()(ConvBlock(None, values.shape[1], padding="VALID")(values))
    else:
        values = keras.layers.GlobalAveragePooling2D()(values)
    return keras.Model(glyph, keras.layers.Dense(class_count, name=LOGITS)(values), name="cnn")


def fit(job: Job) -> Fitted:
    classifier = build(job.recipe.layers or "", job.class_count)
    job.descend(classifier)
    return Fitted(classifier)
