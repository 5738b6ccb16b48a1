"""Batched distortion of glyphs: affine, elastic and stroke width. Never a flip, which makes another character."""

import numpy as np

from devnet.base.framework import tf
from devnet.characters.sizes import GLYPH_SIZE
from devnet.layers import ops

_KNOTS = 5
_PADDED = GLYPH_SIZE + 3


def augment(glyphs: tf.Tensor, seed: tf.Tensor, strength: float = 1.0) -> tf.Tensor:
    """Distort `[batch, 32, 32, 1]` glyphs from 0 to 255. One seed of two integers gives one result."""
    count = tf.shape(glyphs)[0]
    noise = tf.random.stateless_uniform([count, 9 + 2 * _KNOTS**2], seed, -1.0, 1.0)
    # Each glyph has a severity of its own, so that some stay close to what the normaliser really gives.
    noise = noise[:, 1:] * strength * (0.75 + 0.45 * noise[:, :1])
    warped = _sample(ops.plane(glyphs), _positions(noise[:, :7], noise[:, 8:]))
    return ops.image(_change_pen(warped, noise[:, 7, None, None]))


def _positions(affine: tf.Tensor, elastic: tf.Tensor) -> tf.Tensor:
    """`[batch, (x, y), pixel]`: where each output pixel is taken from."""
    turn, shear, zoom_x, zoom_y, shift_x, shift_y, zoom = tf.unstack(affine, axis=1)
    turn, centre = 0.17 * turn, (GLYPH_SIZE - 1) / 2
    x_row = [1.02 + 0.08 * zoom_x + 0.05 * zoom, 0.2 * shear - turn, centre + 1.6 * shift_x]
    y_row = [turn, 1.02 + 0.08 * zoom_y + 0.05 * zoom, centre + 1.6 * shift_y]
    # Both distortions are linear in their random numbers, so one matrix product applies them.
    y, x = np.mgrid[:GLYPH_SIZE, :GLYPH_SIZE].reshape(2, -1) - centre
    knots = np.linspace(-centre, centre, _KNOTS)
    bumps = [np.exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * 4.5**2)) for a in knots for b in knots]
    basis = ops.constant([x, y, np.ones_like(x), *bumps])
    rows = tf.stack([tf.stack(x_row, 1), tf.stack(y_row, 1)], 1)
    weights = tf.concat([rows, 2.0 * tf.reshape(elastic, [-1, 2, _KNOTS**2])], 2)
    return tf.reshape(tf.matmul(tf.reshape(weights, [-1, basis.shape[0]]), basis), [-1, 2, GLYPH_SIZE**2])


def _sample(planes: tf.Tensor, positions: tf.Tensor) -> tf.Tensor:
    padded = tf.reshape(tf.pad(tf.cast(planes, tf.int32), [[0, 0], [1, 2], [1, 2]]), [-1])
    # Gathering is the slow part, so each pixel's four neighbours travel as the bytes of one integer.
    pairs = padded[:-1] + tf.bitwise.left_shift(padded[1:], 8)
    quads = tf.bitwise.bitwise_or(pairs[:-_PADDED], tf.bitwise.left_shift(pairs[_PADDED:], 16))
    positions = tf.clip_by_value(positions + 1, 0.0, GLYPH_SIZE + 1.0)
    whole = tf.floor(positions)
    across, down = tf.unstack(positions - whole, axis=1)
    corner = tf.cast(whole[:, 1] * _PADDED + whole[:, 0], tf.int32)
    corner += tf.range(tf.shape(planes)[0])[:, None] * _PADDED**2
    found = tf.gather(quads, corner)
    a, b, c, d = (
        tf.cast(tf.bitwise.bitwise_and(tf.bitwise.right_shift(found, bits), 255), tf.float32) for bits in (0, 8, 16, 24)
    )
    top, bottom = a + across * (b - a), c + across * (d - c)
    return tf.reshape(top + down * (bottom - top), [-1, GLYPH_SIZE, GLYPH_SIZE])


def _change_pen(planes: tf.Tensor, amount: tf.Tensor) -> tf.Tensor:
    """Blur, then cut the slope of each stroke lower for a wider pen or higher for a finer one."""
    blur = 0.5 * np.eye(GLYPH_SIZE) + 0.25 * (np.eye(GLYPH_SIZE, k=1) + np.eye(GLYPH_SIZE, k=-1))
    soft = ops.resample(planes, blur)
    soft /= ops.peak(soft) + 1
    wider, finer = ops.unit(amount), ops.unit(-amount)
    changed = ops.unit((soft - 0.5 * finer) / (1 - 0.5 * finer - 0.6 * wider)) * 240
    return planes + ops.unit(2.5 * tf.abs(amount) - 0.5) * (changed - planes)
