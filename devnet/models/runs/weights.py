"""A run's Keras model."""

from importlib import import_module

from devnet.base.errors import DevnetError
from devnet.base.framework import keras
from devnet.models.runs.folder import Run
from devnet.models.runs.registry import MODELS


def load_network(run: Run) -> keras.Model:
    import_module(MODELS[run.recipe.model].module)  # Registers the layers that the file names.
    try:
        return keras.saving.load_model(run.weights, compile=False, safe_mode=True)
    except Exception as error:  # Keras, h5py and zipfile each have their own.
        raise DevnetError(f"{run.weights} is missing or damaged: {str(error)[:200]}") from error
