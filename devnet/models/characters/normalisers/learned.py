"""The learned normaliser: a small network keeps only the character's ink, and that is cropped to a glyph.

It uses only operators that the classic GPU delegate has, and every tensor keeps its batch of one, which that needs too.
"""

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.layers import ops
from devnet.models.layers.convolution import ConvBlock
from devnet.models.layers.reshaping import Patches, Unpatched
from devnet.reading.characters.sizes import GLYPH_MARGIN, GLYPH_SIZE, IMAGE_SIZE

_LEAST_INK = 9.0  # In pixels of full strength.
_NARROWEST_BOX = 0.3
_EDGE_SHARE = 0.004  # Of the ink, what may lie outside the box on each side.
_CENTRES = np.arange(IMAGE_SIZE, dtype=np.float32) + 0.5


def standardised(pictures: tf.Tensor) -> tf.Tensor:
    grey = ops.plane(tf.cast(pictures, tf.float32))
    centred = grey - ops.mean(grey)
    return ops.image(tf.clip_by_value(centred * (1 / (tf.sqrt(ops.mean(centred * centred)) + 4)), -6, 6))


def finder_network() -> keras.Model:
    """A U-Net from a standardised picture to the logit of each pixel's ink."""
    picture = keras.Input((IMAGE_SIZE, IMAGE_SIZE, 1))
    fine = ConvBlock(24)(Patches(4)(picture))
    middle = ConvBlock(32, 3, 2)(fine)
    values = ConvBlock(48, 3, 2)(middle)
    for _ in range(2):
        values += ConvBlock(48)(values)
    values = ConvBlock(32)(middle + Unpatched(2)(ConvBlock(128, 1)(values)))
    values = ConvBlock(24)(fine + Unpatched(2)(ConvBlock(96, 1)(values)))
    values = ConvBlock(32, 1)(keras.layers.Concatenate()([values, fine]))
    return keras.Model(picture, Unpatched(4)(keras.layers.Conv2D(16, 1)(values)), name="finder")


def glyph_of(logits: tf.Tensor) -> tf.Tensor:
    """The ink's box, stretched to a glyph from 0 to 255. No ink gives all zeros."""
    ink = tf.nn.relu(tf.sigmoid(ops.plane(logits)) * 1.12 - 0.12)
    solid = ink * ink
    filters = _resampling(*_edges(tf.reduce_sum(solid, 2, keepdims=True), tf.reduce_sum(solid, 1, keepdims=True)))
    down = filters[:, :GLYPH_SIZE]
    across = filters[:, GLYPH_SIZE:]
    glyph = tf.matmul(tf.matmul(down, ink), across, transpose_b=True)
    # Shrinking greys a hairline, so bring its typical stroke back to white.
    typical = ops.total(glyph * glyph) / (ops.total(glyph) + 1e-3)
    has_ink = ops.unit((ops.total(solid) - _LEAST_INK) * 100)
    return ops.image(tf.minimum(glyph * (200 * has_ink / (typical + 0.01)), 255.0))


def _edges(rows: tf.Tensor, columns: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """Where the ink starts and ends, down and across: each `[batch, 2, 1]`."""
    masses = tf.concat([tf.reshape(rows, [-1, 1, IMAGE_SIZE]), columns], 1) + 1e-3
    masses /= tf.reduce_sum(masses, 2, keepdims=True)
    before = tf.matmul(masses, ops.constant(np.triu(np.ones((IMAGE_SIZE, IMAGE_SIZE)), 1)[None]))
    start, end = (ops.unit((share - before) / masses) for share in (_EDGE_SHARE, 1 - _EDGE_SHARE))
    return tf.reduce_sum(start, 2, keepdims=True), tf.reduce_sum(end, 2, keepdims=True)


def _resampling(start: tf.Tensor, end: tf.Tensor) -> tf.Tensor:
    """Triangle filters, one for each of the glyph's rows and then for each of its columns."""
    extent = tf.maximum(end - start, _NARROWEST_BOX * tf.reduce_max(end - start, 1, keepdims=True))
    step = extent * (1 / (GLYPH_SIZE - 2 * GLYPH_MARGIN - 1)) * ops.constant(np.ones((1, 2, GLYPH_SIZE)))
    targets = (start + end) * 0.5 + step * ops.constant(np.arange(GLYPH_SIZE) - (GLYPH_SIZE - 1) / 2)
    targets, radius = (
        tf.reshape(tensor, [-1, 2 * GLYPH_SIZE, 1]) for tensor in (targets, tf.maximum(0.75 * step, 1.0))
    )
    weights = tf.nn.relu(radius - tf.abs(targets - _CENTRES))
    return weights * (1 / tf.maximum(tf.reduce_sum(weights, 2, keepdims=True), 0.9 * radius * radius))
