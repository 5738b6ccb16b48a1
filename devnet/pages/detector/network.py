"""The line detector. For each cell it gives the logit of a line's middle, and that line's size and direction."""

from devnet.base.framework import keras, tf
from devnet.layers.convolution import ConvBlock
from devnet.layers.reshaping import Unpatched
from devnet.pages.detector.sizes import STRIDE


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
    """A U-Net."""
    cells = keras.Input((None, None, STRIDE**2))
    levels = [ConvBlock(24)(cells)]
    for width, depth in ((32, 1), (56, 2), (64, 1)):
        values = ConvBlock(width, 3, 2)(levels[-1])
        for _ in range(depth):
            values += ConvBlock(width)(values)
        levels.append(values)
    for finer, width in zip(levels[2::-1], (48, 32, 16), strict=True):
        values = ConvBlock(width)(finer + Unpatched(2)(ConvBlock(4 * finer.shape[-1], 1)(values)))
    return keras.Model(cells, keras.layers.Conv2D(4, 1)(values), name="detector")
