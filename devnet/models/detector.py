"""The line detector: a U-Net that marks the middle of each line, with that line's own text height and direction."""

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.layers.convolution import ConvBlock
from devnet.models.layers.reshaping import Unpatched

STRIDE = 4  # The picture's pixels for each cell of the maps.
USUAL_TEXT_HEIGHT = 10.0
# The maps: the logit of a line's middle; x and y from the cell's centre to that middle; the log of the text height
# against the usual one; cosine and sine of twice the line's angle; and cosine and sine of the angle itself.
# The doubled angle stays sharp where up and down cannot be told apart.
# The network gives each map times its gain, so that they all fill the one int8 scale that they share.
GAINS = np.array([1, 2, 2, 8, 8, 8, 8, 8], np.float32)


def standardised(pictures: tf.Tensor) -> tf.Tensor:
    """Each cell's pixels as its channels, with the local brightness and contrast taken out."""
    cells = tf.nn.space_to_depth(tf.cast(pictures, tf.float32), STRIDE)

    def nearby_mean(values: tf.Tensor) -> tf.Tensor:
        return tf.nn.avg_pool2d(tf.reduce_mean(values, axis=3, keepdims=True), 5, 1, "SAME")

    centred = cells - nearby_mean(cells)
    spread = tf.sqrt(nearby_mean(centred * centred))
    spread = tf.nn.max_pool2d(tf.nn.max_pool2d(spread, (1, 9), 1, "SAME"), (9, 1), 1, "SAME")
    return tf.clip_by_value(centred * (1 / (spread + 3)), -5, 5)


def detector_network() -> keras.Model:
    cells = keras.Input((None, None, STRIDE**2))
    levels = [ConvBlock(32)(cells)]
    for width, depth in ((48, 1), (80, 2), (96, 2)):
        values = ConvBlock(width, 3, 2)(levels[-1])
        for _ in range(depth):
            values += ConvBlock(width)(values)
        levels.append(values)
    for finer, width in zip(levels[2::-1], (64, 48, 24), strict=True):
        values = ConvBlock(width)(finer + Unpatched(2)(ConvBlock(4 * finer.shape[-1], 1)(values)))
    return keras.Model(cells, keras.layers.Conv2D(len(GAINS), 1)(values), name="detector")
