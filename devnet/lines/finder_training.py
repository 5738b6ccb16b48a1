"""Train the line normaliser's network on generated scenes, whose geometry is known."""

from collections.abc import Sequence

import numpy as np

from devnet.base.console import progress
from devnet.base.framework import keras, tf
from devnet.lines.framing import padded
from devnet.lines.normaliser import ROW_CENTRES, SIZE_GAIN, USUAL_BODY, finder_network, standardised
from devnet.lines.sizes import BLOCK, INPUT_HEIGHT
from devnet.lines.synthetic.scenes import Scene
from devnet.training.optimizers import muon_for

_WIDTH = 320
_BATCH = 32


def _example(scene: Scene, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A part of the scene, and for each of its blocks the text's middle, presence, size and polarity."""
    start = int(random.integers(max(1, scene.pixels.shape[1] - _WIDTH + 64)))
    start *= scene.pixels.shape[1] > _WIDTH and random.random() < 0.7
    x = start + (np.arange(_WIDTH // BLOCK) + 0.5) * BLOCK
    first, last = scene.middle.real[[0, -1]]
    presence = (x > first - BLOCK * 0.75) & (x < last + BLOCK * 0.75) & bool(scene.text)
    middle = np.interp(x, scene.middle.real, scene.middle.imag)
    targets = np.broadcast_arrays(middle, presence, np.log(scene.body / USUAL_BODY), scene.is_light_on_dark)
    pixels = padded(scene.pixels, max(scene.pixels.shape[1], start + _WIDTH))[:, start : start + _WIDTH]
    return pixels, np.stack(targets, axis=1).astype(np.float32)


def _loss(found: tf.Tensor, targets: tf.Tensor) -> tf.Tensor:
    rows = len(ROW_CENTRES)
    size, presence, polarity = tf.unstack(found[:, 0, :, rows:], axis=2)
    middle, is_present, true_size, is_light = tf.unstack(targets, axis=2)
    near_middle = tf.nn.softmax(-0.5 * ((ROW_CENTRES - middle[..., None]) / 1.5) ** 2)
    where_present = (
        tf.nn.softmax_cross_entropy_with_logits(near_middle, found[:, 0, :, :rows])
        + 4 * tf.abs(size / SIZE_GAIN - true_size)
        + tf.nn.sigmoid_cross_entropy_with_logits(is_light, polarity)
    )
    presence_loss = tf.reduce_mean(tf.nn.sigmoid_cross_entropy_with_logits(is_present, presence))
    return tf.reduce_sum(where_present * is_present) / (tf.reduce_sum(is_present) + 1) + 2 * presence_loss


def train_finder(scenes: Sequence[Scene], steps: int) -> keras.Model:
    keras.utils.set_random_seed(0)
    network, random = finder_network(), np.random.default_rng(0)
    optimizer = muon_for(network, 0.02, steps)

    @tf.function
    def step(pictures: tf.Tensor, targets: tf.Tensor) -> tf.Tensor:
        inputs = tf.concat([standardised(picture) for picture in tf.unstack(pictures)], axis=0)
        with tf.GradientTape() as tape:
            loss = _loss(network(inputs, training=True), targets)
        optimizer.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)
        return loss

    for _ in progress(range(steps), "finder"):
        examples = [_example(scenes[index], random) for index in random.integers(len(scenes), size=_BATCH)]
        pictures, targets = map(np.stack, zip(*examples, strict=True))
        step(pictures.reshape(_BATCH, INPUT_HEIGHT, _WIDTH), targets)
    return network
