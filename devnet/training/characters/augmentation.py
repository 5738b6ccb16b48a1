"""Batched distortion of glyphs: affine, elastic and stroke width. Never a flip, which makes another character."""

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.reading.characters.sizes import GLYPH_SIZE

_KNOTS = 5
_TERMS = 2 + _KNOTS  # Along each axis of a refitted field: a constant, a slope, and a bump at each knot.
_PADDED = GLYPH_SIZE + 3
_CENTRE = (GLYPH_SIZE - 1) / 2
_OFFSETS = np.arange(GLYPH_SIZE) - _CENTRE
_TURN = 0.17
_SHEAR = 0.2
_BEND = 2.0  # Pixels.
_BEND_WIDTH = 4.5  # Pixels.
_SURVEY = 1.25  # How much wider than a glyph the field is in which its distorted ink is looked for.
_SHARPENING = 0.085
_FINEST_PEN = 0.6  # Beyond it, thin strokes vanish.


def augment(glyphs: tf.Tensor, seed: tf.Tensor, strength: float = 1.0, refit: bool = False) -> tf.Tensor:
    """Distort `[batch, 32, 32, 1]` glyphs from 0 to 255. One seed of two integers gives one result.

    With `refit`, the distorted ink keeps its box and its brightness, as if it had been written so and normalised.
    """
    count = tf.shape(glyphs)[0]
    noise = tf.random.stateless_uniform([count, 9 + 2 * (_TERMS if refit else _KNOTS) ** 2], seed, -1.0, 1.0)
    # Each glyph has a severity of its own, so that some stay close to what the normaliser really gives.
    noise = noise[:, 1:] * strength * (0.75 + 0.45 * noise[:, :1])
    planes = ops.plane(glyphs)
    affine = noise[:, :7]
    pen = noise[:, 7, None, None]
    elastic = noise[:, 8:]
    if not refit:
        return ops.image(_change_pen(_sample(planes, _positions(affine, elastic)), pen))
    changed = _change_pen(_refitted(planes, affine, elastic), tf.maximum(pen, -_FINEST_PEN))
    return ops.image(tf.minimum(changed * (ops.typical_ink(planes) / (ops.typical_ink(changed) + 1)), 255.0))


def _positions(affine: tf.Tensor, elastic: tf.Tensor) -> tf.Tensor:
    """`[batch, (x, y), pixel]`: where each output pixel is taken from."""
    turn, shear, zoom_x, zoom_y, shift_x, shift_y, zoom = tf.unstack(affine, axis=1)
    turn = _TURN * turn
    centre = _CENTRE
    x_row = [1.02 + 0.08 * zoom_x + 0.05 * zoom, _SHEAR * shear - turn, centre + 1.6 * shift_x]
    y_row = [turn, 1.02 + 0.08 * zoom_y + 0.05 * zoom, centre + 1.6 * shift_y]
    # Both distortions are linear in their random numbers, so one matrix product applies them.
    y, x = np.mgrid[:GLYPH_SIZE, :GLYPH_SIZE].reshape(2, -1) - centre
    knots = np.linspace(-centre, centre, _KNOTS)
    bumps = [np.exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * _BEND_WIDTH**2)) for a in knots for b in knots]
    basis = ops.constant([x, y, np.ones_like(x), *bumps])
    rows = tf.stack([tf.stack(x_row, 1), tf.stack(y_row, 1)], 1)
    weights = tf.concat([rows, _BEND * tf.reshape(elastic, [-1, 2, _KNOTS**2])], 2)
    return tf.reshape(tf.matmul(tf.reshape(weights, [-1, basis.shape[0]]), basis), [-1, 2, GLYPH_SIZE**2])


