"""A trained model as one Keras model from glyphs to calibrated logits, and its stages again."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

import devnet.layers
from devnet.errors import DevnetError
from devnet.framework import keras, tf
from devnet.models.job import GLYPH_SHAPE, Fitted


def assemble(fitted: Fitted, temperature: float = 1.0) -> keras.Model:
    stages = [stage for stage in (fitted.features, fitted.classifier) if stage is not None]
    return keras.Sequential([keras.Input(GLYPH_SHAPE), *stages, keras.layers.Rescaling(1 / temperature)])


def stages_of(network: keras.Model) -> Fitted:
    return Fitted(network.layers[-2], network.layers[0] if len(network.layers) == 3 else None)


def temperature_of(network: keras.Model) -> float:
    return 1 / network.layers[-1].scale


def load_network(path: Path) -> keras.Model:
    for module in pkgutil.walk_packages(devnet.layers.__path__, "devnet.layers."):
        importlib.import_module(module.name)  # Registers the layers that the file names.
    try:
        return keras.saving.load_model(path, compile=False, safe_mode=True)
    except Exception as error:  # Keras, h5py and zipfile each have their own.
        raise DevnetError(f"{path} is missing or damaged: {str(error)[:200]}") from error


def compiled(layer: Callable[[tf.Tensor], tf.Tensor]) -> Callable[[Iterable[np.ndarray]], np.ndarray]:
    """A function that runs the layer over batches and joins the results."""
    run = tf.function(lambda batch: layer(tf.cast(batch, tf.float32)), reduce_retracing=True)
    return lambda batches: np.concatenate([run(batch).numpy() for batch in batches])


def in_batches(values: np.ndarray, size: int = 256) -> Iterable[np.ndarray]:
    return (np.asarray(values[start : start + size]) for start in range(0, len(values), size))
