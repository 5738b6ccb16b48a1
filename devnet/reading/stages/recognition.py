"""Stage 5: run the line model on a crop, at one of a few fixed widths."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.pixels import paper_grey, window
from devnet.reading.stages.settings import LineSettings, StripSize

_SPARE = 16  # Columns of paper after a piece.
_CUT_WINDOW = 8  # Columns on each side of a place at which a long crop may be cut.
# Rows of the normaliser's geometry.
_MIDDLE = 0
_TEXT_HEIGHT = 2
_SPACING = 4

Network = Callable[[np.ndarray], list[np.ndarray]]  # From pixels to the probabilities, the strip and the geometry.


class Recognised(NamedTuple):
    """A piece of a crop as the model saw it: its normaliser makes a level strip of it, which its network reads."""

    probabilities: np.ndarray  # For each step along the strip, one for each label.
    strip: np.ndarray
    size: StripSize
    left: int  # The crop's column at which the piece starts,
    right: int  # and before which it ends.
    middles: np.ndarray  # The crop's row of the text's middle, for each block of the piece.
    text_height: float  # In the crop.
    spacing: float  # The crop's columns for each of the strip's.

    @property
    def step(self) -> int:
        """The strip's columns for each step."""
        return self.strip.shape[1] // len(self.probabilities)


class LineRecogniser:
    def __init__(self, network: Network, labels: Sequence[str], size: StripSize, settings: LineSettings) -> None:
        self.labels = labels
        self.settings = settings
        self._network = network
        self._size = size

    def __call__(self, crop: np.ndarray) -> list[Recognised]:
        pieces = []
        paper = paper_grey(crop)
        left = 0
        while left < crop.shape[1]:
            seen = self._piece(crop, left, self.settings.usual_room, paper)
            # Small text is enlarged, so it needs more room than it has in the crop.
            proper_spacing = seen.text_height / self._size.text_height
            if seen.spacing > self.settings.most_squeeze * proper_spacing:
                seen = self._piece(crop, left, 1 / (proper_spacing * self._size.share), paper)
            pieces.append(seen)
            left = seen.right
        return pieces

    def _piece(self, crop: np.ndarray, left: int, room: float, paper: int) -> Recognised:
        widths = self.settings.widths
        longest = int(widths[-1] / room) - _SPARE
        piece = crop[:, left:]
        if piece.shape[1] > longest:
            piece = piece[:, : _plainest_column(piece, longest // 2, longest - _CUT_WINDOW)]
        width = next((width for width in widths if width >= (piece.shape[1] + _SPARE) * room), widths[-1])
        probabilities, strip, geometry = self._network(window(piece, 0, 0, (len(crop), width), paper))
        return Recognised(
            probabilities=probabilities[0],
            strip=strip[0, ..., 0],
            size=self._size,
            left=left,
            right=left + piece.shape[1],
            middles=geometry[_MIDDLE],
            text_height=float(geometry[_TEXT_HEIGHT, 0]),
            spacing=float(geometry[_SPACING, 0]),
        )


def _plainest_column(pixels: np.ndarray, first: int, last: int) -> int:
    """Where the greys change least from row to row, which is between words."""
    around = pixels[:, first - _CUT_WINDOW : last + _CUT_WINDOW].astype(int)
    changes = np.abs(np.diff(around, axis=0)).sum(axis=0)
    return first + int(np.convolve(changes, np.ones(2 * _CUT_WINDOW + 1, int), "valid").argmin())
