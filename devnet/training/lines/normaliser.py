"""Train the line normaliser on generated scenes, and write its file: `python -m devnet.training.lines.normaliser`."""

from collections.abc import Sequence

import numpy as np

from devnet.base.console import progress
from devnet.base.files import write_bytes
from devnet.base.framework import keras, tf
from devnet.data.synthetic.materials import MORE_FONTS, RUNNING_TEXT, Materials
from devnet.data.synthetic.real_shapes import real_shapes
from devnet.data.synthetic.scenes.lines import Scene, random_scene
from devnet.models.lines.normaliser import (
    ROW_CENTRES,
    SIZE_GAIN,
    USUAL_TEXT_HEIGHT,
    finder_network,
    geometry_of,
    standardised,
    strip_of,
)
from devnet.models.lite.conversion import convert
from devnet.models.lite.joining import Piece, at_input_shape, join
from devnet.reading.lines.framing import padded
from devnet.reading.lines.sizes import BLOCK, INPUT_HEIGHT, INPUT_WIDTH, NORMALISER
from devnet.reading.networks import normaliser_file
from devnet.training.loop.optimizers import muon_for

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
    targets = np.broadcast_arrays(
        middle, presence, np.log(scene.text_height / USUAL_TEXT_HEIGHT), scene.is_light_on_dark
    )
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
    network = finder_network()
    random = np.random.default_rng(0)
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


def converted_normaliser(finder: keras.Model, pictures: np.ndarray) -> bytes:
    """`pictures` calibrate the network's int8 ranges. The arithmetic around it stays in float."""
    picture = tf.TensorSpec((1, INPUT_HEIGHT, None, 1), tf.uint8)
    calibration = np.concatenate([standardised(picture) for picture in pictures])
    network = convert(lambda x: finder(x), [tf.TensorSpec(picture.shape)], "int8", calibration)
    found = tf.TensorSpec((1, *finder.outputs[0].shape[1:]))
    pieces = [
        Piece(convert(standardised, [picture]), ["image"], "standardised"),
        Piece(network, ["standardised"], "found"),
        Piece(convert(geometry_of, [found]), ["found"], "geometry"),
        Piece(convert(strip_of, [picture, tf.TensorSpec((5, None))]), ["image", "geometry"], "strip"),
    ]
    return at_input_shape(join(pieces, outputs=["strip", "geometry"]), (1, INPUT_HEIGHT, INPUT_WIDTH, 1))


def main(scene_count: int = 60_000, steps: int = 6000) -> None:
    random = np.random.default_rng(0)
    materials = Materials(real_shapes(["dhcd", "dongre", "mnist"]), [MORE_FONTS, RUNNING_TEXT])
    scenes = [random_scene(random, materials) for _ in progress(range(scene_count), "scenes")]
    pictures = np.stack([padded(scene.pixels[:, :_WIDTH], _WIDTH) for scene in scenes[:300]])
    write_bytes(normaliser_file(NORMALISER), converted_normaliser(train_finder(scenes, steps), pictures))


if __name__ == "__main__":
    main()
