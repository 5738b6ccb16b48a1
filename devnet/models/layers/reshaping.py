"""Layers that trade resolution for channels. They name no width, so an exported file can be resized."""

from typing import Any

from devnet.base.framework import keras, tf
from devnet.models.layers import ops


@ops.register
class Patches(keras.layers.Layer):
    """Each square of `size` pixels becomes the channels of one. Convolutions are slow on a single channel."""

    def __init__(self, size: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.size = size

    def call(self, values: tf.Tensor) -> tf.Tensor:
        return tf.nn.space_to_depth(tf.cast(values, tf.float32), self.size)

    def get_config(self) -> dict[str, Any]:
        return super().get_config() | {"size": self.size}


@ops.register
class Unpatched(Patches):
    """The reverse: a pixel's channels become a square of pixels."""

    def call(self, values: tf.Tensor) -> tf.Tensor:
        return tf.nn.depth_to_space(values, self.size)


@ops.register
class SplitSteps(keras.layers.Layer):
    """Twice the columns of a single row, with half the channels each."""

    def call(self, values: tf.Tensor) -> tf.Tensor:
        return tf.reshape(values, [values.shape[0] or tf.shape(values)[0], 1, -1, values.shape[-1] // 2])

    def compute_output_shape(self, shape: tuple[Any, ...]) -> tuple[Any, ...]:
        return (shape[0], 1, shape[2] and 2 * shape[2], shape[3] // 2)
