"""Share a sheet's ink out among its fields. Every mark ends in an answer, beside one, or as stray ink."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.sheet_ink import SMALLEST_MARK, Marks, Print, SheetInk, grown, marks_in, part_of
from devnet.reading.forms.template import Field
from devnet.reading.stages.results import Box, box_around_boxes

_NOBODY = -1
_RIM_STEP = 12  # What comes this near to the sheet's edge, or to other such ink, is the desk, a shadow or a staple.
_MOSTLY_INSIDE = 0.7  # Of an answer's ink.
_PALEST = 0.14  # Against the sheet's pen.
# Against the height of a field's box:
_ATTACHED = 0.3  # A sign or a tail lies this near to its letter.
_RUNNING_ON = 0.8  # The next letter or digit lies this near.
_BESIDE = 1.3  # Writing this near to a box may be its answer.
_ON_A_TICK = 1.0  # The tick network sees so far around a box.


class Answer(NamedTuple):
    writing: np.ndarray | None  # Dark on white and cropped to its ink, or None where there is none.
    box: Box  # Around the field and all its ink.
    strength: float = 1.0  # Of its ink, against the sheet's usual pen.
    pieces: int = 0  # How many of its marks stand side by side.
    has_left_its_box: bool = False
    outside: Box | None = None  # Around its letters that lie outside its box.
    traces: np.ndarray | None = None  # Where there is no writing: all that the box shows, at full contrast.


class Cut(NamedTuple):
    answers: list[Answer]  # One for each field.
    stray_ink: Box | None


class Cutter:
    def __init__(self, blank: np.ndarray, fields: list[Field]) -> None:
        self.print = Print(blank)
        self._unit = self.print.unit
        self._fields = fields
        self._owners = np.full(blank.shape, _NOBODY, np.int16)
        # A tick box has the room around it too, unless that is another field's.
        for number, own in enumerate(fields):
            for box in own.boxes if own.is_marked else ():
                part_of(self._owners, _widened(box, 0.5 * _ON_A_TICK * min(box[2:])))[:] = number
        for number, own in sorted(enumerate(fields), key=lambda entry: -math.prod(entry[1].box[2:])):
            for box in own.boxes:
                part_of(self._owners, box)[:] = number

    def cut(self, sheet: SheetInk) -> Cut:
        marks = marks_in(sheet.ink, self._parted(sheet))
        owners = self._owners_of(marks)
        is_real = self._are_strokes(marks, sheet) & ~self._are_of_the_rim(marks)
        pen = _pen_of(marks, is_real & (owners != _NOBODY) & (marks.sides >= SMALLEST_MARK * self._unit))
        is_real &= marks.peaks > _PALEST * pen
        is_free = is_real & (owners == _NOBODY)
        kept = [
            self._with_what_belongs(own, marks, is_real & (owners == number), is_free)
            for number, own in enumerate(self._fields)
        ]
        is_free &= ~np.any([np.zeros_like(is_free), *kept], axis=0)
        # Outside the fields, a mark must be as clear as the answers are, or every crease would count.
        is_loose = (
            is_free
            & (marks.sides >= 2 * SMALLEST_MARK * self._unit)
            & (marks.peaks > max(0.45 * pen, 2 * sheet.faintest))
        )
        neighbours = np.where(is_loose, self._neighbours_of(marks), _NOBODY)
        answers = []
        for number, own in enumerate(self._fields):
            is_beside = self._with_what_belongs(own, marks, neighbours == number, is_free)
            is_loose &= ~is_beside & (neighbours != number)
            answers.append(self._answer(own, sheet, marks, kept[number], is_beside, pen))
        answers = [
            _with_doubt_from(answers, answer, self._height_of(own))
            for own, answer in zip(self._fields, answers, strict=True)
        ]
        return Cut(answers, _around(marks, is_loose) if is_loose.any() else None)

    def _are_strokes(self, marks: Marks, sheet: SheetInk) -> np.ndarray:
        """Unlike a shadow they are sharp, and unlike the blurred edge of the print they lead away from it."""
        pixels = marks.rows, marks.columns
        side = round(15 * self._unit) | 1
        sharpness = np.zeros_like(marks.peaks)
        np.maximum.at(sharpness, marks.numbers, sheet.ink[pixels] - cv2.blur(sheet.with_print, (side, side))[pixels])
        is_on_the_print = marks.share(sheet.is_beside_print[pixels]) > 0.9
        is_near_the_print = marks.share(grown(sheet.is_beside_print, 4 * self._unit)[pixels]) > 0.9
        is_an_edge = is_on_the_print | (is_near_the_print & (marks.peaks < 0.5 * sheet.print_strength))
        return (
            (marks.peaks > sheet.faintest)
            & (sharpness > np.maximum(0.6 * sheet.faintest, 0.2 * marks.peaks))
            & ~is_an_edge
        )

    def _parted(self, sheet: SheetInk) -> np.ndarray:
        """The pixels of ink. Where two fields' answers touch, they are cut apart between the fields."""
        side = round(41 * self._unit) | 1
        strongest_nearby = cv2.dilate(sheet.ink, np.ones((side, side), np.uint8))
        is_ink = sheet.ink > cv2.max(0.22 * strongest_nearby, 0.7 * sheet.faintest)
        marks = marks_in(sheet.ink, is_ink)
        owners = self._owners[marks.rows, marks.columns]
        in_another = (owners != _NOBODY) & (owners != self._owners_of(marks)[marks.numbers])
        is_shared = np.bincount(marks.numbers, in_another, len(marks.boxes)) > 100 * self._unit**2
        is_cut = in_another & is_shared[marks.numbers]
        part = np.zeros_like(is_ink)
        part[marks.rows[is_cut], marks.columns[is_cut]] = True
        return is_ink & (part | ~grown(part, 1)) if is_cut.any() else is_ink

    def _owners_of(self, marks: Marks) -> np.ndarray:
        """The field that holds most of each mark, if that is a fair part of it."""
        owners = self._owners[marks.rows, marks.columns]
        shares = np.array(
            [np.full(len(marks.boxes), 0.15), *(marks.share(owners == number) for number in range(len(self._fields)))]
        )
        return shares.argmax(axis=0) - 1

    def _are_of_the_rim(self, marks: Marks) -> np.ndarray:
        """Those outside the fields that lead on, from one to the next, to the sheet's edge."""
        cell = max(2, round(_RIM_STEP * self._unit))
        is_outside = self._owners[marks.rows, marks.columns] == _NOBODY
        cells = marks.rows // cell, marks.columns // cell
        has_ink = np.zeros(np.floor_divide(self._owners.shape, cell) + 1, np.uint8)
        has_ink[cells[0][is_outside], cells[1][is_outside]] = 1
        has_ink[:2] = has_ink[-2:] = has_ink[:, :2] = has_ink[:, -2:] = 1
        areas = cv2.connectedComponents(has_ink)[1]
        return marks.share(areas[cells] == areas[0, 0]) > 0.5

    def _height_of(self, own: Field) -> float:
        return min(*own.boxes[0][2:], 90 * self._unit)

    def _with_what_belongs(self, own: Field, marks: Marks, is_own: np.ndarray, is_free: np.ndarray) -> np.ndarray:
        """A field's large marks, those that run on from them past the box, and the small ones among them."""
        is_large = marks.sides >= SMALLEST_MARK * self._unit
        if own.is_marked or not (is_own & is_large).any():
            return is_own & own.is_marked
        height = self._height_of(own)
        strongest = marks.peaks[is_own & is_large].max()
        is_of_this_pen = marks.peaks > 0.3 * strongest
        is_kept = is_own & is_large & is_of_this_pen
        is_open = (is_own | is_free) & is_of_this_pen
        while True:
            across, down = _gaps(marks.boxes, _around(marks, is_kept))
            runs_on = is_open & ~is_kept & is_large & (across < _RUNNING_ON * height) & (down == 0)
            if not runs_on.any():
                break
            is_kept |= runs_on
        is_attached = np.maximum(across, down) < _ATTACHED * height
        return is_kept | (is_open & is_attached & (marks.sides < 0.45 * height))

    def _neighbours_of(self, marks: Marks) -> np.ndarray:
        """For each mark, the nearest field, if any is near."""
        distances = [np.full(len(marks.boxes), _BESIDE)]
        for own in self._fields:
            gaps = [np.hypot(*_gaps(marks.boxes, box)) for box in own.boxes]
            distances.append(np.min(gaps, axis=0) / max(self._height_of(own), 60 * self._unit))
        return np.argmin(distances, axis=0) - 1

    def _answer(
        self, own: Field, sheet: SheetInk, marks: Marks, is_own: np.ndarray, is_beside: np.ndarray, pen: float
    ) -> Answer:
        is_any = is_own | is_beside
        if not is_any.any():
            return Answer(None, own.box, traces=None if own.is_marked else _traces_in(own.box, sheet))
        box = box_around_boxes([own.box, _around(marks, is_any)])
        if own.is_marked:
            return Answer(None, box, pieces=int(is_any.sum()), has_left_its_box=bool(is_beside.any()))
        is_read = is_own if is_own.any() else is_beside
        is_inside = self._owners[marks.rows, marks.columns] == self._fields.index(own)
        is_a_letter = marks.boxes[:, 3] > 0.35 * self._height_of(own)
        is_outside = is_beside | (is_own & is_a_letter & (marks.share(is_inside) < 0.15))
        if is_inside[is_read[marks.numbers]].mean() < _MOSTLY_INSIDE:
            is_outside |= is_own
        return Answer(
            writing=self._writing(sheet, marks, is_read),
            box=box,
            strength=float(marks.peaks[is_read].max()) / pen,
            pieces=_count_side_by_side(marks.boxes[is_read & (marks.sides > 3 * self._unit)]),
            has_left_its_box=bool(is_outside.any()),
            outside=_around(marks, is_outside) if is_outside.any() else None,
        )

    def _writing(self, sheet: SheetInk, marks: Marks, is_read: np.ndarray) -> np.ndarray:
        x, y, width, height = box = _around(marks, is_read)
        is_chosen = is_read[marks.numbers]
        mask = np.zeros((height, width), bool)
        mask[marks.rows[is_chosen] - y, marks.columns[is_chosen] - x] = True
        return as_writing(part_of(sheet.ink, box) * grown(mask, 2.5 * self._unit), max(2, height // 5))


def _with_doubt_from(answers: list[Answer], answer: Answer, height: float) -> Answer:
    """Writing between two boxes may be meant for either, so one that is empty is doubtful too."""
    if answer.writing is not None or answer.has_left_its_box:
        return answer
    outside = [other.outside for other in answers if other.outside]
    near = [box for box in outside if np.hypot(*_gaps(np.array([box]), answer.box))[0] < 0.7 * height]
    return answer._replace(box=box_around_boxes([answer.box, *near]), has_left_its_box=True) if near else answer


def _traces_in(box: Box, sheet: SheetInk) -> np.ndarray:
    ink = part_of(sheet.ink, box) * ~grown(part_of(sheet.is_beside_print, box), 3)
    return _dark_on_white(ink, max(float(np.quantile(ink, 0.999)), sheet.faintest))


def _dark_on_white(ink: np.ndarray, full: float) -> np.ndarray:
    return (255 - 215 * np.minimum(ink / full, 1)).astype(np.uint8)


def as_writing(ink: np.ndarray, margin: int) -> np.ndarray:
    """Dark on white, however pale the pen was."""
    full = np.quantile(ink[ink > 0], 0.95)
    return np.pad(_dark_on_white(ink, full), margin, constant_values=255)


def _pen_of(marks: Marks, is_in_a_field: np.ndarray) -> float:
    """The strength of the sheet's answers. With none, that of an ordinary pen."""
    return float(np.quantile(marks.peaks[is_in_a_field], 0.75)) if is_in_a_field.any() else 0.4


def _widened(box: Box, margin: float) -> Box:
    x, y, width, height = box
    return x - round(margin), y - round(margin), width + 2 * round(margin), height + 2 * round(margin)


def _around(marks: Marks, is_chosen: np.ndarray) -> Box:
    return box_around_boxes(marks.boxes[is_chosen].tolist())


def _gaps(boxes: np.ndarray, box: Box) -> np.ndarray:
    """Across and down, from each of the boxes to the one."""
    start = np.array(box[:2])
    return np.maximum(0, np.maximum(boxes[:, :2] - (start + box[2:]), start - (boxes[:, :2] + boxes[:, 2:]))).T


def _count_side_by_side(boxes: np.ndarray) -> int:
    ordered = boxes[np.argsort(boxes[:, 0])]
    ends = np.maximum.accumulate(ordered[:, 0] + ordered[:, 2])
    return min(len(boxes), 1) + int((ordered[1:, 0] >= ends[:-1]).sum())