def _refitted(planes: tf.Tensor, affine: tf.Tensor, elastic: tf.Tensor) -> tf.Tensor:
    """Distort once to see where the ink goes, and again from the original, so that it is blurred only once."""
    field = _field(_TURN * affine[:, 0], _SHEAR * affine[:, 1], elastic)
    wide = tf.broadcast_to(ops.constant(_SURVEY * _OFFSETS), [tf.shape(planes)[0], 2, GLYPH_SIZE])
    found_start, found_end = tf.split(_SURVEY * _box(_sample(planes, _read_field(field, wide))), 2, axis=2)
    start, end = tf.split(_box(planes) + 0.7 * tf.reshape(affine[:, 2:6], [-1, 2, 2]), 2, axis=2)
    scale = (found_end - found_start) / tf.maximum(end - start, 1.0)
    warped = _sample(planes, _read_field(field, found_start + (ops.constant(_OFFSETS) - start) * scale))
    # Interpolating blurs, and what the normaliser gives is sharp.
    neighbours = np.eye(GLYPH_SIZE, k=1) + np.eye(GLYPH_SIZE, k=-1)
    sharpen = (1 + 2 * _SHARPENING) * np.eye(GLYPH_SIZE) - _SHARPENING * neighbours
    return tf.clip_by_value(ops.resample(warped, sharpen), 0.0, 255.0)


def _box(planes: tf.Tensor) -> tf.Tensor:
    """`[batch, (rows, columns), (start, end)]` of the ink, from the centre."""
    return ops.quantiles(ops.profiles(planes), [0.003, 0.997]) - GLYPH_SIZE / 2


def _field(turn: tf.Tensor, shear: tf.Tensor, bends: tf.Tensor) -> tf.Tensor:
    """`[batch, (x, y), term, term]`: the weight of each product of a row's term and a column's term."""
    one = tf.ones_like(turn)
    linear = tf.stack([_CENTRE * one, one, shear - turn, 0 * one, _CENTRE * one, turn, one, 0 * one], 1)
    linear = tf.pad(tf.reshape(linear, [-1, 2, 2, 2]), [[0, 0], [0, 0], [0, _KNOTS], [0, _KNOTS]])
    sizes = np.zeros((_TERMS, _TERMS))
    sizes[2:, 2:] = _BEND
    # Writers differ in proportions too, so whole rows and columns move, and one side grows.
    sizes[0, 2:] = sizes[2:, 0] = 0.8 * _BEND
    sizes[1, 1] = 3 / _CENTRE**2
    return linear + ops.constant(sizes) * tf.reshape(bends, [-1, 2, _TERMS, _TERMS])


def _read_field(field: tf.Tensor, grid: tf.Tensor) -> tf.Tensor:
    """The positions for a grid of `[batch, (rows, columns), 32]` offsets."""
    grid = grid[..., None]
    bumps = tf.exp((grid - ops.constant(np.linspace(-_CENTRE, _CENTRE, _KNOTS))) ** 2 / (-2 * _BEND_WIDTH**2))
    rows, columns = tf.split(tf.concat([tf.ones_like(grid), grid, bumps], -1), 2, axis=1)
    return tf.reshape(tf.matmul(tf.matmul(rows, field), columns, transpose_b=True), [-1, 2, GLYPH_SIZE**2])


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
    top = a + across * (b - a)
    bottom = c + across * (d - c)
    return tf.reshape(top + down * (bottom - top), [-1, GLYPH_SIZE, GLYPH_SIZE])


def _change_pen(planes: tf.Tensor, amount: tf.Tensor) -> tf.Tensor:
    """Blur, then cut the slope of each stroke lower for a wider pen or higher for a finer one."""
    blur = 0.5 * np.eye(GLYPH_SIZE) + 0.25 * (np.eye(GLYPH_SIZE, k=1) + np.eye(GLYPH_SIZE, k=-1))
    soft = ops.resample(planes, blur)
    soft /= ops.peak(soft) + 1
    wider = ops.unit(amount)
    finer = ops.unit(-amount)
    changed = ops.unit((soft - 0.5 * finer) / (1 - 0.5 * finer - 0.6 * wider)) * 240
    return planes + ops.unit(2.5 * tf.abs(amount) - 0.5) * (changed - planes)
