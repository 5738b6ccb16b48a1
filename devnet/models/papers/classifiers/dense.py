"""Pieces that the papers' classifiers share."""

import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.framework import keras
from devnet.models.characters.classifier import GLYPH_SHAPE, LOGITS, Fitted, Job

# scikit-learn holds its data in memory, so beyond this it is given a sample.
_MOST_IN_MEMORY = 100_000


def pixels() -> list[keras.layers.Layer]:
    return [keras.Input(GLYPH_SHAPE), keras.layers.Rescaling(1 / 255), keras.layers.Flatten()]


def standardiser(table: np.ndarray) -> keras.layers.Layer:
    some = table[:: len(table) // _MOST_IN_MEMORY + 1]
    variance = some.var(axis=0)
    # A floor, so that a feature that is nearly always zero does not take up the whole int8 range.
    variance = np.maximum(variance, 0.1 * np.median(variance) + 1e-8)
    return keras.layers.Normalization(mean=some.mean(axis=0).tolist(), variance=variance.tolist())


def perceptron(
    front: list[keras.layers.Layer], hidden: list[int], activation: str, class_count: int, name: str
) -> keras.Model:
    # Logistic outputs start at each class's prior. From one half, the first steps would saturate the hidden units.
    prior = keras.initializers.Constant(-np.log(class_count - 1))
    layers = [keras.layers.Dense(size, activation) for size in hidden]
    output = keras.layers.Dense(class_count, bias_initializer=prior, name=LOGITS)
    return keras.Sequential([*front, *layers, output], name=name)


def fit_perceptron(job: Job, features: keras.layers.Layer, activation: str, standardise: bool) -> Fitted:
    table, _ = job.table(features)
    front = [keras.Input(table.shape[1:]), *([standardiser(table)] if standardise else [])]
    classifier = perceptron(front, job.recipe.hidden_sizes, activation, job.class_count, job.recipe.model)
    job.descend(classifier, features)
    return Fitted(classifier, features)


def linear(kernel: np.ndarray, bias: np.ndarray, name: str | None = None) -> keras.layers.Layer:
    layer = keras.layers.Dense(len(bias), name=name)
    layer.build((None, len(kernel)))
    layer.set_weights([kernel, bias])
    return layer


def table_in_memory(job: Job, features: keras.layers.Layer) -> tuple[np.ndarray, np.ndarray]:
    table, classes = job.table(features)
    rows = np.sort(np.random.default_rng(job.recipe.seed).permutation(len(classes))[:_MOST_IN_MEMORY])
    if len(set(classes[rows])) < job.class_count:
        raise DevnetError(f"{job.recipe.model} needs a training picture with ink for every class")
    return np.asarray(table[rows]), classes[rows]
