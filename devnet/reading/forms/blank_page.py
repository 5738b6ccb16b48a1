"""One page of a form: its blank, and how a scan that is aligned with it becomes cells."""

from dataclasses import replace

import cv2
import numpy as np

from devnet.reading.forms.alignment import Alignment, Blank
from devnet.reading.forms.cells import CellReader, Judged, marked_cell
from devnet.reading.forms.cutting import Answer, Cutter
from devnet.reading.forms.sheet_ink import SMALLEST_MARK, SheetInk, grown, marks_in, part_of
from devnet.reading.forms.template import Field
from devnet.reading.forms.ticks import TickReader
from devnet.reading.forms.typed import digit_odds
from devnet.reading.page_reader import PageReader
from devnet.reading.pictures.ink import long_lines
from devnet.reading.results.pages import Cell, FormPage
from devnet.reading.stages.results import Box, Points, corners_of, points_within

_LONGEST_SIDE = 2400  # A larger blank is worked on at this size.
_WRITTEN_IN = 0.01  # The share of a field's box that is inked on a blank, beside its lines, if it holds anything.
_NOTHING_NEW = "this has no writing but the blank's own, in {}: if the blank is a filled form, use an empty one"
_FILLED = "the blank has writing of its own in {}, so it seems to be a filled form: make the template from an empty one"


class BlankPage:
    def __init__(self, number: int, grey: np.ndarray, fields: list[Field], reader: PageReader, language: str) -> None:
        self.number = number
        self._scale = min(1.0, _LONGEST_SIDE / max(grey.shape))
        self._grey = cv2.resize(grey, None, fx=self._scale, fy=self._scale, interpolation=cv2.INTER_AREA)
        self._fields = [self._scaled(own) for own in fields]
        self.blank = Blank(self._grey, [box for own in self._fields for box in own.boxes])
        self._cutter = Cutter(self._grey, self._fields)
        self._ticks = TickReader()
        self._readers = {own.name: CellReader(own, reader, language) for own in fields if not own.is_marked}
        self._own_writing = {own.name: self._writing_in(own.box) for own in self._fields if not own.is_marked}

    def _scaled(self, own: Field) -> Field:
        def scaled(box: Box) -> Box:
            x, y, width, height = (round(length * self._scale) for length in box)
            return x, y, max(width, 2), max(height, 2)

        return replace(own, box=scaled(own.box), options={name: scaled(box) for name, box in own.options.items()})

    def _writing_in(self, box: Box) -> np.ndarray:
        """The blank's ink inside a box, without its lines and dots."""
        is_ink = (part_of(self._cutter.print.ink, box) > 0.15).view(np.uint8)
        unit = self._cutter.print.unit
        rest = is_ink & ~long_lines(is_ink, round(60 * unit), round(0.8 * min(box[3], 60 * unit)), 3)
        marks = marks_in(rest, rest > 0)
        is_writing = np.zeros(rest.shape, bool)
        is_writing[marks.rows, marks.columns] = (marks.boxes[:, 2:].min(axis=1) > SMALLEST_MARK * unit)[marks.numbers]
        return is_writing & (is_writing.mean() > _WRITTEN_IN)

    def read(self, scan: np.ndarray, alignment: Alignment) -> FormPage:
        return self.judged(scan, alignment)[0]

    def judged(self, scan: np.ndarray, alignment: Alignment) -> tuple[FormPage, dict[str, Judged]]:
        if not alignment.is_whole:
            return FormPage(self.number, {}, "the form is partly out of the picture"), {}
        flat = alignment.flattened(scan)
        sheet = self._cutter.print.added_to(flat)
        cut = self._cutter.cut(sheet)
        answers = {own.name: answer for own, answer in zip(self._fields, cut.answers, strict=True)}
        judged = self._judged(flat, answers)

        def outline(box: Box) -> Points:
            corners = alignment.to_scan(np.array(corners_of(box), float))
            return points_within(corners @ [1, 1j], scan.shape)

        cells = {name: replace(judged[name].cell, outline=outline(answer.box)) for name, answer in answers.items()}
        stray_ink = cut.stray_ink and Cell("", 0.0, True, outline=outline(cut.stray_ink))
        return FormPage(self.number, cells, self._fault_of_the_blank(sheet, answers), stray_ink), judged

    def _judged(self, flat: np.ndarray, answers: dict[str, Answer]) -> dict[str, Judged]:
        seen = {name: reader.look_at(answers[name]) for name, reader in self._readers.items()}
        judged = {}
        for own in self._fields:
            answer = answers[own.name]
            if own.is_marked:
                ticks = [self._ticks.read(flat, self._grey, box) for box in own.boxes]
                judged[own.name] = Judged(marked_cell(own, ticks, answer))
            else:
                odds = digit_odds(other for name, other in seen.items() if other and name != own.name)
                judged[own.name] = self._readers[own.name].judge(answer, seen[own.name], odds)
        return judged

    def _fault_of_the_blank(self, sheet: SheetInk, answers: dict[str, Answer]) -> str | None:
        """A box may hold a printed label. But print is on every copy, and is not all that a copy has."""
        inked = [own for own in self._fields if not own.is_marked and self._own_writing[own.name].any()]
        if inked and all(answer.writing is None for answer in answers.values()):
            return _NOTHING_NEW.format(", ".join(own.name for own in inked))
        lacking = [own.name for own in inked if self._share_found(own, sheet) < 0.6]
        return _FILLED.format(", ".join(lacking)) if lacking else None

    def _share_found(self, own: Field, sheet: SheetInk) -> float:
        has_ink = grown(part_of(sheet.with_print, own.box) > sheet.faintest, 3 * self._cutter.print.unit)
        return float(has_ink[self._own_writing[own.name]].mean())

    @property
    def fields_with_writing(self) -> list[str]:
        return [name for name, is_writing in self._own_writing.items() if is_writing.any()]
