"""A glyph as it is and turned a little each way. Averaging a network over the three steadies it on unfamiliar hands."""

from collections.abc import Callable

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.reading.characters.sizes import GLYPH_SIZE

VIEW_COUNT = 3
_TURN = 0.1  # Radians. With the shift, it moves a corner to the edge of the margin and no further.
_SHIFT = 0.6


def views_of(glyphs: tf.Tensor) -> tf.Tensor:
    """`[3 * batch, 32, 32, 1]`: the whole batch in one view, then in the next."""
    planes = ops.plane(glyphs)
    return ops.image(tf.concat([planes, _turned(planes, 1), _turned(planes, -1)], 0))


def mean_of_views(logits: tf.Tensor) -> tf.Tensor:
    return tf.reduce_mean(tf.reshape(logits, [VIEW_COUNT, -1, logits.shape[-1]]), 0)


def over_views(network: Callable[[tf.Tensor], tf.Tensor]) -> Callable[[tf.Tensor], tf.Tensor]:
    return lambda glyphs: mean_of_views(network(views_of(glyphs)))


def _turned(planes: tf.Tensor, way: int) -> tf.Tensor:
    """Two shears make a small turn, and XNNPACK runs them, which it would not a gather."""
    slope = _TURN * (np.arange(GLYPH_SIZE) - (GLYPH_SIZE - 1) / 2)
    sheared = ops.slide_columns(planes, way * (_SHIFT + slope))
    return ops.transpose(ops.slide_columns(ops.transpose(sheared), way * (_SHIFT - slope)))
