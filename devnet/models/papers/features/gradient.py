"""Singh, Verma and Chaudhari 2015: gradients in eight directions, summed over 3×3 zones."""

from typing import Any

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.models.papers.features.base import Feature
from devnet.reading.characters.sizes import GLYPH_MARGIN


def directional_planes(right: tf.Tensor, down: tf.Tensor) -> tf.Tensor:
    """Split each gradient between its two nearest of Freeman's directions, by the parallelogram rule."""
    planes = []
    along = right
    across = -down
    for _ in range(4):
        planes += [along - tf.abs(across), 2**0.5 * tf.minimum(along, across)]
        along, across = across, -along
    return tf.nn.relu(tf.stack(planes, -1))


def zone_weights(ink: tf.Tensor, zoning: str) -> tf.Tensor:
    """`[batch, 9, pixel]`: each pixel's share in each zone. A boundary may cut through a pixel."""
    size = ink.shape[1]
    if zoning == "standard":
        cuts = ops.constant(np.linspace(GLYPH_MARGIN, size - GLYPH_MARGIN, 4)[1:3]) + 0 * ink[:, :2, :2]
    else:
        cuts = ops.quantiles(ops.profiles(ink), [1 / 3, 2 / 3])
    rows = _bands(cuts[:, :1], size)
    columns = _bands(cuts[:, 1:], size)
    rows = tf.reshape(rows, [-1, 3, size])
    if zoning == "local":  # Each band of rows has vertical boundaries of its own.
        columns = _bands(ops.quantiles(tf.matmul(rows, ink), [1 / 3, 2 / 3]), size)
    else:
        columns = tf.concat([columns] * 3, 1)
    rows = tf.reshape(tf.concat([rows] * 3, 2), [-1, 9, size, 1])
    return tf.reshape(rows * tf.reshape(columns, [-1, 9, 1, size]), [-1, 9, size * size])


def _bands(cuts: tf.Tensor, size: int) -> tf.Tensor:
    before = ops.unit(cuts[..., None] - ops.constant(np.arange(size)))
    first = before[:, :, :1]
    second = before[:, :, 1:]
    return tf.concat([first, second - first, 1 - second], 2)


@ops.register
class GradientFeatures(Feature):
    def __init__(self, zoning: str = "local", **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.zoning = zoning

    def measure(self, ink: tf.Tensor) -> tf.Tensor:
        planes = tf.reshape(directional_planes(*ops.sobel(ink)), [-1, ink.shape[1] ** 2, 8])
        sums = tf.matmul(zone_weights(ink, self.zoning), planes)
        # The paper is silent on scale. Shares do not depend on the pen, and their roots are closer to normal.
        return tf.sqrt(sums / (ops.total(sums) + 1e-3))

    def view(self, ink: tf.Tensor) -> tf.Tensor:
        chequer = tf.reshape(tf.reduce_sum(zone_weights(ink, self.zoning)[:, ::2], 1), [-1, *ink.shape[1:]])
        right, down = ops.sobel(ink)
        return 0.2 * tf.sqrt(right**2 + down**2) + 0.25 * chequer

    def get_config(self) -> dict[str, Any]:
        return super().get_config() | {"zoning": self.zoning}
