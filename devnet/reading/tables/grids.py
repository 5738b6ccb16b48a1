"""A table's borders, and the cells that they leave."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from devnet.reading.tables.borders import Border, bands_of, crossing, transposed
from devnet.reading.tables.writing_boxes import Boxes

_MISSING = 0.35  # A side that is drawn for less of its length is not there.
PROSE = 9.0  # Writing as long as this, in row after row, is running text.


class Span(NamedTuple):
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1


@dataclass
class Grid:
    level: list[Border]
    upright: list[Border]
    may_merge: bool = False  # Whether a side that is missing means anything.

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.level) - 1, len(self.upright) - 1

    @cached_property
    def corners(self) -> np.ndarray:
        return np.array([[crossing(level, upright) for upright in self.upright] for level in self.level])

    def cells_of(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each place's row and column, and whether it lies in the table at all."""
        rows = bands_of(places, self.level)
        columns = bands_of(transposed(places), self.upright)
        return rows, columns, (rows >= 0) & (rows < self.shape[0]) & (columns >= 0) & (columns < self.shape[1])

    def written_widths(self, marks: Boxes) -> np.ndarray:
        """For each cell, from its first letter to its last. 0 for an empty one."""
        letters = marks.letters
        rows, columns, is_inside = self.cells_of(letters.middles)
        cells = rows[is_inside], columns[is_inside]
        lefts = np.full(self.shape, np.inf)
        rights = np.full(self.shape, -np.inf)
        np.minimum.at(lefts, cells, letters.firsts.real[is_inside])
        np.maximum.at(rights, cells, letters.lasts.real[is_inside])
        return np.maximum(rights - lefts, 0)

    def spans(self, marks: Boxes) -> list[Span]:
        """Row by row. Cells are merged where no line parts them, unless each has writing of its own."""
        rows, columns = self.shape
        if not self.may_merge:
            return [Span(row, column) for row, column in product(range(rows), range(columns))]
        corners = self.corners
        has_writing = self.written_widths(marks) > 0
        opens_right = _open_sides(self.upright, transposed(corners.T), has_writing.T, marks.letters.transposed).T
        opens_down = _open_sides(self.level, corners, has_writing, marks.letters)
        is_taken = np.zeros(self.shape, bool)
        spans = []
        for row, column in product(range(rows), range(columns)):
            if is_taken[row, column]:
                continue
            right = column + 1
            while right < columns and opens_right[row, right - 1] and not is_taken[row, right]:
                right += 1
            bottom = row + 1
            while bottom < rows and opens_down[bottom - 1, column:right].all():
                bottom += 1
            is_taken[row:bottom, column:right] = True
            spans.append(Span(row, column, bottom - row, right - column))
        return spans


def _open_sides(borders: list[Border], corners: np.ndarray, has_writing: np.ndarray, letters: Boxes) -> np.ndarray:
    """For each inner border and each cell along it. All is given as if the borders were level."""
    is_open = np.zeros((len(borders) - 2, corners.shape[1] - 1), bool)
    for number, border in enumerate(borders[1:-1]):
        distances = np.abs(letters.middles.imag - border.at(letters.middles.real)) - letters.sizes.imag / 2
        for cell, (start, end) in enumerate(pairwise(corners[number + 1].real)):
            is_across = (distances < 0.6) & (letters.middles.real > start) & (letters.middles.real < end)
            is_one_text = not has_writing[number : number + 2, cell].all() or is_across.any()
            is_open[number, cell] = is_one_text and border.cover(start + 0.5, end - 0.5) < _MISSING
    return is_open


def is_a_list_of_cells(widths: np.ndarray) -> bool:
    """For rows that nobody drew: two columns are filled in most rows, and they are not all running text."""
    rows = widths[widths.any(axis=1)]
    if len(rows) < 3:
        return False
    filled = [column[column > 0] for column in rows.T if np.mean(column > 0) >= 0.5]
    prose = sum(np.median(column) > PROSE for column in filled)
    return len(filled) - prose >= 2
