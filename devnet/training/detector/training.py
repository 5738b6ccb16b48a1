"""Train the line detector, and write its file: `python -m devnet.training.detector.training`.

An interrupted run goes on.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from devnet.base.console import progress
from devnet.base.files import cache_dir
from devnet.base.framework import keras, tf
from devnet.data.selection import select
from devnet.data.synthetic.materials import MORE_FONTS, RUNNING_TEXT, Materials
from devnet.data.synthetic.real_shapes import real_digits, real_shapes
from devnet.data.synthetic.scenes.lines import random_scene
from devnet.data.synthetic.stock import Stock, Vocabulary
from devnet.models.detector import GAINS, detector_network, standardised
from devnet.training.detector.examples import Example, cut_out, maps_of, page_example, random_tile, real_words
from devnet.training.loop.checkpoint import Checkpoint
from devnet.training.loop.optimizers import muon_for

LETTER_SOURCES = ["dhcd", "dongre", "mnist"]
WORD_SOURCES = ["nepali-words", "marathi-words", "latin-words"]
_BATCH = 10
_STEPS_AN_EPOCH = 1000
_LEARNING_RATE = 0.015
Tiles = Callable[[np.random.Generator], Example]


def examples(page_count: int, random: np.random.Generator) -> tuple[list[Example], list[Example]]:
    """Pages, and cut-out words and lines."""
    materials = Materials(real_shapes(LETTER_SOURCES), [MORE_FONTS, RUNNING_TEXT], real_digits(LETTER_SOURCES))
    stock = Stock.written(page_count // 8, random, materials)
    cut_outs = []
    for source in WORD_SOURCES:
        pictures, words = zip(*real_words(list(select(source, has_classes=False).samples("train"))), strict=True)
        cut_outs += pictures
        stock.handwritten += [
            Vocabulary(words, random.uniform(0.5, 2)) for _ in range(len(words) * page_count // 100_000)
        ]
    cut_outs += lone_letters(page_count // 8)
    for _ in progress(range(2 * page_count), "lines"):
        scene = random_scene(random, materials)
        cut_outs.append(cut_out(scene.pixels, scene.middle[: None if scene.text else 0], scene.text_height))
    return [page_example(stock, random) for _ in progress(range(page_count), "pages")], cut_outs


def lone_letters(per_source: int) -> list[Example]:
    """As character collections have them: they fill their pictures."""
    samples = [
        sample for source in LETTER_SOURCES for sample in list(select(source).samples("train"))[::30][:per_source]
    ]
    return [picture for picture, _ in real_words(samples)]


def _loss(found: tf.Tensor, maps: tf.Tensor) -> tf.Tensor:
    errors = found / GAINS - maps[..., :-1]
    middle = maps[..., 0]
    counts = maps[..., -1]
    on_lines = (
        0.15 * tf.reduce_sum(tf.abs(errors[..., 1:3]), axis=3)
        + 1.5 * tf.abs(errors[..., 3])
        + 0.5 * tf.sqrt(tf.reduce_sum(errors[..., 4:6] ** 2, axis=3) + 1e-3)
        + 0.7 * tf.reduce_sum(errors[..., 6:] ** 2, axis=3)
    )
    weights = middle * (0.2 + 0.8 * counts)
    presence = tf.reduce_mean(counts * tf.nn.sigmoid_cross_entropy_with_logits(middle, found[..., 0]))
    return 8 * presence + 0.6 * tf.reduce_sum(weights * on_lines) / (tf.reduce_sum(weights) + 50)


def train_detector(tile: Tiles, epochs: int, network: keras.Model, checkpoint_path: Path) -> None:
    optimizer = muon_for(network, _LEARNING_RATE, epochs * _STEPS_AN_EPOCH)
    checkpoint = Checkpoint(checkpoint_path, [*network.variables, *optimizer.variables])
    checkpoint.restore()

    @tf.function
    def step(pictures: tf.Tensor, maps: tf.Tensor) -> tf.Tensor:
        with tf.GradientTape() as tape:
            loss = _loss(network(standardised(pictures[..., None]), training=True), maps)
        optimizer.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)
        return loss

    for epoch in progress(range(len(checkpoint.history), epochs), "detector"):
        random = np.random.default_rng([1, epoch])
        losses = []
        for _ in range(_STEPS_AN_EPOCH):
            tiles = [tile(random) for _ in range(_BATCH)]
            losses.append(
                float(step(np.stack([example.pixels for example in tiles]), np.stack(list(map(maps_of, tiles)))))
            )
        checkpoint.history.append({"loss": float(np.mean(losses))})
        checkpoint.save()


def main(page_count: int = 8000, epochs: int = 28) -> None:
    from devnet.training.detector.exporting import write_detector

    keras.utils.set_random_seed(0)
    random = np.random.default_rng(0)
    network = detector_network()
    checkpoint_path = cache_dir() / "detector.npz"
    tile = partial(random_tile, *examples(page_count, random))
    train_detector(tile, epochs, network, checkpoint_path)
    write_detector(network, np.stack([tile(random).pixels for _ in range(200)]))
    checkpoint_path.unlink()


if __name__ == "__main__":
    main()
