"""What training offers a model's `fit` function, and what it expects back."""

from typing import NamedTuple, Protocol

import numpy as np

from devnet.framework import keras
from devnet.models.recipe import Recipe
from devnet.shapes import GLYPH_SIZE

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
