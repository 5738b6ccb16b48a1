import numpy as np
import pytest

from devnet.base.framework import tf
from devnet.models.layers.convolution import ConvBlock


@pytest.mark.parametrize(("size", "left"), [(4, 0), (6, 2)])
def test_pairing_pixels_is_the_same_convolution(size, left):
    glyphs = np.random.default_rng(0).uniform(0, 255, (2, 32, 32, 1)).astype(np.float32)
    block = ConvBlock(8, size, 2, is_paired=True)
    paired = block(glyphs)
    padding = [[0, 0], [size // 2 - 1] * 2, [left, size - 2 - left], [0, 0]]
    plain = tf.nn.relu(tf.nn.conv2d(glyphs, block.kernel.value, 2, padding))
    assert paired.numpy() == pytest.approx(plain.numpy(), rel=1e-3, abs=0.01)
