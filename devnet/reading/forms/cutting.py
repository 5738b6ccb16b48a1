"""Cut a field's handwriting out of an aligned scan, without the blank's print and without the neighbours' writing."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.alignment import Alignment, ink_of
from devnet.reading.forms.template import Field
from devnet.reading.stages.results import Box

_A4_SIDE = 2339  # Pixels at 200 dots an inch. Lengths here are for a blank of this size, and are scaled for others.
_FAINTEST = 0.1  # Ink, against the paper.

_Places = tuple[np.ndarray, np.ndarray]  # Rows and columns.


class Answer(NamedTuple):
    shown: np.ndarray  # The field as it is in the scan, for a person to check.
    writing: np.ndarray | None  # Dark on white and cropped to its ink, or None where there is none.
    size: float  # The longer side of its largest mark, against the field's shorter side.


class Cutter:
    def __init__(self, blank: np.ndarray, field: Field, others: list[Field]) -> None:
        x, y, width, height = field.box
        self._unit = max(blank.shape) / _A4_SIDE
        self._margin = margin = round(min(0.6 * height, 60 * self._unit) + 6 * self._unit)  # Writing may cross its box.
        left, top = max(0, x - margin), max(0, y - margin)
        self._region: Box = (
            left,
            top,
            min(blank.shape[1], x + width + margin) - left,
            min(len(blank), y + height + margin) - top,
        )
        self._widest = round(max(30 * self._unit, 1.5 * min(width, height) if field.type == "tick" else 0))
        self._side, self._print = (
            min(width, height),
            ink_of(blank[top:, left:][: self._region[3], : self._region[2]], self._widest),
        )
        self._owners = np.zeros(self._print.shape, np.int8)  # 1 in this field, and -1 in another.
        for each in [*others, field]:
            x, y, width, height = each.box
            self._owners[max(0, y - top) : max(0, y + height - top), max(0, x - left) : max(0, x + width - left)] = (
                1 if each is field else -1
            )

    def cut(self, scan: np.ndarray, alignment: Alignment) -> Answer:
        shown = alignment.cut(scan, self._region)
        ink = cv2.GaussianBlur(ink_of(shown, self._widest), (0, 0), 0.6)
        grain, is_print = np.median(ink), self._print_in(ink)
        ink = np.maximum(ink - grain, 0)
        noise = 1.5 * np.median(np.abs(np.diff(ink[:, ::3], axis=0))) + grain / 2
        ink = self._without_print(ink, is_print)
        strongest = np.quantile(ink[self._owners > 0], 0.998)
        is_beside_print = _grown(is_print, 2 * self._unit)
        # An answer must have clear ink somewhere. Once it has, its fainter strokes count too.
        is_clear, largest = self._answer_in(ink > max(_FAINTEST, 5 * noise, 0.3 * strongest), is_beside_print)
        if largest < 9 * self._unit:
            return Answer(shown, None, largest / self._side)
        is_faint, _ = self._answer_in(ink > max(_FAINTEST / 3, 3.5 * noise, 0.2 * strongest), is_beside_print)
        x, y, width, height = cv2.boundingRect((is_answer := is_clear | is_faint).astype(np.uint8))
        ink = (ink * _grown(is_answer, 2.5 * self._unit))[y : y + height, x : x + width]
        writing = (255 - 215 * np.minimum(ink / np.quantile(ink[ink > 0], 0.95), 1)).astype(np.uint8)
        return Answer(shown, np.pad(writing, max(2, height // 5), constant_values=255), largest / self._side)

    def _answer_in(self, is_ink: np.ndarray, is_beside_print: np.ndarray) -> tuple[np.ndarray, float]:
        """The ink that is this field's own, and the longer side of its largest mark."""
        count, marks, places = _marks_in(self._parted(is_ink))
        areas, sides = np.bincount(marks, minlength=count), _longer_sides(count, marks, places)
        own, foreign, beside_print = (
            np.bincount(marks[is_chosen], minlength=count)
            for is_chosen in (self._owners[places] > 0, self._owners[places] < 0, is_beside_print[places])
        )
        is_kept = (own >= foreign) & (beside_print < 0.9 * areas)
        sizes = sides * is_kept * (own > 0.15 * areas)
        # A sign or a tail may lie outside the box, if it is near the writing inside.
        is_large = _mask(is_ink.shape, places, (sizes > 0.3 * min(sizes.max(), self._side))[marks])
        is_near = _grown(is_large, 0.3 * min(self._side, 80 * self._unit))
        is_kept &= (np.bincount(marks[is_near[places]], minlength=count) > 0) | (sizes >= 9 * self._unit)
        return _mask(is_ink.shape, places, is_kept[marks]), sizes.max()

    def _parted(self, is_ink: np.ndarray) -> np.ndarray:
        """Where two fields' answers touch, they are cut apart at the neighbour's edge."""
        count, marks, places = _marks_in(is_ink)
        owners = self._owners[places]
        own, foreign = (np.bincount(marks[each], minlength=count) for each in (owners > 0, owners < 0))
        is_shared = np.minimum(own, foreign) > 1.5 * self._unit * self._side
        return _mask(is_ink.shape, places, ~(is_shared[marks] & (owners < 0)))

    def _print_in(self, ink: np.ndarray) -> np.ndarray:
        """Where the blank's print lies in this cut, which may be a few pixels off."""
        reach = max(1, round(4 * self._unit))
        padded = cv2.copyMakeBorder(ink, reach, reach, reach, reach, cv2.BORDER_CONSTANT, value=0)
        distances = np.hypot(*(np.indices((2 * reach + 1,) * 2) - reach))
        scores = cv2.matchTemplate(padded, self._print, cv2.TM_CCORR) * (1 - 0.02 * distances / reach)
        down, across = np.array(np.unravel_index(scores.argmax(), scores.shape)) - reach if scores.max() > 0 else (0, 0)
        moved = cv2.warpAffine(
            self._print, np.array([[1.0, 0, across], [0, 1, down]]), ink.shape[::-1], borderMode=cv2.BORDER_REPLICATE
        )
        return _grown(moved > 0.15, 2.6 * self._unit)

    def _without_print(self, ink: np.ndarray, is_print: np.ndarray) -> np.ndarray:
        """A stroke that crosses a printed line is joined again from its two sides."""
        rest, side = np.where(is_print, np.float32(0), ink), round(13 * self._unit) | 1
        closed = [cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones(shape, np.uint8)) for shape in ((side, 1), (1, side))]
        return np.where(is_print, np.minimum(ink, np.maximum(*closed)), ink)


def _marks_in(is_ink: np.ndarray) -> tuple[int, np.ndarray, _Places]:
    """How many connected marks there are, and each pixel of ink's mark and place. Paper, most of a cut, is left out."""
    count, marks = cv2.connectedComponents(is_ink.view(np.uint8))
    places = np.divmod(np.flatnonzero(is_ink), is_ink.shape[1])
    return count, marks[places], places


def _longer_sides(count: int, marks: np.ndarray, places: _Places) -> np.ndarray:
    sides = np.zeros(count, int)
    for along in places:
        first, last = np.full(count, along.max(initial=0) + 1), np.zeros(count, int)
        np.minimum.at(first, marks, along)
        np.maximum.at(last, marks, along)
        sides = np.maximum(sides, last - first + 1)
    return sides


def _mask(shape: tuple[int, ...], places: _Places, values: np.ndarray) -> np.ndarray:
    mask = np.zeros(shape, bool)
    mask[places] = values
    return mask


def _grown(mask: np.ndarray, pixels: float) -> np.ndarray:
    return cv2.dilate(mask.astype(np.uint8), np.ones((2 * max(1, round(pixels)) + 1,) * 2, np.uint8)) > 0
