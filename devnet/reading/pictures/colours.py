"""Ink that is as light as its paper, such as red on green, and so cannot be seen in grey."""

import numpy as np
from PIL import Image

_SAMPLED_SIDE = 256
_LEAST_SPREAD = 2.0  # Levels. A picture whose colours vary by less has none to go by.


def grey_by_colour(image: Image.Image) -> np.ndarray | None:
    """Along the axis in which the picture's colours differ most. None for a picture without colours."""
    if image.mode != "RGB":
        return None
    step = max(1, max(image.size) // _SAMPLED_SIDE)
    pixels = np.asarray(image)
    red, green, blue = pixels[::step, ::step].reshape(-1, 3).astype(float).T
    spreads, axes = np.linalg.eigh(np.cov([red - green, blue - green], bias=True))
    if spreads[-1] < _LEAST_SPREAD**2:
        return None
    of_red, of_blue = axes[:, -1] * np.sign(axes[0, -1] or 1) / 2
    middle = np.mean(of_red * (red - green) + of_blue * (blue - green))
    return np.asarray(image.convert("L", (of_red, -of_red - of_blue, of_blue, 128 - middle)))
