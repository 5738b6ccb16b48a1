"""Remove ruled lines, frames and the paper's edge from an ink map, and leave a character's own lines alone."""

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops

_SEGMENTS = 16
_MOST_DRIFT = 4  # Pixels that a line may rise or fall between the middle and the edge: about five degrees.
_SLOPES = 2 * _MOST_DRIFT + 1
_MARGIN = 1.4  # A thin line is darker where it falls on one row than where it straddles two.
_DARK = 0.45


def without_rules(ink: tf.Tensor) -> tf.Tensor:
    size = ink.shape[1]
    level_full, level_inner = _line_levels(ink)
    upright_full, upright_inner = _line_levels(ops.transpose(ink))

    # No character has two lines from edge to edge, or four long straight sides around more ink.
    darkest = ops.peak(ink)
    is_ruled = _has_pair(level_full, 0.1 * darkest, apart=0.2)
    is_framed = _has_pair(level_inner, 0.25 * darkest, 0.72) * _has_pair(upright_inner, 0.25 * darkest, 0.72)
    is_framed *= ops.above(ops.peak(ink[:, size // 3 : -size // 3, size // 3 : -size // 3]), 0.3 * darkest)
    level = _drawn(tf.maximum(level_full, level_inner * is_framed))
    upright = _drawn(tf.maximum(upright_full, upright_inner * is_framed))
    stretch = _MARGIN * np.repeat(np.eye(_SEGMENTS), size // _SEGMENTS, axis=1)
    limit = tf.maximum(ops.times(level, stretch), ops.transpose(ops.times(upright, stretch)))
    rest = tf.minimum(ink, tf.nn.relu(ink - limit) * 6)

    # A headline may run from edge to edge too. Then the rest of the ink reaches the edge as well, or hangs from it.
    strong = ops.profiles(tf.nn.relu(rest - 0.3 * ops.peak(rest)))
    edge = np.ones(size)
    edge[size // 24 : -(size // 24)] = 0
    at_edge = ops.total(strong * ops.constant(edge)) / (ops.total(strong) + ops.EPSILON)
    # The loop of व or प hangs from the bar alone.
    hangs = tf.maximum(_hangs(strong[:, :1], level, darkest), _hangs(strong[:, 1:], upright, darkest))
    is_own = tf.maximum(ops.above(at_edge, 0.004), hangs) * (1 - is_ruled) * (1 - is_framed)
    # Thick strokes in a tight crop can pass for rules or a frame, but they are dark and crowd the picture.
    is_tight = ops.above(at_edge, 0.025) * ops.above(ops.peak(tf.maximum(level, upright)), 0.75 * darkest)
    is_tight = tf.maximum(is_tight, ops.above(ops.mean(ink), 0.26 * darkest))
    return tf.maximum(rest, ink * tf.maximum(is_own, is_tight))


def _hangs(profile: tf.Tensor, lines: tf.Tensor, darkest: tf.Tensor) -> tf.Tensor:
    """Whether ink with this profile comes close to the middle of a dark line."""
    dark_rows = ops.above(lines[:, :, _SEGMENTS // 2 - 2 : _SEGMENTS // 2 + 2], _DARK * darkest)
    return ops.above(ops.total(ops.max_down(dark_rows, 9) * ops.transpose(profile)), 0.02)


def _crossings() -> np.ndarray:
    """`[tap, segment, slope]`: 1 at the row where a line of that slope crosses that segment."""
    kernel = np.zeros((_SLOPES, _SEGMENTS, _SLOPES))
    for segment, position in enumerate(np.linspace(-1, 1, _SEGMENTS)):
        for slope in range(_SLOPES):
            kernel[_MOST_DRIFT + round(position * (slope - _MOST_DRIFT)), segment, slope] = 1
    return kernel


def _line_levels(ink: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """`[batch, row, slope]`: the faintest ink along each line, from edge to edge and over its inner three quarters.

    A power mean stands in for the minimum, because that is a convolution. One gap brings it close to zero.
    """
    segments = ops.max_down(ops.times(ink, ops.resize_matrix(ink.shape[1], _SEGMENTS)), 3)
    squares = tf.square(tf.pad(segments, [[0, 0], [_MOST_DRIFT, _MOST_DRIFT], [0, 0]]) + 0.004)
    gaps = 1 / (squares * squares)
    inner = _crossings()
    inner[:, : _SEGMENTS // 8] = inner[:, -_SEGMENTS // 8 :] = 0
    means = [ops.convolve_down(gaps, tensor / tensor.sum(axis=(0, 1)), "VALID") for tensor in (_crossings(), inner)]
    return tf.math.rsqrt(tf.sqrt(means[0])), tf.math.rsqrt(tf.sqrt(means[1]))


def _drawn(levels: tf.Tensor) -> tf.Tensor:
    """Draw the lines back into `[batch, row, segment]`. A sum of fourth powers stands in for the maximum."""
    squares = levels * levels
    summed = ops.convolve_down(squares * squares, _crossings()[::-1].transpose(0, 2, 1), "SAME")
    return ops.max_down(tf.sqrt(tf.sqrt(summed)), 3)


def _has_pair(levels: tf.Tensor, faintest: tf.Tensor, apart: float) -> tf.Tensor:
    """Whether two lines lie further apart than this share of the picture."""
    size = levels.shape[1]
    lines = ops.above(levels, faintest + 0.01)
    position = ops.constant((np.arange(size)[:, None] + 0.5) / size * np.ones(_SLOPES))
    return ops.above(ops.peak(lines * position) + ops.peak(lines - lines * position), 1 + apart)
