"""Operations on black-and-white planes. Most read a pixel's 3×3 neighbourhood as a number and look it up in a table."""

from collections.abc import Callable, Sequence

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops

# Freeman's directions as (row, column) steps: east first, then anticlockwise.
DIRECTIONS = ((0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1))
THINNING_PASSES = 6  # Enough for a stroke 12 pixels wide.
_THRESHOLD_ROUNDS = 6
Neighbours = Sequence[int]


def binarise(ink: tf.Tensor, threshold: tf.Tensor | float = 0.5) -> tf.Tensor:
    return tf.cast(ink > threshold, tf.float32)


def iterative_threshold(ink: tf.Tensor) -> tf.Tensor:
    """Move the threshold midway between the means of ink and paper, until it moves by less than 2%."""
    threshold = tf.zeros_like(ink[:, :1, :1]) + 0.5
    is_moving = tf.ones_like(threshold)
    for _ in range(_THRESHOLD_ROUNDS):
        dark = binarise(ink, threshold)
        means = [ops.total(ink * side) / tf.maximum(ops.total(side), 1.0) for side in (dark, 1 - dark)]
        change = ((means[0] + means[1]) / 2 - threshold) * is_moving
        threshold = threshold + change
        is_moving = binarise(tf.abs(change), 0.02)
    return threshold


def look_up(mask: tf.Tensor, rule: Callable[[Neighbours], object]) -> tf.Tensor:
    """`rule(neighbours)` at every ink pixel, and zero at every other."""
    kernel = np.zeros((3, 3))
    kernel[1, 1] = 256
    for bit, (row, column) in enumerate(DIRECTIONS):
        kernel[row + 1, column + 1] = 2**bit
    of_ink = np.array([rule([code >> bit & 1 for bit in range(8)]) for code in range(256)], np.float32)
    codes = tf.cast(ops.filter_planes(mask, kernel) + 0.5, tf.int32)
    return tf.gather(ops.constant(np.concatenate([np.zeros_like(of_ink), of_ink])), codes)


def _survives(x: Neighbours) -> bool:
    """One half-pass of Guo and Hall's parallel thinning (1989). The other is the same, turned by 180 degrees."""
    crossings = sum(not x[i] and (x[i + 1] or x[(i + 2) % 8]) for i in (0, 2, 4, 6))
    pairs = min(sum(x[i] or x[i + 1] for i in (0, 2, 4, 6)), sum(x[i] or x[(i + 1) % 8] for i in (1, 3, 5, 7)))
    return not (crossings == 1 and 2 <= pairs <= 3 and not ((x[1] or x[2] or not x[7]) and x[0]))


def thin(mask: tf.Tensor) -> tf.Tensor:
    for _ in range(THINNING_PASSES):
        mask = look_up(look_up(mask, _survives), lambda x: _survives([*x[4:], *x[:4]]))
    return mask


def contour_moves(mask: tf.Tensor) -> tf.Tensor:
    """`[batch, row, column, direction]`: 1 where a traced contour leaves a pixel in that direction."""
    return look_up(mask, lambda x: [x[d] and not x[d - 1] and (d % 2 or not x[d - 2]) for d in range(8)])


def holes(mask: tf.Tensor, passes: int = 32, has_head_start: bool = True) -> tf.Tensor:
    """Paper that a flood from the border does not reach. Each pass spreads a pixel down and up, then sideways."""
    ink = tf.pad(mask, [[0, 0], [1, 1], [1, 1]])
    paper = 1 - ink
    if has_head_start:  # From all paper in plain sight of a border, so that the passes suffice for a deep bowl.
        flood = tf.maximum(_in_sight_sideways(ink), ops.transpose(_in_sight_sideways(ops.transpose(ink))))
    else:
        flood = paper * ops.constant(np.pad(np.zeros(mask.shape[1:]), 1, constant_values=1))
    spread = np.tri(paper.shape[1], k=1) - np.tri(paper.shape[1], k=-2)
    for _ in range(passes):
        flood = tf.minimum(ops.transpose(ops.times(ops.transpose(flood), spread)), paper)
        flood = tf.minimum(ops.times(flood, spread), paper)
    return (paper - flood)[:, 1:-1, 1:-1]


def _in_sight_sideways(ink: tf.Tensor) -> tf.Tensor:
    to_the_right = np.tri(ink.shape[2])
    ink_in_the_way = tf.minimum(ops.times(ink, to_the_right), ops.times(ink, to_the_right.T))
    return tf.nn.relu(1 - ink_in_the_way)


def euler_number(mask: tf.Tensor) -> tf.Tensor:
    """Four-connected pieces less their holes: pixels, less links, plus squares."""
    down = mask[:, 1:] * mask[:, :-1]
    across = mask[:, :, 1:] * mask[:, :, :-1]
    return ops.total(mask) - ops.total(down) - ops.total(across) + ops.total(down[:, :, 1:] * down[:, :, :-1])
