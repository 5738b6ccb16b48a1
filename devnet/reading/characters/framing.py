"""Bring a picture to a model's input size. Everything after that is the model's own work."""

import numpy as np

from devnet.reading.characters.sizes import IMAGE_SIZE
from devnet.reading.pictures.scaling import stretched

_MOST_ELONGATED = 40  # A thinner picture cannot be shrunk, and searching it would take time out of all proportion.


def scale(grey: np.ndarray, size: int = IMAGE_SIZE) -> np.ndarray:
    """Stretch to a square, as an app does. The model stretches the character's box anyway, so no padding is needed."""
    return stretched(grey, size)


def frame(grey: np.ndarray, size: int = IMAGE_SIZE) -> np.ndarray:
    """The model's input: the whole picture, or the part around the ink if scaling the whole would lose it."""
    if 1.5 * size < max(grey.shape) < _MOST_ELONGATED * min(grey.shape):
        from devnet.reading.characters.locating import crop_to_small_ink  # OpenCV is slow to import.

        grey = crop_to_small_ink(grey)
    return scale(grey, size)
