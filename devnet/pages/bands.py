"""The pictures that the line model is given, each with the way back to the page."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from devnet.lines.sizes import INPUT_HEIGHT
from devnet.pages.detector.running import Run
from devnet.pages.views import View

BAND_BODY = 20.0  # Pixels. At this size, the text fills the line model's strip.
_MARGIN = 1.2  # Body heights, at each end.
_LONGEST = 32_000  # OpenCV's limit for a map.


class Band(NamedTuple):
    pixels: np.ndarray
    to_picture: Callable[[np.ndarray], np.ndarray]
    certainty: float


def band_along(run: Run, found_in: View, source: View, paper: int) -> Band:
    """The run, straightened. It was found in one view of the picture, and is cut from a sharper one."""
    step, start = run.body / BAND_BODY, run.middle[0].real - _MARGIN * run.body

    def to_picture(points: np.ndarray) -> np.ndarray:
        x = start + points.real * step
        y = np.interp(x, run.middle.real, run.middle.imag) + (points.imag - INPUT_HEIGHT / 2 - 1) * step
        return found_in.to_picture(x + 1j * y)

    width = min(_LONGEST, int((run.length + 2 * _MARGIN * run.body) / step))
    top = source.from_picture(to_picture(np.arange(width) + 0.5 + 0.5j)) - (0.5 + 0.5j)
    down = 1j * step * found_in.factor / source.factor
    grid = top.astype(np.complex64) + (np.arange(INPUT_HEIGHT)[:, None] * down).astype(np.complex64)
    places = grid.view(np.float32).reshape(INPUT_HEIGHT, width, 2)
    return Band(cv2.remap(source.pixels, places, None, cv2.INTER_LINEAR, borderValue=paper), to_picture, run.certainty)
