"""Arora et al.: shadow, centroid, view and chain code features, on 30×30 pixels in 5×5 zones."""

import numpy as np

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.models.papers.features.base import Feature
from devnet.models.papers.features.binary import binarise, contour_moves, iterative_threshold, thin

SIZE = 30
PARTS = {"shadow": (0, 24), "centroid": (24, 124), "view": (124, 168), "chain-code": (168, 368)}
_ZONES = 5
_VIEW_POINTS = 11
_HALF = SIZE // 2


def _shadow_rays() -> np.ndarray:
    """`[octant and side, place on the side, n]`: the pixels that cast their shadow there, repeated to one length."""
    y, x = np.mgrid[:SIZE, :SIZE] - (SIZE - 1) / 2
    rays = []
    for far, near in [(a * u, b * v) for u, v in ((x, y), (y, x)) for a in (1, -1) for b in (1, -1)]:
        inside = (near > 0) & (far >= near)
        # The half axis, the picture's edge and the diagonal.
        for place in (far, near, (far + near) / 2):
            rays.append([np.resize(np.flatnonzero(inside & (place // 1 == n)), _HALF) for n in range(_HALF)])
    return np.array(rays, np.int32)


def shadows(mask: tf.Tensor) -> tf.Tensor:
    return tf.reduce_mean(tf.reduce_max(tf.gather(ops.flat(mask), _shadow_rays(), axis=1), 3), 2)


def centroids(skeleton: tf.Tensor) -> tf.Tensor:
    """For each zone, its centroid and the offset from there to the picture's. Zero for an empty zone."""
    y, x = (np.mgrid[:SIZE, :SIZE] + 0.5) / SIZE
    moments = ops.zone_means(skeleton[..., None] * ops.constant(np.stack([x, y, np.ones_like(x)], -1)), _ZONES)
    whole = tf.reduce_sum(moments, [1, 2], keepdims=True)
    of_zone, of_picture = (tensor[..., :2] / (tensor[..., 2:] + ops.EPSILON) for tensor in (moments, whole))
    return tf.concat([of_zone, (of_picture - of_zone) * binarise(moments[..., 2:], 0.0)], -1)


def views(mask: tf.Tensor) -> tf.Tensor:
    """How far the ink is from the left, right, top and bottom, at eleven places each. 1 where there is none."""
    places = np.linspace(2, SIZE - 3, _VIEW_POINTS).round().astype(np.int32)
    nearness = 1 - np.arange(SIZE) / SIZE
    lines = [tf.gather(view, places, axis=1) for view in (mask, ops.transpose(mask))]
    seen = [tf.reduce_max(line * ops.constant(order), 2) for line in lines for order in (nearness, nearness[::-1])]
    return 1 - tf.concat(seen, 1)


def chain_codes(mask: tf.Tensor) -> tf.Tensor:
    """How often the contour moves in each direction in each zone."""
    return ops.zone_means(contour_moves(mask), _ZONES) * (SIZE // _ZONES) ** 2


@ops.register
class NumeralFeatures(Feature):
    def _mask(self, ink: tf.Tensor) -> tf.Tensor:
        return binarise(ink, iterative_threshold(ink))[:, 1:-1, 1:-1]

    def measure(self, ink: tf.Tensor) -> tf.Tensor:
        mask = self._mask(ink)
        return tf.concat([shadows(mask), ops.flat(centroids(thin(mask))), views(mask), ops.flat(chain_codes(mask))], 1)

    def view(self, ink: tf.Tensor) -> tf.Tensor:
        """The contour that the chain code follows, around the skeleton that the centroids come from."""
        mask = self._mask(ink)
        return tf.maximum(0.5 * tf.reduce_max(contour_moves(mask), -1), thin(mask))
