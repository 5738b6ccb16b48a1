"""Kamble and Hegadi 2015: a rectangular histogram of oriented gradients, 576 values."""

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.models.papers.features.base import Feature
from devnet.models.papers.features.binary import binarise

BINS = 9
CELL = 4
SIZE = 20
_SCAN_SIZE = 64  # The paper cleans a scan. On the glyph itself, 3×3 operators would close every loop.
_INK_THRESHOLD = 0.20001  # The paper's 0.8, on white paper. A hair more, so that rounding does not settle a tie.


def clean(ink: tf.Tensor) -> tf.Tensor:
    """Smooth, threshold and open, each over 3×3 pixels."""
    smooth = ops.transpose(ops.mean_down(ops.transpose(ops.mean_down(ink, 3)), 3))
    return ops.dilate(ops.erode(binarise(smooth, _INK_THRESHOLD), 3), 3)


def cell_histograms(right: tf.Tensor, down: tf.Tensor) -> tf.Tensor:
    """The mean magnitude in each cell and bin. Bins are told apart by cross products, as there is no arctangent."""
    magnitude = tf.sqrt(right * right + down * down)
    # Turned by a hair, so that the exactly level and upright edges of a binary picture fall well inside a bin.
    angles = np.arange(BINS + 1) * np.pi / BINS - 1e-3
    sides = down[..., None] * ops.constant(np.cos(angles)) - right[..., None] * ops.constant(np.sin(angles))
    is_past = binarise(sides, 0.0)
    return ops.zone_means(tf.abs(is_past[..., :-1] - is_past[..., 1:]) * magnitude[..., None], right.shape[1] // CELL)


def normalised_blocks(cells: tf.Tensor) -> tf.Tensor:
    """Overlapping blocks of 2×2 cells, each of unit length."""
    blocks = tf.concat([cells[:, :-1, :-1], cells[:, :-1, 1:], cells[:, 1:, :-1], cells[:, 1:, 1:]], -1)
    return blocks * tf.math.rsqrt(tf.reduce_sum(blocks * blocks, -1, keepdims=True) + 1e-6)


@ops.register
class HogFeatures(Feature):
    def measure(self, ink: tf.Tensor) -> tf.Tensor:
        return normalised_blocks(self._cells(ink))

    def _cells(self, ink: tf.Tensor) -> tf.Tensor:
        scan = clean(ops.resample(ink, ops.resize_matrix(ink.shape[1], _SCAN_SIZE)))
        return cell_histograms(*ops.sobel(ops.resample(scan, ops.resize_matrix(_SCAN_SIZE, SIZE))))

    def view(self, ink: tf.Tensor) -> tf.Tensor:
        """In each cell, a line along the strokes for each bin."""
        y, x = np.mgrid[-5:6, -5:6]
        angles = (np.arange(BINS)[:, None, None] + 0.5) * np.pi / BINS
        lines = np.clip(1 - np.abs(x * np.cos(angles) + y * np.sin(angles)), 0, 1) * (np.hypot(x, y) < 5)
        stars = tf.einsum("brcn,nyx->brycx", self._cells(ink), ops.constant(lines))
        return tf.reshape(stars, [-1, 11 * SIZE // CELL, 11 * SIZE // CELL])
