"""Our own network: plain convolutions that each become one int8 XNNPACK operator.

`--layers` spells it out. In `16k5s2-32-d48s2-g`, each number is a convolution's width, `k` its kernel (3 if omitted)
and `s` its stride. `d` makes it depthwise-separable, and `p` pairs the first layer's pixels for speed. A last `g`
pools with learned weights, which keeps where a stroke is; without it the pool is an average.
"""

from devnet.base.framework import keras
from devnet.models.characters.classifier import GLYPH_SHAPE, LOGITS, Fitted, Job
from devnet.models.layers.convolution import ConvBlock


def fit(job: Job) -> Fitted:
    glyph = values = keras.Input(GLYPH_SHAPE)  # No rescaling: the first batch normalisation absorbs it.
    for prefix, width, size, stride in job.recipe.convolutions:
        if prefix == "d":
            values = ConvBlock(None, size, stride)(values)
            size = 1
            stride = 1
        values = ConvBlock(width, size, stride, is_paired=prefix == "p")(values)
    if (job.recipe.layers or "").endswith("-g"):
        values = keras.layers.Flatten()(ConvBlock(None, values.shape[1], padding="VALID")(values))
    else:
        values = keras.layers.GlobalAveragePooling2D()(values)
    classifier = keras.Model(glyph, keras.layers.Dense(job.class_count, name=LOGITS)(values), name="cnn")
    job.descend(classifier)
    return Fitted(classifier)
