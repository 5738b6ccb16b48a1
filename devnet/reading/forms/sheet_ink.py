"""All the ink that was added to a blank, as separate marks. Lengths are in pixels of A4 at 200 dots an inch."""

from itertools import product
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.pictures.ink import ink_of
from devnet.reading.stages.results import Box

_A4_SIDE = 2339
_WIDEST_STROKE = 30
_TILE = 160  # The print is placed anew in each square of this side,
_PRINT_SLACK = 4  # up to so far from where the alignment has it.
_FAINTEST = 0.035  # Ink, against the paper.
SMALLEST_MARK = 9  # Anything smaller is a dot, a sign or a speck.


class Marks(NamedTuple):
    """One entry for each pixel of ink in `rows`, `columns` and `numbers`, and one for each mark in the others."""

    rows: np.ndarray
    columns: np.ndarray
    numbers: np.ndarray
    boxes: np.ndarray
    peaks: np.ndarray

    @property
    def sides(self) -> np.ndarray:
        return self.boxes[:, 2:].max(axis=1)

    def share(self, is_chosen: np.ndarray) -> np.ndarray:
        """Of each mark's pixels, given one value for each pixel of ink."""
        count = len(self.boxes)
        return np.bincount(self.numbers, is_chosen, count) / np.maximum(np.bincount(self.numbers, minlength=count), 1)


def marks_in(ink: np.ndarray, is_ink: np.ndarray) -> Marks:
    count, numbers, boxes, _ = cv2.connectedComponentsWithStats(is_ink.view(np.uint8))
    rows, columns = np.divmod(np.flatnonzero(is_ink), is_ink.shape[1])
    own = numbers[rows, columns] - 1
    peaks = np.zeros(count - 1, np.float32)
    np.maximum.at(peaks, own, ink[rows, columns])
    return Marks(rows, columns, own, boxes[1:, :4], peaks)


def grown(mask: np.ndarray, pixels: float) -> np.ndarray:
    side = 2 * max(1, round(pixels)) + 1
    return cv2.dilate(mask.view(np.uint8), np.ones((side, side), np.uint8)).view(bool)


def part_of(picture: np.ndarray, box: Box) -> np.ndarray:
    x, y, width, height = box
    return picture[max(y, 0) : max(y + height, 0), max(x, 0) : max(x + width, 0)]


class SheetInk(NamedTuple):
    ink: np.ndarray  # From 0 to 1, without the print.
    with_print: np.ndarray
    is_beside_print: np.ndarray
    noise: float
    print_strength: float

    @property
    def faintest(self) -> float:
        return max(_FAINTEST, 5 * self.noise)


class Print:
    """What is printed on a blank, to be taken out of its scans."""

    def __init__(self, blank: np.ndarray) -> None:
        self.unit = max(blank.shape) / _A4_SIDE
        self.ink = ink_of(blank, self._widest)
        self._is_print = self.ink > 0.15
        side = round(_TILE * self.unit)
        corners = product(range(0, blank.shape[1], side), range(0, len(blank), side))
        self._tiles = [(x, y, side, side) for x, y in corners if part_of(self._is_print, (x, y, side, side)).any()]

    @property
    def _widest(self) -> int:
        return max(9, round(_WIDEST_STROKE * self.unit))

    def added_to(self, flat: np.ndarray) -> SheetInk:
        """`flat` is a scan in the blank's frame."""
        ink = cv2.GaussianBlur(ink_of(flat, self._widest), (0, 0), 0.6)
        grain = float(np.median(ink[::5, ::5]))
        noise = 1.5 * float(np.median(np.abs(np.diff(ink[:, ::23], axis=0)))) + grain / 2
        is_placed = self._placed_in(ink)
        strength = float(np.quantile(np.append(ink[is_placed][::7], 0), 0.8))
        is_print = grown(is_placed, 2.6 * self.unit)
        ink = cv2.max(ink - np.float32(grain), 0.0)
        # Writing covers far less than a tenth of a sheet, so this much is the paper's own mottling.
        noise = max(noise, float(np.quantile(np.append(ink[::5, ::5][~is_print[::5, ::5]], 0), 0.9)))
        return SheetInk(self._without(ink, is_print), ink, grown(is_print, 2 * self.unit), noise, strength)

    def _placed_in(self, ink: np.ndarray) -> np.ndarray:
        reach = max(1, round(_PRINT_SLACK * self.unit))
        padded = cv2.copyMakeBorder(ink, reach, reach, reach, reach, cv2.BORDER_CONSTANT, value=0)
        placed = np.zeros(padded.shape, bool)
        nearness = 1 - 0.02 * np.hypot(*(np.indices((2 * reach + 1,) * 2) - reach)) / reach
        for tile in self._tiles:
            x, y, _, _ = tile
            printed = part_of(self.ink, tile)
            height, width = printed.shape
            around = padded[y : y + height + 2 * reach, x : x + width + 2 * reach]
            scores = (cv2.matchTemplate(around, printed, cv2.TM_CCORR) + 1e-3) * nearness
            down, across = np.unravel_index(scores.argmax(), scores.shape)
            placed[y + down : y + down + height, x + across : x + across + width] |= part_of(self._is_print, tile)
        return np.ascontiguousarray(placed[reach:-reach, reach:-reach])

    def _without(self, ink: np.ndarray, is_print: np.ndarray) -> np.ndarray:
        """A stroke that crosses a printed line is joined again from its two sides."""
        rest = ink * ~is_print
        side = round(13 * self.unit) | 1
        closed = [cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones(shape, np.uint8)) for shape in ((side, 1), (1, side))]
        return np.where(is_print, cv2.min(ink, cv2.max(*closed)), ink)
