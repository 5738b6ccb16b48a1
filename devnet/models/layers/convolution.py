"""Convolution, batch normalisation and ReLU as one layer: one fused operator when exported, and fast to train."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from devnet.base.framework import keras, tf
from devnet.models.layers import ops

_MOMENTUM = 0.9
_VARIANCE_FLOOR = 1e-4


@cache
def training_type() -> tf.DType:
    """bfloat16 where the processor multiplies it natively. Elsewhere it is slower than float32."""
    cpuinfo = Path("/proc/cpuinfo")
    is_native = cpuinfo.exists() and "avx512_bf16" in cpuinfo.read_text()
    return tf.bfloat16 if is_native and not tf.config.list_physical_devices("GPU") else tf.float32


def _pair(value: int | Sequence[int]) -> tuple[int, ...]:
    return (value, value) if isinstance(value, int) else tuple(value)


@ops.register
class ConvBlock(keras.layers.Layer):
    """`width` None makes it depthwise. Keras's own batch normalisation is unfused, and trains a third slower.

    `size` and `stride` are one number, or one for the rows and one for the columns.

    `is_paired` reads two neighbouring pixels as the channels of one, which needs an even size and stride. XNNPACK
    pays for each cell of a kernel and hardly for its first few channels, so a first layer gets faster.
    """

    is_teaching = False  # A teacher only answers, but may be as rough, and so as fast, as a network that is learning.

    def __init__(
        self,
        width: int | None,
        size: int | Sequence[int] = 3,
        stride: int | Sequence[int] = 1,
        padding: str = "SAME",
        is_paired: bool = False,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs | {"autocast": False})
        self.width = width
        self.size = size
        self.stride = stride
        self.padding = padding
        self.is_paired = is_paired

    def build(self, shape: tuple[int, ...]) -> None:
        channels = (self.width or shape[-1],)
        kernel_shape = (*_pair(self.size), shape[-1], self.width or 1)
        self.kernel = self.add_weight(kernel_shape, "he_uniform", name="kernel" if self.width else "depthwise")
        self.gamma = self.add_weight(channels, "ones", name="gamma")
        self.beta = self.add_weight(channels, "zeros", name="beta")
        self.mean = self.add_weight(channels, "zeros", trainable=False, aggregation="mean", name="mean")
        self.variance = self.add_weight(channels, "ones", trainable=False, aggregation="mean", name="variance")

    def _convolve(self, values: tf.Tensor, kernel: tf.Tensor) -> tf.Tensor:
        height, width = _pair(self.size)
        down, across = _pair(self.stride)
        if self.is_paired:
            _, rows, columns, channels = values.shape
            pairs = tf.reshape(values, [-1, rows, columns // 2, 2 * channels])
            kernel = tf.reshape(kernel, [height, width // 2, 2 * channels, self.width])
            return tf.nn.conv2d(pairs, kernel, [1, down, across // 2, 1], self.padding)
        convolve = tf.nn.conv2d if self.width else tf.nn.depthwise_conv2d
        return convolve(values, kernel, [1, down, across, 1], self.padding)

    def call(self, values: tf.Tensor, training: bool = False) -> tf.Tensor:
        dtype = training_type() if self.width and (training or self.is_teaching) else tf.float32
        values = tf.cast(values, dtype)
        if not training:
            gain = self.gamma * tf.math.rsqrt(self.variance + _VARIANCE_FLOOR)
            kernel = tf.cast(self.kernel * (gain if self.width else gain[:, None]), dtype)
            bias = tf.cast(self.beta - self.mean * gain, dtype)
            return tf.nn.relu(tf.nn.bias_add(self._convolve(values, kernel), bias))
        convolved = self._convolve(values, tf.cast(self.kernel.value, dtype))
        normalised, mean, variance = tf.compat.v1.nn.fused_batch_norm(
            convolved, self.gamma.value, self.beta.value, epsilon=_VARIANCE_FLOOR
        )
        self.mean.assign(_MOMENTUM * self.mean + (1 - _MOMENTUM) * mean)
        self.variance.assign(_MOMENTUM * self.variance + (1 - _MOMENTUM) * variance)
        return tf.nn.relu(normalised)

    def get_config(self) -> dict[str, Any]:
        own = ("width", "size", "stride", "padding", "is_paired")
        return super().get_config() | {name: getattr(self, name) for name in own}
