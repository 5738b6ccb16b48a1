"""Stage 5: run the line model on a crop, at one of a few fixed widths."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from devnet.reading.lite import GraphsBySize, LiteModel
from devnet.reading.stages.cropping import HEIGHT
from devnet.reading.stages.pixels import paper_grey, window
from devnet.reading.stages.settings import LineSettings, settings_from

WIDTHS = (256, 512, 768, 1024, 1536)
BLOCK = 8  # The crop's columns for each answer of the normaliser's network.
STRIP_SHARE = 0.75  # The strip's width against the input's.


class StripSize(NamedTuple):
    height: int
    text_height: int
    middle: int  # The row halfway between the headline and the baseline.


STRIP_SIZES = {"line-1": StripSize(40, 15, 21), "line-2": StripSize(48, 18, 26)}


class Recognised(NamedTuple):
    """A piece of a crop as the model saw it: the normaliser makes a level strip of it, which the network reads."""

    probabilities: np.ndarray  # For each step along the strip, one for each label.
    strip: np.ndarray
    size: StripSize
    left: int  # The crop's column at which the piece starts.
    middles: np.ndarray  # The crop's row of the text's middle, for each block of the piece.
    text_height: float  # In the crop.
    spacing: float  # The crop's columns for each of the strip's.


class LineRecogniser:
    """The model holds its own normaliser, but gives no geometry. So the same normaliser is also run by itself."""

    def __init__(self, model: LiteModel, normaliser: GraphsBySize) -> None:
        self.labels, self.settings = model.labels, settings_from(model.details, LineSettings)
        self._model, self._normaliser, self._size = model, normaliser, STRIP_SIZES[model.details["normaliser"]]

    def __call__(self, crop: np.ndarray) -> Iterator[Recognised]:
        left, paper = 0, paper_grey(crop)
        while left < crop.shape[1]:
            piece = crop[:, left : left + WIDTHS[-1]]
            width = _bucket(piece.shape[1] + 2 * BLOCK)
            strip, geometry = self._normaliser(HEIGHT, width).run_all(window(piece, 0, 0, (HEIGHT, width), paper))
            # Small text is enlarged, so it needs more room than it has in the crop.
            growth = max(1, self._size.text_height / (float(geometry[2, 0]) * STRIP_SHARE))
            if crop.shape[1] - left > (most := int(WIDTHS[-1] / growth) - 2 * BLOCK):
                piece = piece[:, : _plainest_column(piece, most // 2, most)]
            pixels = window(piece, 0, 0, (HEIGHT, _bucket((piece.shape[1] + 2 * BLOCK) * growth)), paper)
            if pixels.shape[1] > width or left + piece.shape[1] < crop.shape[1]:
                strip, geometry = self._normaliser(*pixels.shape).run_all(pixels)
            probabilities, (text_height, spacing) = (
                self._model.at(*pixels.shape).run(pixels),
                geometry[[2, 4], 0].tolist(),
            )
            yield Recognised(probabilities, strip[0, ..., 0], self._size, left, geometry[0], text_height, spacing)
            left += piece.shape[1]


def _bucket(needed: float) -> int:
    return next((width for width in WIDTHS if width >= needed), WIDTHS[-1])


def _plainest_column(pixels: np.ndarray, first: int, last: int) -> int:
    """Where the greys change least from row to row, which is between words."""
    change = np.abs(np.diff(pixels[:, first - BLOCK : last + BLOCK].astype(int), axis=0)).sum(axis=0)
    return first + int(np.convolve(change, np.ones(2 * BLOCK + 1, int), "valid").argmin())
