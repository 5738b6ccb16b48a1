"""Train the network that reads tick boxes, and write its file: `python -m devnet.training.ticks`."""

import numpy as np

from devnet.base.console import progress, say
from devnet.base.files import write_bytes
from devnet.base.framework import keras, tf
from devnet.data.synthetic.ticks import random_tick_scene
from devnet.models.layers.convolution import ConvBlock
from devnet.models.lite.conversion import convert
from devnet.reading.forms.ticks import CLASSES, SIDE, TICKS_FILE, tick_picture
from devnet.training.loop.optimizers import muon_for

_BATCH = 96
_BRIGHTEST_PAPER = 224


def tick_network() -> keras.Model:
    picture = keras.Input((SIDE, SIDE, 2))
    values = picture
    for width, stride in ((16, 2), (24, 1), (40, 2), (48, 1), (64, 2)):
        values = ConvBlock(width, 3, stride)(values)
    values = ConvBlock(96, values.shape[1], padding="VALID")(values)
    return keras.Model(picture, keras.layers.Dense(len(CLASSES))(keras.layers.Flatten()(values)))


def _darkness(pictures: tf.Tensor) -> tf.Tensor:
    """On a scale that leaves pale pencil visible."""
    darkness = 1 - tf.cast(pictures, tf.float32) / _BRIGHTEST_PAPER
    return darkness / (tf.abs(darkness) + 0.25)


def examples(count: int, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    pictures = []
    classes = []
    for _ in progress(range(count), "scenes"):
        scene = random_tick_scene(random)
        pictures.append(tick_picture(scene.scan, scene.blank, scene.box))
        classes.append(CLASSES.index("doubtful") if scene.needs_a_person else int(scene.is_marked))
    return np.stack(pictures), np.array(classes)


def trained(pictures: np.ndarray, classes: np.ndarray, steps: int, random: np.random.Generator) -> keras.Model:
    keras.utils.set_random_seed(0)
    network = tick_network()
    optimizer = muon_for(network, 0.015, steps)

    @tf.function
    def step(batch: tf.Tensor, wanted: tf.Tensor) -> None:
        with tf.GradientTape() as tape:
            logits = network(_darkness(batch), training=True)
            loss = tf.reduce_mean(tf.nn.sparse_softmax_cross_entropy_with_logits(wanted, logits))
        optimizer.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)

    for _ in progress(range(steps), "ticks"):
        chosen = random.integers(len(pictures), size=_BATCH)
        step(pictures[chosen], classes[chosen])
    return network


def main(count: int = 60_000, steps: int = 3000) -> None:
    random = np.random.default_rng(0)
    network = trained(*examples(count, random), steps, random)
    pictures, classes = examples(count // 30, random)
    answers = network.predict(_darkness(pictures), verbose=0).argmax(axis=1)
    say(f"On other scenes, a row for each of {', '.join(CLASSES)}:\n{tf.math.confusion_matrix(classes, answers)}")
    signature = [tf.TensorSpec((1, SIDE, SIDE, 2), tf.uint8)]
    write_bytes(TICKS_FILE, convert(lambda picture: tf.nn.softmax(network(_darkness(picture))), signature, "dynamic"))


if __name__ == "__main__":
    main()
