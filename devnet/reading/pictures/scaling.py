"""Scale a picture as an app does."""

import numpy as np
from PIL import Image


def stretched(grey: np.ndarray, side: int) -> np.ndarray:
    """To a square."""
    return np.asarray(Image.fromarray(grey).resize((side, side), Image.Resampling.BICUBIC, reducing_gap=4))
