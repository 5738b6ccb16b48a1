"""The line normaliser: a small network finds the text's middle and size, and the picture is resampled to a strip.

No operation here names the picture's width, so one converted graph serves every width.
"""

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.layers.convolution import ConvBlock
from devnet.models.layers.reshaping import Patches
from devnet.reading.lines.sizes import BLOCK, INPUT_HEIGHT, NORMALISER
from devnet.reading.stages.settings import STRIP_SIZES

_STRIP = STRIP_SIZES[NORMALISER]
ROW_CENTRES = np.linspace(0, INPUT_HEIGHT, 33, dtype=np.float32)
USUAL_TEXT_HEIGHT = 22.0
SIZE_GAIN = 8.0  # Spreads the log of the size over the range of the other outputs, which share one int8 scale.
_INK_LEVEL = 150.0
_FAINTEST_INK = 10.0
_GREYS = 256  # Greys are divided by this, so that their sums fit a GPU's 16-bit floats.


def finder_network() -> keras.Model:
    """For each block of columns: a logit for each row centre, then the text's size, presence and polarity."""
    picture = keras.Input((INPUT_HEIGHT, None, 1))
    values = ConvBlock(32, 3, (1, 2))(Patches(4)(picture))
    values = ConvBlock(48, 3, (2, 1))(ConvBlock(48, 3, (2, 1))(values))
    values = ConvBlock(80, (4, 1), padding="VALID")(values)
    for _ in range(3):
        values += ConvBlock(80, (1, 5))(values)
    return keras.Model(picture, keras.layers.Conv2D(len(ROW_CENTRES) + 3, 1)(values), name="finder")


def _smoothed(values: tf.Tensor, count: int) -> tf.Tensor:
    """The mean of each value and its neighbours, in a vector."""
    return tf.reshape(tf.nn.avg_pool2d(tf.reshape(values, [1, 1, -1, 1]), (1, count), 1, "SAME"), [-1])


def _counted(like: tf.Tensor) -> tf.Tensor:
    """0.5, 1.5 and so on, as long as a vector that is never negative."""
    ones = tf.reshape(tf.minimum(like + 1, 1), [1, 1, -1, 1])  # LiteRT's GPU code sums a bare vector wrongly.
    return tf.reshape(tf.cumsum(ones, axis=2), [-1]) - 0.5


def _unit(values: tf.Tensor) -> tf.Tensor:
    return tf.clip_by_value(values, 0, 1)


def standardised(picture: tf.Tensor) -> tf.Tensor:
    """One picture with its local brightness and contrast taken out."""
    blocks = tf.reshape(tf.cast(picture, tf.float32), [INPUT_HEIGHT, -1, BLOCK])

    def mean(values: tf.Tensor) -> tf.Tensor:
        return tf.reduce_mean(tf.reduce_mean(values, axis=0), axis=1)

    centred = blocks - tf.reshape(_smoothed(mean(blocks), 3), [1, -1, 1])
    spread = tf.nn.max_pool2d(tf.reshape(tf.sqrt(mean(centred * centred)), [1, 1, -1, 1]), (1, 11), 1, "SAME")
    scaled = tf.clip_by_value(centred * tf.reshape(1 / (spread + 2), [1, -1, 1]), -5, 5)
    return tf.reshape(scaled, [1, INPUT_HEIGHT, -1, 1])


def geometry_of(found: tf.Tensor) -> tf.Tensor:
    """Rows of middle, presence, text height, polarity and the strip's column spacing, with a column for each block."""
    rows = len(ROW_CENTRES)
    found = tf.reshape(found, [-1, rows + 3])
    middle = tf.reduce_sum(tf.nn.softmax(found[:, :rows]) * ROW_CENTRES, axis=1)
    size, presence, polarity = (tf.reshape(found[:, rows + n : rows + n + 1], [-1]) for n in range(3))
    presence = tf.sigmoid(presence)
    weight = presence * presence + 1e-4

    def overall(values: tf.Tensor) -> tf.Tensor:
        return tf.reduce_sum(values * weight, keepdims=True) / tf.reduce_sum(weight, keepdims=True)

    near = _smoothed(_smoothed(middle * weight, 7), 3) / _smoothed(_smoothed(weight, 7), 3)
    text_height = tf.clip_by_value(USUAL_TEXT_HEIGHT * tf.exp(overall(size) / SIZE_GAIN), 7, INPUT_HEIGHT)
    sign = tf.clip_by_value(overall(polarity) * 1000, -1, 1)
    # Text that would run off the strip at its proper size is squeezed.
    places = _counted(presence)
    last = tf.reduce_max((places + 2) * _unit(4 * presence - 1), keepdims=True)
    spacing = tf.maximum(
        text_height / _STRIP.text_height, last / (_STRIP.share * (tf.reduce_max(places, keepdims=True) + 0.5))
    )
    ones = tf.minimum(places + 1, 1)
    return tf.stack([near, presence, text_height * ones, sign * ones, spacing * ones])


