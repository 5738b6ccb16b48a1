"""From a page to its tables' grids, and to the ink of each cell without the ruled lines."""

from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.sheet_ink import Marks, grown, marks_in
from devnet.reading.tables.flattening import Flattening
from devnet.reading.tables.grids import Grid, Span
from devnet.reading.tables.level_page import UNIT, LevelPage
from devnet.reading.tables.ruled import ruled_grids
from devnet.reading.tables.rules import Trace, without_rules
from devnet.reading.tables.ruling import Ruling, Traces, drawn_traces
from devnet.reading.tables.unruled import unruled_grids
from devnet.reading.tables.writing_boxes import SMALLEST_LETTER, Boxes

_LONGER_THAN_A_WORD = 9.0
PALE = 0.4  # Ink that is this much weaker than the rest may be pencil, or may show through from the back.
_FAINTEST = 0.06
_SMALLEST_SIGN = 0.28  # Half of a ditto mark.
_SMALLEST_MARK = 0.12
_WORD_SPACE = 0.3
_RUNS_ACROSS = 1.0  # A mark that reaches further into the next cell is the writing of two cells that touch.


class CellInk(NamedTuple):
    span: Span
    ink: np.ndarray | None  # Cropped, from 0 to 1.
    corner: complex  # Its top left on the level page.

    def runs_into(self, following: "CellInk") -> bool:
        """With no word's space between them, either cell may hold a part of the other's writing."""
        if self.ink is None or following.ink is None or self.span.row != following.span.row:
            return False
        return following.corner.real - self.corner.real - self.ink.shape[1] / UNIT < _WORD_SPACE


class FoundTable(NamedTuple):
    corners: np.ndarray  # On the level page.
    cells: list[CellInk]


def tables_on(page: LevelPage) -> list[FoundTable]:
    """From the top."""
    traces = Traces.of(page.ink, page.grey, page.noise)
    flattening = Flattening(traces.level, traces.upright, np.concatenate([page.starts, page.ends]))
    ruling = Ruling.of(traces, flattening)
    drawn = drawn_traces(page, ruling, flattening) or Traces([], [])
    pen = page.pen_in(page.ink)
    level_traces = [trace for border in ruling.level for trace in border.traces] + drawn.level
    surely_rules = [trace for trace in level_traces if _is_surely_a_rule(trace, pen)]
    upright_traces = traces.upright + drawn.upright
    ink = without_rules(page.ink, surely_rules, upright_traces)
    marks, boxes = _marks(page, ink, flattening)
    writing = boxes.where(_is_near_writing(boxes, page, flattening))
    ruled = _with_uprights(Ruling.of(drawn, flattening), ruling, boxes, writing)
    grids = [grid for grid in ruled if _share_of_rows_read(grid, page, flattening) > 0]
    unruled = unruled_grids(ruling.level, writing.where(~_is_within(grids, writing)))
    grids += [grid for grid in unruled if _share_of_rows_read(grid, page, flattening) > 0.7]
    if not grids:
        return []
    of_the_tables = [trace for grid in grids for border in grid.level for trace in border.traces]
    if other_rules := [trace for trace in of_the_tables if not _is_surely_a_rule(trace, pen)]:
        ink = without_rules(page.ink, surely_rules + other_rules, upright_traces)
        marks, boxes = _marks(page, ink, flattening)
    grids.sort(key=lambda grid: grid.level[0].at(grid.upright[0].place))
    return [FoundTable(flattening.back(grid.corners), _cells(grid, ink, marks, boxes, flattening)) for grid in grids]


def _with_uprights(drawn: Ruling, every: Ruling, boxes: Boxes, writing: Boxes) -> list[Grid]:
    """People draw every line, or leave the rows to the paper, or all of them. The first that fits a place holds."""
    grids = [grid for grid in ruled_grids(*drawn, boxes, writing) if grid.may_merge]
    for upright in (drawn.upright, every.upright):
        is_taken = _is_within(grids, boxes)
        others = ruled_grids(every.level, upright, boxes, writing)
        grids += [grid for grid in others if not (is_taken & _is_within([grid], boxes)).any()]
    return grids


def _is_within(grids: list[Grid], boxes: Boxes) -> np.ndarray:
    return np.any([np.zeros(len(boxes.middles), bool), *(grid.cells_of(boxes.middles)[2] for grid in grids)], axis=0)


def _is_surely_a_rule(trace: Trace, pen: float) -> bool:
    return (trace.length > _LONGER_THAN_A_WORD and trace.is_drawn.mean() > 0.9) or trace.strength < 0.2 * pen


def _marks(page: LevelPage, ink: np.ndarray, flattening: Flattening) -> tuple[Marks, Boxes]:
    """A speck has a box with no size. A pale mark is a speck unless it is as large as a letter."""
    pen = page.pen_in(ink)
    least_peak = max(PALE / 2 * pen, 5 * page.noise, _FAINTEST)
    strongest_nearby = cv2.dilate(ink, np.ones((UNIT, UNIT), np.uint8))
    marks = marks_in(ink, ink > cv2.max(0.25 * strongest_nearby, 0.55 * least_peak))
    sizes = marks.boxes[:, 2:] @ [1, 1j] / UNIT
    middles = marks.boxes[:, :2] @ [1, 1j] / UNIT + sizes / 2
    is_clear = (marks.peaks > max(PALE * pen, least_peak)) & (marks.sides > _SMALLEST_MARK * UNIT)
    is_a_pale_letter = (marks.peaks > 1.5 * least_peak) & (marks.boxes[:, 3] > 0.7 * UNIT)
    return marks, Boxes(flattening.flat(middles), sizes * (is_clear | is_a_pale_letter))


