"""Small operations on stacks of planes, `[batch, rows, columns]`, written the way XNNPACK runs fastest.

XNNPACK vectorises over channels, so a one-channel pool is slow. These treat a row's pixels as its channels, and reach
the other axis by a transpose. Comparisons are steep clamps, which it also runs itself.
"""

import numpy as np

from devnet.base.framework import keras, tf

EPSILON = 1e-6
register = keras.saving.register_keras_serializable("devnet")


def constant(values: object) -> tf.Tensor:
    return tf.constant(np.asarray(values, np.float32))


def transpose(planes: tf.Tensor) -> tf.Tensor:
    """Do not subtract the result from a constant: the converter swaps the two sides of that subtraction."""
    return tf.transpose(planes, [0, 2, 1])


def unit(values: tf.Tensor) -> tf.Tensor:
    return tf.clip_by_value(values, 0.0, 1.0)


def above(values: tf.Tensor, threshold: tf.Tensor | float = 0.0) -> tf.Tensor:
    """1 where the value is over the threshold, and 0 where it is not."""
    return unit((values - threshold) * 1e4)


def total(planes: tf.Tensor) -> tf.Tensor:
    return tf.reduce_sum(planes, [1, 2], keepdims=True)


def mean(planes: tf.Tensor) -> tf.Tensor:
    return tf.reduce_mean(planes, [1, 2], keepdims=True)


def peak(planes: tf.Tensor) -> tf.Tensor:
    return tf.reduce_max(planes, [1, 2], keepdims=True)


def plane(images: tf.Tensor) -> tf.Tensor:
    return tf.reshape(images, [-1, images.shape[1], images.shape[2]])


def image(planes: tf.Tensor) -> tf.Tensor:
    return tf.reshape(planes, [-1, planes.shape[1], planes.shape[2], 1])


def flat(values: tf.Tensor) -> tf.Tensor:
    return tf.reshape(values, [-1, int(np.prod(values.shape[1:]))])


def times(planes: tf.Tensor, matrix: np.ndarray) -> tf.Tensor:
    """Each row times a constant matrix."""
    rows = tf.matmul(tf.reshape(planes, [-1, planes.shape[-1]]), constant(matrix))
    return tf.reshape(rows, [-1, *planes.shape[1:-1], matrix.shape[1]])


def resample(planes: tf.Tensor, matrix: np.ndarray) -> tf.Tensor:
    """Apply one matrix along both axes, with the transposes on the smaller side."""
    if matrix.shape[1] < matrix.shape[0]:
        return transpose(times(transpose(times(planes, matrix)), matrix))
    return times(transpose(times(transpose(planes), matrix)), matrix)


def resize_matrix(old: int, new: int) -> np.ndarray:
    """Area averaging when shrinking, and linear interpolation when enlarging."""
    if new <= old:
        edges = np.arange(new + 1) * old / new
        starts = np.arange(old)[:, None]
        weights = np.clip(np.minimum(starts + 1, edges[1:]) - np.maximum(starts, edges[:-1]), 0, None)
    else:
        centres = (np.arange(new) + 0.5) * old / new - 0.5
        weights = np.clip(1 - np.abs(np.arange(old)[:, None] - centres), 0, None)
    return weights / weights.sum(axis=0)


def _as_strip(planes: tf.Tensor) -> tf.Tensor:
    return tf.reshape(planes, [-1, 1, *planes.shape[1:]])


def _from_strip(strip: tf.Tensor) -> tf.Tensor:
    return tf.reshape(strip, [-1, *strip.shape[2:]])


def max_down(planes: tf.Tensor, size: int) -> tf.Tensor:
    """The maximum over `size` neighbouring rows."""
    return _from_strip(tf.nn.max_pool2d(_as_strip(planes), (1, size), 1, "SAME"))


def mean_down(planes: tf.Tensor, size: int) -> tf.Tensor:
    return _from_strip(tf.nn.avg_pool2d(_as_strip(planes), (1, size), 1, "SAME"))


def convolve_down(planes: tf.Tensor, kernel: np.ndarray, padding: str) -> tf.Tensor:
    """A convolution over rows by a `[taps, columns in, columns out]` kernel."""
    return _from_strip(tf.nn.conv2d(_as_strip(planes), constant(kernel[None]), 1, padding))


def slide_columns(planes: tf.Tensor, distances: np.ndarray) -> tf.Tensor:
    """Move each column down by a distance of its own, with linear interpolation."""
    reach = int(np.ceil(np.abs(distances).max()))
    kernel = np.clip(1 - np.abs(np.arange(-reach, reach + 1)[:, None] + distances), 0, None)
    return _from_strip(tf.nn.depthwise_conv2d(_as_strip(planes), constant(kernel[None, ..., None]), [1] * 4, "SAME"))


def dilate(planes: tf.Tensor, size: int) -> tf.Tensor:
    return transpose(max_down(transpose(max_down(planes, size)), size))


def erode(planes: tf.Tensor, size: int) -> tf.Tensor:
    return -dilate(-planes, size)


def _sums_before(values: tf.Tensor) -> tf.Tensor:
    """A cumulative sum, which XNNPACK lacks, by two small triangular matrices: within blocks, then across them."""
    blocks = tf.reshape(values, [-1, values.shape[1], 8, values.shape[2] // 8])
    within = times(blocks, np.triu(np.ones((blocks.shape[3],) * 2), 1))
    across = times(tf.reduce_sum(blocks, -1), np.triu(np.ones((8, 8)), 1))
    return tf.reshape(within + across[..., None], [-1, *values.shape[1:]])


def quantiles(profiles: tf.Tensor, shares: list[float]) -> tf.Tensor:
    """For `[batch, n, length]` masses, the positions before which each share lies: `[batch, n, len(shares)]`."""
    masses = profiles + EPSILON
    masses /= tf.reduce_sum(masses, -1, keepdims=True)
    covered = unit((constant(shares)[:, None] - _sums_before(masses)[:, :, None]) / masses[:, :, None])
    return tf.reduce_sum(covered, -1)


def typical_ink(planes: tf.Tensor) -> tf.Tensor:
    """The brightness of a typical stroke: the mean of the pixels, each weighted by itself."""
    return total(planes * planes) / (total(planes) + EPSILON)


def profiles(planes: tf.Tensor) -> tf.Tensor:
    """The sum of each row and of each column of square planes: `[batch, 2, size]`."""
    return tf.concat([tf.reduce_sum(planes, 2)[:, None], tf.reduce_sum(planes, 1)[:, None]], 1)


def filter_planes(planes: tf.Tensor, kernel: np.ndarray) -> tf.Tensor:
    """Correlate with a kernel. Beyond the edge is zero."""
    return plane(tf.nn.conv2d(image(planes), constant(kernel[..., None, None]), 1, "SAME"))


def sobel(planes: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """The gradient rightwards and downwards."""
    kernel = np.outer([1, 2, 1], [-1, 0, 1])
    return filter_planes(planes, kernel), filter_planes(planes, kernel.T)


def zone_means(maps: tf.Tensor, zones: int) -> tf.Tensor:
    """`[batch, size, size, channels]` averaged over a grid of equal zones."""
    side = maps.shape[1] // zones
    return tf.nn.avg_pool2d(maps, side, side, "VALID")
