"""From any grey picture of one character to a bright, centred glyph: the only normaliser in the project."""

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.characters.normalisers.ruled_lines import without_rules
from devnet.models.layers import ops
from devnet.reading.characters.sizes import DEFAULT_NORMALISER, GLYPH_MARGIN, GLYPH_SIZE, NORMALISERS

_PAPER_GRID = 16
_FAINTEST_INK = 0.04
_WIDEST_STROKE = 5  # In cells of that grid.
_NARROWEST_BOX = 0.3


class Normaliser(keras.layers.Layer):
    """`[batch, size, size, 1]` pixels in, `[batch, 32, 32, 1]` glyphs out, from 0 to 255. No ink gives all zeros."""

    def __init__(self, setting: str = DEFAULT_NORMALISER) -> None:
        super().__init__()
        self.size, self.removes_rules = NORMALISERS[setting]

    def call(self, pictures: tf.Tensor) -> tf.Tensor:
        grey = ops.plane(tf.cast(pictures, tf.float32)) * (1 / 255)
        ink = _ink(grey)
        ink = _stretch_contrast(without_rules(ink) if self.removes_rules else ink, *_grain(ink))
        glyph = _crop(*_isolate(ink))
        # Shrinking greys a hairline, so bring its typical stroke back to white.
        typical = ops.typical_ink(glyph)
        return ops.image(tf.round(tf.minimum(glyph * (200 / (typical + 0.01)), 255.0)))

    def compute_output_shape(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        return (shape[0], GLYPH_SIZE, GLYPH_SIZE, 1)


def _border(size: int, width: int) -> np.ndarray:
    ring = np.ones((size, size))
    ring[width:-width, width:-width] = 0
    return ring


def _is_light_ink(small: tf.Tensor) -> tf.Tensor:
    """1 for light ink on a dark ground. Three votes, weighed by a logistic regression on training pictures."""
    size = small.shape[1]
    second_difference = np.eye(size, k=1) + np.eye(size, k=-1)
    second_difference -= np.diag(second_difference.sum(axis=0))
    curvature = ops.times(small, second_difference) + ops.transpose(ops.times(ops.transpose(small), second_difference))
    sharpness = tf.abs(curvature)
    centred = small - ops.mean(small)
    spread = tf.sqrt(ops.mean(centred * centred)) + ops.EPSILON
    # Sharp places are near ink, so they lean its way. The border leans the paper's way.
    edges = ops.total(sharpness * centred) / (ops.total(sharpness) * spread + 1e-12)
    border = ops.total(centred * ops.constant(_border(size, 1) / _border(size, 1).sum())) / spread
    squared = curvature * curvature
    skew = ops.total(squared * curvature) / (ops.total(squared * sharpness) + 1e-12)
    return ops.above(edges - 0.33 * tf.clip_by_value(border, -1.0, 1.0) + 0.3 * skew)


def _ground(coarse: tf.Tensor) -> tf.Tensor:
    """The ground behind light ink, by an opening: whatever is wider than a third of the picture is not ink."""
    size = coarse.shape[1]
    reach = _WIDEST_STROKE // 2
    extend = np.eye(size)[:, np.clip(np.arange(-reach, size + reach), 0, size - 1)]
    # Each dilation is a cell wider than its erosion, so that a shadow's edge stays ground.
    # What touches the border, such as a shadow's corner or the table, is ground too,
    extended = ops.erode(ops.resample(coarse, extend), _WIDEST_STROKE)
    with_border = ops.dilate(extended, _WIDEST_STROKE + 2)[:, reach:-reach, reach:-reach]
    # unless the ink comes that far. Then a thick stroke may lie along the border, so the opening is wider.
    plain = ops.dilate(ops.erode(coarse, _WIDEST_STROKE + 4), _WIDEST_STROKE + 6)
    ink = tf.nn.relu(coarse - with_border) ** 2
    is_clear = ops.above((ops.total(ink * ops.constant(0.012 - _border(size, 2))) + 1e-5) / (ops.total(ink) + 1e-5))
    return plain + is_clear * (with_border - plain)


def _ink(grey: tf.Tensor) -> tf.Tensor:
    """Each pixel's contrast with the paper around it, whichever of the two is darker."""
    size = grey.shape[1]
    small = ops.resample(grey, ops.resize_matrix(size, 2 * _PAPER_GRID))
    is_light = _is_light_ink(small)
    sign = 2 * is_light - 1
    offset = 1 - is_light
    coarse = ops.resample(small, ops.resize_matrix(2 * _PAPER_GRID, _PAPER_GRID)) * sign + offset
    ground = ops.resample(_ground(coarse), ops.resize_matrix(_PAPER_GRID, size))
    # A shadow dims ink and paper alike, so divide by the paper.
    return tf.nn.relu(grey * sign + offset - ground) / tf.maximum(1.15 - ground, 0.5)


def _grain(ink: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """The noise, as the mean step between rows with strokes counted as small steps; and the largest step."""
    steps = tf.abs(ink[:, 1:] - ink[:, :-1])
    return ops.mean(tf.minimum(steps, 0.1 * ops.peak(ink))), ops.peak(steps)


def _stretch_contrast(ink: tf.Tensor, grain: tf.Tensor, largest_step: tf.Tensor) -> tf.Tensor:
    size = ink.shape[1]
    darkest = ops.peak(ink)
    # A stroke survives averaging, which noise does not, and has an edge, which shading does not.
    averaged = ops.peak(ops.resample(ink, ops.resize_matrix(size, size // 3)))
    has_ink = ops.above(darkest, _FAINTEST_INK) * ops.above(averaged, 0.006 + 6 * grain)
    has_ink *= ops.above(largest_step, 0.02 + 0.06 * darkest)
    ink = tf.nn.relu(ink - tf.maximum(0.14 * darkest, 4 * grain))
    # Against the typical stroke and not the darkest, which would lose a faint vowel sign.
    typical = ops.typical_ink(ink)
    return tf.minimum(ink * (has_ink / (1.25 * typical + ops.EPSILON)), 1.0)


def _isolate(ink: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """The ink without far-off marks, and its box as `[batch, axis, (start, end)]`."""
    size = ink.shape[1]
    # Specks are thinner than the pen, and a dot is not.
    density = ops.transpose(ops.mean_down(ops.transpose(ops.mean_down(ink, 3)), 3))
    typical = ops.total(density * ink) / (ops.total(ink) + ops.EPSILON)
    solid = tf.minimum(ink, tf.nn.relu(density - 0.36 * typical) * 8)

    core = ops.quantiles(ops.profiles(solid), [0.1, 0.9])
    centre = (core[..., :1] + core[..., 1:]) * 0.5
    extent = core[..., 1:] - core[..., :1]
    # Wide enough for the dot of a narrow ङ, which may lie a whole letter's width to its right.
    reach = extent + ops.constant([[0.15], [0.7]]) * tf.reduce_max(extent, 1, keepdims=True) + 1
    inside = ops.unit(reach - tf.abs(ops.constant(np.arange(size) + 0.5) - centre))
    window = ops.transpose(inside[:, :1]) * inside[:, 1:]
    return ink * window, ops.quantiles(ops.profiles(solid * window), [0.003, 0.997])


def _crop(ink: tf.Tensor, box: tf.Tensor) -> tf.Tensor:
    """Stretch the box to the glyph by two matrix products, each a triangle filter."""
    centre = (box[..., :1] + box[..., 1:]) * 0.5
    extent = box[..., 1:] - box[..., :1]
    extent = tf.maximum(extent, _NARROWEST_BOX * tf.reduce_max(extent, 1, keepdims=True))
    step = extent * (1 / (GLYPH_SIZE - 2 * GLYPH_MARGIN - 1))
    targets = centre + step * ops.constant(np.arange(GLYPH_SIZE) - (GLYPH_SIZE - 1) / 2)
    radius = tf.maximum(0.75 * step, 1.0)[..., None]
    weights = tf.nn.relu(radius - tf.abs(targets[..., None] - ops.constant(np.arange(ink.shape[1]) + 0.5)))
    weights *= 1 / tf.maximum(tf.reduce_sum(weights, -1, keepdims=True), 0.9 * radius * radius)
    down, across = tf.split(tf.reshape(weights, [-1, 2 * GLYPH_SIZE, ink.shape[1]]), 2, axis=1)
    return tf.matmul(tf.matmul(down, ink), across, transpose_b=True)
