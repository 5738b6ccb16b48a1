"""Train the line detector on generated pages, and write its file: `python -m devnet.pages.detector.training`."""

import cv2
import numpy as np

from devnet.base.console import progress
from devnet.base.files import write_bytes
from devnet.base.framework import keras, tf
from devnet.lines.synthetic.real_shapes import real_shapes
from devnet.lite.conversion import convert
from devnet.lite.joining import Piece, at_input_shape, join
from devnet.pages.detector.network import detector_network, standardised
from devnet.pages.detector.sizes import BEST_BODY, DIRECTION_GAIN, FILE, LARGEST_BODY, SIZE_GAIN, SMALLEST_BODY, STRIDE
from devnet.pages.synthetic.layouts import Stock
from devnet.pages.synthetic.scenes import PageScene, random_page
from devnet.pictures.paper import draw_strokes
from devnet.training.optimizers import muon_for

_SIDE = 192
_BATCH = 16
_CORE = 0.6  # The share of a line's body that counts as its middle.


def example(stock: Stock, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    kind = random.random()
    body = BEST_BODY * np.exp(random.normal(0, 0.22))
    if kind < 0.4:
        body = np.exp(random.uniform(np.log(SMALLEST_BODY), np.log(LARGEST_BODY)))
    elif kind < 0.45:
        body = random.uniform(1.7 * LARGEST_BODY, 4 * LARGEST_BODY)
    scene = random_page(stock, _SIDE, float(body), random)
    return scene.pixels, maps_of(scene).astype(np.float16)


def maps_of(scene: PageScene) -> np.ndarray:
    """For each cell: how much of it is a line's middle, the log of the size, and the line's direction as x and y."""
    core = np.zeros(scene.pixels.shape, np.uint8)
    maps = np.zeros((len(core) // STRIDE, len(core) // STRIDE, 4), np.float32)
    for middle in scene.middles if scene.body < 1.5 * LARGEST_BODY else []:
        draw_strokes(core, middle, np.arange(len(middle)) == 0, _CORE * scene.body)
        direction = (middle[-1] - middle[0]) / (abs(middle[-1] - middle[0]) + 1e-6)
        cells = np.stack([middle.real, middle.imag], axis=1) // STRIDE
        values = (0, np.log(scene.body / BEST_BODY), direction.real, direction.imag)
        cv2.polylines(maps, [cells.astype(np.int32)], False, values, int(_CORE * scene.body / STRIDE) + 2)
    maps[..., 0] = cv2.resize(core, maps.shape[:2], interpolation=cv2.INTER_AREA) / 255
    return maps


def _loss(found: tf.Tensor, maps: tf.Tensor) -> tf.Tensor:
    core = maps[..., 0]
    size_error = tf.abs(found[..., 1] / SIZE_GAIN - maps[..., 1])
    direction_error = tf.reduce_sum((found[..., 2:] / DIRECTION_GAIN - maps[..., 2:]) ** 2, axis=3)
    on_lines = tf.reduce_sum(core * (size_error + direction_error)) / (tf.reduce_sum(core) + 1)
    return 6 * tf.reduce_mean(tf.nn.sigmoid_cross_entropy_with_logits(core, found[..., 0])) + 0.6 * on_lines


def train_detector(pictures: np.ndarray, maps: np.ndarray, steps: int) -> keras.Model:
    keras.utils.set_random_seed(0)
    network, random = detector_network(), np.random.default_rng(0)
    optimizer = muon_for(network, 0.02, steps)

    @tf.function
    def step(pictures: tf.Tensor, maps: tf.Tensor) -> None:
        with tf.GradientTape() as tape:
            loss = _loss(network(standardised(pictures[..., None]), training=True), tf.cast(maps, tf.float32))
        optimizer.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)

    for _ in progress(range(steps), "detector"):
        some = random.integers(len(pictures), size=_BATCH)
        step(pictures[some], maps[some])
    return network


def converted_detector(network: keras.Model, pictures: np.ndarray) -> bytes:
    """`pictures` calibrate the int8 ranges."""
    cells = [tf.TensorSpec((1, None, None, STRIDE**2))]
    pieces = [
        Piece(convert(standardised, [tf.TensorSpec((1, None, None, 1), tf.uint8)]), ["image"], "cells"),
        Piece(
            convert(lambda x: network(x), cells, "int8", standardised(pictures[..., None]).numpy()), ["cells"], "maps"
        ),
    ]
    return at_input_shape(join(pieces), (1, 640, 640, 1))


def main(page_count: int = 36_000, steps: int = 9000) -> None:
    random = np.random.default_rng(0)
    stock = Stock.written(1500, random, real_shapes(["dhcd", "dongre", "mnist"]))
    pictures, maps = map(
        np.stack, zip(*(example(stock, random) for _ in progress(range(page_count), "pages")), strict=True)
    )
    write_bytes(FILE, converted_detector(train_detector(pictures, maps, steps), pictures[:200]))


if __name__ == "__main__":
    main()
