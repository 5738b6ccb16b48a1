"""Stage 4: cut a segment out of the page, straight and at the line model's size, with the way back to the page."""

from typing import NamedTuple

import numpy as np

from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment

HEIGHT = 64  # Of a line model's input.
_BAND = 8  # Rows that are sampled at once. So few stay in the processor's cache.


class Crop(NamedTuple):
    pixels: np.ndarray
    tops: np.ndarray  # Where the middle of each column's top edge lies on the page.
    down: complex  # From one row to the next, on the page.

    def to_page(self, x: float, y: float) -> complex:
        column = min(max(int(x), 0), len(self.tops) - 1)
        return complex(self.tops[column]) + self.down * (y - 1j * (x - column - 0.5))


def _crop(picture: Pyramid, tops: np.ndarray, down: complex) -> Crop:
    bands = np.arange(HEIGHT).reshape(-1, _BAND, 1) + 0.5
    pixels = np.concatenate([picture.sample(tops + down * rows, abs(down)) for rows in bands])
    return Crop(pixels, tops, down)


def crop_along(picture: Pyramid, segment: Segment, settings: PageSettings) -> Crop:
    forward = segment.span / segment.length
    middle = np.array(segment.middle) / forward
    margin = settings.crop_margin * segment.text_height
    spacing = segment.text_height / settings.crop_text_height
    width = int((segment.length + 2 * margin) / spacing)
    x = middle[0].real - margin + (np.arange(width) + 0.5) * spacing
    # Signs reach further above a line than below it, so its middle lies a row lower than the crop's.
    y = np.interp(x, middle.real, middle.imag) - (HEIGHT / 2 + 1) * spacing
    return _crop(picture, (x + 1j * y) * forward, 1j * forward * spacing)


def segment_across(shape: tuple[int, ...], certainty: float, settings: PageSettings) -> Segment:
    """The segment whose crop is the whole picture."""
    height, width = shape
    text_height = height * settings.crop_text_height / HEIGHT
    inset = min(settings.crop_margin * text_height, 0.4 * width)
    y = height * (0.5 + 1 / HEIGHT)
    return Segment((complex(inset, y), complex(width - inset, y)), text_height, certainty)


def whole_picture(picture: Pyramid) -> Crop:
    """For a picture that is known to hold one word or line."""
    height, width = picture.shape
    spacing = height / HEIGHT
    columns = np.arange(max(1, int(width / spacing)))
    return _crop(picture, (columns + 0.5 + 0j) * spacing, 1j * spacing)