def _interpolated(table: tf.Tensor, places: tf.Tensor, last: tf.Tensor) -> tf.Tensor:
    """The table's rows at fractional places."""
    places = tf.minimum(tf.maximum(places, 0), last - 0.01)
    before = tf.floor(places)
    low, high = (tf.gather(table, tf.cast(before + step, tf.int32)) for step in (0, 1))
    return low + (high - low) * tf.reshape(places - before, [-1, 1])


def _blur(radius: tf.Tensor) -> tf.Tensor:
    """A matrix that blurs columns. It is made with four axes, as LiteRT's GPU code misreads a constant with two."""
    distances = np.abs(np.subtract.outer(*[np.arange(INPUT_HEIGHT, dtype=np.float32)] * 2))[None, None]
    weights = tf.nn.relu(tf.reshape(radius, [1, 1, 1, 1]) - distances)
    return tf.reshape(weights / tf.reduce_sum(weights, axis=2, keepdims=True), [INPUT_HEIGHT, INPUT_HEIGHT])


def strip_of(picture: tf.Tensor, geometry: tf.Tensor) -> tf.Tensor:
    """The text level and at one size, as ink from 0 to 255 on a ground of 0."""
    columns = tf.transpose(tf.reshape(tf.cast(picture, tf.float32), [INPUT_HEIGHT, -1]))
    text_height, sign, spacing = (tf.reshape(geometry[row : row + 1, :1], [1]) for row in (2, 3, 4))
    numbers = _counted(tf.reshape(tf.reshape(columns[:, :1], [-1, 4])[:, : round(4 * _STRIP.share)], [-1]))
    width = (tf.reduce_max(numbers, keepdims=True) + 0.5) / _STRIP.share
    x = numbers * spacing

    # Two samples a column, and a blur down it, keep thin strokes whole where the picture shrinks.
    reach = 0.35 * tf.nn.relu(spacing - 1)
    scale = text_height / _STRIP.text_height
    columns = _interpolated(columns, x - 0.5 - reach, width - 1) + _interpolated(columns, x - 0.5 + reach, width - 1)
    columns = tf.matmul(columns, _blur(tf.maximum(0.8 * scale, 1)) * (0.5 / _GREYS * sign))

    along = _interpolated(tf.transpose(geometry[:2]), x / BLOCK - 0.5, width / BLOCK - 1)
    y = along[:, :1] + (np.arange(_STRIP.height, dtype=np.float32)[None] + 0.5 - _STRIP.middle) * scale - 0.5
    is_inside = _unit(tf.minimum(y + 1, INPUT_HEIGHT - y)) * tf.reshape(_unit(width - x), [-1, 1])
    y = tf.clip_by_value(y, 0, INPUT_HEIGHT - 1.01)
    above = tf.floor(y)
    # A GPU's 16-bit floats cannot count this far, so the places are whole numbers.
    places = tf.cast(above, tf.int32) + tf.cast(tf.reshape(numbers, [-1, 1]), tf.int32) * INPUT_HEIGHT
    places = tf.reshape(places, [-1])
    flat = tf.reshape(columns, [-1])
    low, high = (tf.reshape(tf.gather(flat, places + n), [-1, _STRIP.height]) for n in (0, 1))
    ink = _ink(low + (high - low) * (y - above), is_inside, along[:, 1:])
    return tf.reshape(tf.transpose(ink), [1, _STRIP.height, -1, 1])


def _ink(values: tf.Tensor, is_inside: tf.Tensor, presence: tf.Tensor) -> tf.Tensor:
    """`values` rise towards the ink. The paper's level is the mean of those that are below the local mean."""
    is_near_middle = (np.abs(np.arange(_STRIP.height) + 0.5 - _STRIP.middle) < 0.75 * _STRIP.text_height).astype(
        np.float32
    )

    def local_mean(weights: tf.Tensor) -> tf.Tensor:
        sums = (_smoothed(tf.reduce_sum(summed, axis=1), 37) for summed in (values * weights, weights + 1e-6))
        return tf.reshape(tf.divide(*sums), [-1, 1])

    weights = is_inside * is_near_middle
    paper = local_mean(weights * _unit((local_mean(weights) - values) * _GREYS + 1))
    ink = tf.nn.relu(values - paper) * is_inside
    strong = ink * ink * weights * (presence + 1e-4)
    level = tf.reduce_sum(strong * ink, keepdims=True) / (tf.reduce_sum(strong, keepdims=True) + 1e-7)
    return tf.minimum(ink / tf.maximum(level, _FAINTEST_INK / _GREYS) * _INK_LEVEL, 255)
