"""The line reader's network: convolutions only, so that its time grows with the line's length and no faster."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.layers.convolution import ConvBlock
from devnet.models.layers.reshaping import Patches, SplitSteps
from devnet.reading.lines.sizes import STEP
from devnet.reading.stages.settings import STRIP_SIZES

LOGITS = "logits"
_ROW = 2048
_CONTEXT = 104  # Columns that the network sees on each side of a step, and a few more.


def line_network(label_count: int, width: int, normaliser: str) -> keras.Model:
    """From a strip to a row of logits, one step for every four columns. `width` is the first layer's."""
    strip = keras.Input((STRIP_SIZES[normaliser].height, None, 1))
    is_deep = normaliser != "line-1"  # Checkpoints of `line-1` runs need the network that they were started with.
    values = ConvBlock(2 * width, 3, 2)(ConvBlock(width, 3)(Patches(2)(strip)))
    values += ConvBlock(2 * width, 3)(values)
    for channels in (4 * width, 6 * width)[: 1 + is_deep]:
        values = ConvBlock(channels, 3, (2, 1))(values)
        values += ConvBlock(channels, 3)(values)
    steps = ConvBlock(8 * width, (values.shape[1], 1), padding="VALID")(values)
    steps += ConvBlock(8 * width, (1, 3))(steps)

    # At half the resolution, a few layers see the neighbouring syllables.
    context = ConvBlock(8 * width, (1, 4), (1, 2))(steps)
    for _ in range(2 + is_deep):
        context += ConvBlock(8 * width, (1, 5))(context)
    steps += SplitSteps()(ConvBlock(16 * width, 1)(context))
    steps += ConvBlock(8 * width, (1, 3))(steps)
    return keras.Model(strip, keras.layers.Conv2D(label_count, 1, name=LOGITS)(steps), name="line")


def with_temperature(network: keras.Model, temperature: float) -> keras.Model:
    """As a run stores it."""
    return keras.Sequential([keras.Input(network.input_shape[1:]), network, keras.layers.Rescaling(1 / temperature)])


def logits_for(network: keras.Model) -> Callable[[Sequence[np.ndarray]], list[np.ndarray]]:
    """A function from strips of any widths to their logits.

    It lays them end to end and runs batches of one shape. Each new shape is slow to set up, and oneDNN is a hundred
    times slower on a batch of one.
    """
    run = tf.function(lambda rows: network(tf.cast(rows, tf.float32))[:, 0, _CONTEXT // STEP : -_CONTEXT // STEP])

    def logits(strips: Sequence[np.ndarray]) -> list[np.ndarray]:
        spaced = [np.pad(strip, ((0, 0), (0, _CONTEXT + -strip.shape[1] % 8))) for strip in strips]
        ends = np.cumsum([strip.shape[1] for strip in spaced])
        whole = np.pad(np.hstack(spaced), ((0, 0), (_CONTEXT, _CONTEXT + 2 * _ROW)))[..., None]
        batches = (
            np.stack([whole[:, at : at + _ROW + 2 * _CONTEXT] for at in (start, start + _ROW)])
            for start in range(0, ends[-1], 2 * _ROW)
        )
        steps = np.concatenate([row for batch in batches for row in run(batch).numpy()])
        pieces = np.split(steps, ends // STEP)
        return [piece[: -(-strip.shape[1] // STEP)] for piece, strip in zip(pieces, strips, strict=False)]

    return logits


def with_dropout(network: keras.Model, rate: float) -> keras.Model:
    """The same layers as they are trained, with dropout before those that work on a single row."""

    def call(layer: keras.layers.Layer, *inputs: Any, **options: Any) -> Any:
        if rate and isinstance(layer, ConvBlock | keras.layers.Conv2D) and inputs[0].shape[1] == 1:
            return layer(keras.layers.Dropout(rate)(inputs[0]))
        return layer(*inputs)

    return keras.models.clone_model(network, clone_function=lambda layer: layer, call_function=call)
