"""Train the learned normaliser on generated scenes, and write its file.

`python -m devnet.training.characters.normaliser`. It learns from DHCD and the generator alone.
"""

import cv2
import numpy as np

from devnet.base.console import progress
from devnet.base.files import write_bytes
from devnet.base.framework import keras, tf
from devnet.base.script.alphabet import CHARACTERS
from devnet.data.selection import select
from devnet.data.synthetic.handwriting.characters import write
from devnet.data.synthetic.junk import junk_ink
from devnet.data.synthetic.scenes.characters import Scene, random_scene
from devnet.models.characters.normalisers.learned import finder_network, glyph_of, standardised
from devnet.models.lite.conversion import convert
from devnet.models.lite.joining import Piece, join, with_dequantized_input
from devnet.reading.characters.sizes import IMAGE_SIZE, LEARNED_NORMALISER
from devnet.reading.networks import normaliser_file
from devnet.training.loop.optimizers import muon_for

_BATCH = 32


def scenes_for(real: list[np.ndarray], count: int) -> list[Scene]:
    """Junk counts as ink, since it is the classifier that knows what a character is."""
    random = np.random.default_rng(0)
    texts = list(CHARACTERS)
    scenes = []
    for kind in progress(random.random(count), "scenes"):
        if kind < 0.45:
            ink = real[random.integers(len(real))]
        elif kind < 0.83:
            ink = 255 - write(texts[random.integers(len(texts))], random)
        else:
            ink = junk_ink(random) if kind < 0.91 else np.zeros((1, 1), np.uint8)
        scenes.append(random_scene(_with_dots(ink, random) if kind < 0.83 and random.random() < 0.1 else ink, random))
    return scenes


def _with_dots(ink: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """An anusvara or a visarga. Few characters have one, and the finder would take it for a speck."""
    ink = np.pad(cv2.resize(ink, (96, 96), interpolation=cv2.INTER_CUBIC), ((40, 0), (0, 40)))
    left, top, width, height = cv2.boundingRect((ink > 60).astype(np.uint8))
    gap = random.uniform(8, 24)
    radius = int(random.integers(3, 9))
    above = [(left + width * random.uniform(0.4, 1), top - gap)]
    beside = [(left + width + gap, top + height * random.normal(share, 0.05)) for share in (0.35, 0.7)]
    thickness = 3 if radius > 5 and random.random() < 0.3 else cv2.FILLED
    for x, y in above if random.random() < 0.65 else beside:
        cv2.circle(ink, (int(x), int(y)), radius, 255, thickness, cv2.LINE_AA)
    return ink


def train_finder(scenes: list[Scene], steps: int) -> keras.Model:
    keras.utils.set_random_seed(0)
    network = finder_network()
    random = np.random.default_rng(0)
    optimizer = muon_for(network, 0.02, steps)

    @tf.function
    def step(pictures: tf.Tensor, inks: tf.Tensor) -> None:
        with tf.GradientTape() as tape:
            logits = network(standardised(pictures), training=True)
            losses = tf.nn.sigmoid_cross_entropy_with_logits(tf.cast(inks, tf.float32) / 255, logits)
            # A small character matters as much as a large one.
            loss = tf.reduce_mean(losses / tf.sqrt(tf.reduce_mean(tf.cast(inks, tf.float32), [1, 2], True) + 4))
        optimizer.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)

    for _ in progress(range(steps), "finder"):
        some = np.array([scenes[index] for index in random.integers(len(scenes), size=_BATCH)])[..., None]
        step(some[:, 0], some[:, 1])
    return network


def converted_normaliser(finder: keras.Model, pictures: np.ndarray) -> bytes:
    """`pictures` calibrate the network's int8 ranges. The arithmetic around it stays in float."""
    plane = [tf.TensorSpec((1, IMAGE_SIZE, IMAGE_SIZE, 1))]
    first = with_dequantized_input(convert(standardised, [tf.TensorSpec(plane[0].shape, tf.uint8)]))
    # Without the clip, the sure paper's logits would take up the int8 range that the strokes' edges need.
    network = convert(
        lambda x: tf.clip_by_value(finder(x), -6, 6), plane, "int8", standardised(pictures[..., None]).numpy()
    )
    pieces = [Piece(first, ["image"], "standardised"), Piece(network, ["standardised"], "ink")]
    return join([*pieces, Piece(convert(glyph_of, plane), ["ink"], "glyph")])


def main(scene_count: int = 120_000, steps: int = 28_000) -> None:
    scenes = scenes_for([sample.pixels for sample in select("dhcd").samples("train")], scene_count)
    pictures = np.stack([scene.pixels for scene in scenes[:400]])
    write_bytes(normaliser_file(LEARNED_NORMALISER), converted_normaliser(train_finder(scenes, steps), pictures))


if __name__ == "__main__":
    main()
