"""What every feature layer has in common."""

from devnet.base.framework import keras, tf
from devnet.models.layers import ops


class Feature(keras.layers.Layer):
    def call(self, glyphs: tf.Tensor) -> tf.Tensor:
        return ops.flat(self.measure(ops.plane(glyphs) / 255))

    def draw(self, glyphs: tf.Tensor) -> tf.Tensor:
        """What the feature sees, as planes from 0 to 1, for `devnet data show --features`."""
        seen = self.view(ops.plane(glyphs) / 255)
        return seen / (ops.peak(seen) + ops.EPSILON)

    def measure(self, ink: tf.Tensor) -> tf.Tensor:
        raise NotImplementedError

    def view(self, ink: tf.Tensor) -> tf.Tensor:
        raise NotImplementedError
