"""The line reader's network: convolutions only, so that its time grows with the line's length and no faster."""

from devnet.base.framework import keras
from devnet.layers.convolution import ConvBlock
from devnet.layers.reshaping import Patches, SplitSteps
from devnet.lines.sizes import STRIP_HEIGHT

LOGITS = "logits"


def line_network(label_count: int, width: int = 24) -> keras.Model:
    """From a strip to a row of logits, one step for every four columns. `width` is the first layer's."""
    strip = keras.Input((STRIP_HEIGHT, None, 1))
    values = ConvBlock(2 * width, 3, 2)(ConvBlock(width, 3)(Patches(2)(strip)))
    values += ConvBlock(2 * width, 3)(values)
    values = ConvBlock(4 * width, 3, (2, 1))(values)
    values += ConvBlock(4 * width, 3)(values)
    steps = ConvBlock(8 * width, (values.shape[1], 1), padding="VALID")(values)
    steps += ConvBlock(8 * width, (1, 3))(steps)

    # At half the resolution, a few layers see the neighbouring syllables.
    context = ConvBlock(8 * width, (1, 4), (1, 2))(steps)
    for _ in range(2):
        context += ConvBlock(8 * width, (1, 5))(context)
    steps += SplitSteps()(ConvBlock(16 * width, 1)(context))
    steps += ConvBlock(8 * width, (1, 3))(steps)
    return keras.Model(strip, keras.layers.Conv2D(label_count, 1, name=LOGITS)(steps), name="line")
