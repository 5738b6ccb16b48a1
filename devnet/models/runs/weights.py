"""A run's Keras model."""

from devnet.base.errors import DevnetError
from devnet.base.framework import keras

# A stored network names its layers as they are registered with Keras, which these modules do on import.
from devnet.models.layers import convolution, reshaping  # noqa: F401
from devnet.models.papers import fitted_layers  # noqa: F401
from devnet.models.papers.features import gradient, hog, numeral, skeleton  # noqa: F401
from devnet.models.runs.folder import Run


def load_network(run: Run) -> keras.Model:
    try:
        return keras.saving.load_model(run.weights, compile=False, safe_mode=True)
    except Exception as error:  # Keras, h5py and zipfile each have their own.
        raise DevnetError(f"{run.weights} is missing or damaged: {str(error)[:200]}") from error