def _is_near_writing(boxes: Boxes, page: LevelPage, flattening: Flattening) -> np.ndarray:
    """A lone digit may have no line of its own, but lies among those that do."""
    found = flattening.flat(np.concatenate([page.starts, page.ends]))
    x = boxes.middles.real
    y = boxes.middles.imag
    is_within = (
        (x > found.real.min() - 1.5)
        & (x < found.real.max() + 1.5)
        & (y > found.imag.min() - 1.5)
        & (y < found.imag.max() + 1.5)
    )
    return is_within & (boxes.sizes.imag < 3.5)


def _share_of_rows_read(grid: Grid, page: LevelPage, flattening: Flattening) -> float:
    """The marks of a desk's pattern stand in rows and columns too, but the detector finds no writing in them."""
    rows, _, is_inside = grid.cells_of(flattening.flat((page.starts + page.ends) / 2))
    return len(set(rows[is_inside])) / grid.shape[0]


def _cells(grid: Grid, ink: np.ndarray, marks: Marks, boxes: Boxes, flattening: Flattening) -> list[CellInk]:
    spans = grid.spans(boxes)
    numbers = np.full(np.add(grid.shape, 1), -1)  # The last row and column stand for what is outside.
    for number, (row, column, row_span, column_span) in enumerate(spans):
        numbers[row : row + row_span, column : column + column_span] = number

    def cell_at(places: np.ndarray) -> np.ndarray:
        rows, columns, is_inside = grid.cells_of(places)
        return np.where(is_inside, numbers[rows, columns], -1)

    is_writing = (boxes.sizes != 0) & ~_is_of_a_line(grid, boxes)
    owners = np.where(is_writing, cell_at(_with_their_letters(boxes)), -1)[marks.numbers]
    reach = np.maximum(boxes.sizes.real / 2 - _RUNS_ACROSS, 0) + 1j * np.maximum(boxes.sizes.imag / 2 - _RUNS_ACROSS, 0)
    is_shared = (is_writing & (cell_at(boxes.middles - reach) != cell_at(boxes.middles + reach)))[marks.numbers]
    owners[is_shared] = cell_at(flattening.flat((marks.columns[is_shared] + 1j * marks.rows[is_shared]) / UNIT))
    order = np.argsort(owners, kind="stable")
    ends = np.searchsorted(owners[order], np.arange(len(spans) + 1))
    return [
        _cell_ink(span, ink, marks, order[start:end]) for span, (start, end) in zip(spans, pairwise(ends), strict=True)
    ]


def _with_their_letters(boxes: Boxes) -> np.ndarray:
    """The middle of each mark. A dot or a sign goes with the letter that it nearly touches, and with none is NaN."""
    letters = boxes.letters
    places = boxes.middles.copy()
    sides = np.maximum(boxes.sizes.real, boxes.sizes.imag)
    for mark in np.flatnonzero((sides > 0) & (sides <= SMALLEST_LETTER)):
        away = letters.middles - places[mark]
        gaps = np.maximum(np.abs(away.real) - letters.sizes.real / 2, np.abs(away.imag) - letters.sizes.imag / 2)
        if gaps.min(initial=np.inf) < 0.45:
            places[mark] = letters.middles[gaps.argmin()]
        elif gaps.min(initial=np.inf) > 0.9 and sides[mark] < _SMALLEST_SIGN:
            places[mark] = complex(np.nan, np.nan)
    return places


def _is_of_a_line(grid: Grid, boxes: Boxes) -> np.ndarray:
    """What is left of a line where two cross, or where the pen went over it twice."""
    is_left = np.zeros(len(boxes.middles), bool)
    for borders, own in ((grid.level, boxes), (grid.upright, boxes.transposed)):
        for border in (border for border in borders if border.strength > 0):
            reach = np.abs(own.middles.imag - border.at(own.middles.real)) + own.sizes.imag / 2
            is_left |= reach < 0.3
    return is_left


def _cell_ink(span: Span, ink: np.ndarray, marks: Marks, pixels: np.ndarray) -> CellInk:
    rows = marks.rows[pixels]
    columns = marks.columns[pixels]
    if not len(pixels) or max(np.ptp(rows), np.ptp(columns)) < 0.3 * UNIT:
        return CellInk(span, None, 0)
    left = max(columns.min() - 2, 0)
    top = max(rows.min() - 2, 0)
    own = ink[top : rows.max() + 3, left : columns.max() + 3]
    mask = np.zeros(own.shape, bool)
    mask[rows - top, columns - left] = True
    return CellInk(span, own * grown(mask, 2), complex(left, top) / UNIT)
