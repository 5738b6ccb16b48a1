"""A character model: what its `fit` function is given, what it gives back, and how a run stores that."""

from typing import NamedTuple, Protocol

import numpy as np

from devnet.base.framework import keras
from devnet.models.runs.recipe import Recipe
from devnet.reading.characters.sizes import GLYPH_SIZE

GLYPH_SHAPE = (GLYPH_SIZE, GLYPH_SIZE, 1)
LOGITS = "logits"  # The name of a last dense layer, which fine-tuning replaces.


class Fitted(NamedTuple):
    classifier: keras.Model  # Gives logits.
    features: keras.layers.Layer | None = None  # Stands before it, and stays in float when exported.


class Job(Protocol):
    recipe: Recipe
    class_count: int

    def table(self, features: keras.layers.Layer, part: str = "train") -> tuple[np.ndarray, np.ndarray]:
        """The features and classes of the "train" or "validation" examples, computed once a run."""

    def descend(self, classifier: keras.Model, features: keras.layers.Layer | None = None) -> None:
        """Train the classifier by gradient descent, as the recipe says."""


def assemble(fitted: Fitted, temperature: float = 1.0) -> keras.Model:
    """One Keras model from glyphs to calibrated logits, as a run stores it."""
    parts = [part for part in (fitted.features, fitted.classifier) if part is not None]
    return keras.Sequential([keras.Input(GLYPH_SHAPE), *parts, keras.layers.Rescaling(1 / temperature)])


def parts_of(network: keras.Model) -> Fitted:
    return Fitted(network.layers[-2], network.layers[0] if len(network.layers) == 3 else None)


def temperature_of(network: keras.Model) -> float:
    return 1 / network.layers[-1].scale
