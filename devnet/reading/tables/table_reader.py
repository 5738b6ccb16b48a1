"""Read a page's tables cell by cell, so that neighbours do not run together and a lone digit is not lost."""

from dataclasses import replace
from functools import cache
from itertools import chain, dropwhile, groupby, pairwise
from statistics import fmean, median
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.typed import TypedReader
from devnet.reading.results.pages import Page, Table, TableCell
from devnet.reading.stages.language import LanguageModel
from devnet.reading.stages.line_reader import LineReader, Options
from devnet.reading.stages.pipeline import Seen, angle_of, line_of, unreadable
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import LineRecogniser
from devnet.reading.stages.results import Line, box_around, points_within
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.words import Span
from devnet.reading.tables.cell_lines import CellLine, lines_in
from devnet.reading.tables.columns import PATTERNS, flagged, in_its_column, is_sure, kind_of, kind_of_column
from devnet.reading.tables.finding import PALE, FoundTable, tables_on
from devnet.reading.tables.level_page import LevelPage
from devnet.reading.tables.signs import Writing


class ReadTable(NamedTuple):
    table: Table  # Its cells name their lines by their places in `lines`.
    lines: list[Line]

    def holds(self, point: complex) -> bool:
        corners = self.table.corners
        rim = [*corners[0], *(row[-1] for row in corners), *corners[-1][::-1], *(row[0] for row in corners[::-1])]
        return cv2.pointPolygonTest(np.array(rim, np.int32), (point.real, point.imag), False) >= 0


class TableReader:
    def __init__(
        self, recogniser: LineRecogniser, model: LanguageModel, settings: PageSettings, options: Options
    ) -> None:
        self._reader = LineReader(recogniser, model, options)
        self._settings = settings
        self._typed = cache(lambda name: TypedReader(PATTERNS[name], recogniser, model, options.language))
        self._takes_numbers = options.only != "letters"

    def tables_in(self, picture: Pyramid, writing: Writing) -> list[ReadTable]:
        page = LevelPage(picture, writing)
        return [] if page.is_too_large else [self._read(found, page, picture.shape) for found in tables_on(page)]

    def _read(self, found: FoundTable, page: LevelPage, shape: tuple[int, ...]) -> ReadTable:
        corners = tuple(points_within(row, shape) for row in page.to_page(found.corners))
        table = Table(box_around(chain(*corners)), len(corners) - 1, len(corners[0]) - 1, (), corners)
        cuts: list[CellLine] = []
        cells = []
        for cell in found.cells:
            own = lines_in(cell, page)
            bare = TableCell(*cell.span, (0, 0, 0, 0), tuple(range(len(cuts), len(cuts) + len(own))))
            cells.append(replace(bare, box=box_around(table.outline_of(bare))))
            cuts += own
        lines = self._lines(cuts, shape)
        if self._takes_numbers:
            self._weigh_by_columns(cells, cuts, lines)
        pen = median([cut.strength for cut in cuts] or [1])
        lines = [flagged(line) if cut.strength < PALE * pen else line for cut, line in zip(cuts, lines, strict=True)]
        for number, (first, second) in enumerate(pairwise(found.cells)):
            if first.runs_into(second):
                for place in (*cells[number].lines, *cells[number + 1].lines):
                    lines[place] = flagged(lines[place])
        return ReadTable(replace(table, cells=tuple(cells)), lines)

    def _lines(self, cuts: list[CellLine], shape: tuple[int, ...]) -> list[Line]:
        """They are read from the narrowest up, since each change of width costs the network time."""
        by_width = sorted(range(len(cuts)), key=lambda place: cuts[place].crop.pixels.shape[1])
        lines = {place: self._line(cuts[place], shape) for place in by_width}
        return [lines[place] for place in range(len(cuts))]

    def _line(self, cut: CellLine, shape: tuple[int, ...]) -> Line:
        self._reader.start_after("")
        whole = unreadable(cut.crop, self._settings)
        if cut.sign:
            sign = Span(cut.sign, 1.0, whole.edges, whole.baseline)
            spans = [sign._replace(syllables=(sign,))]
        else:
            spans = self._reader.read(cut.crop.pixels) or [whole]
        return line_of([Seen(span, cut.crop) for span in spans], shape, 0, 0, self._reader.settings.unsure_below)

    def _weigh_by_columns(self, cells: list[TableCell], cuts: list[CellLine], lines: list[Line]) -> None:
        """It changes `lines`. A column's head is all that stands above its first number."""
        plain = [cell for cell in cells if len(cell.lines) == cell.column_span == 1 and not cuts[cell.lines[0]].sign]
        numbers = [line for line in lines if kind_of(line.text)]
        for column in sorted({cell.column for cell in plain}):
            own = [cell for cell in plain if cell.column == column]
            body = [cell.lines[0] for cell in dropwhile(lambda cell: _is_a_heading(cell, lines[cell.lines[0]]), own)]
            kind = kind_of_column([lines[place] for place in body], numbers)
            for place in body if kind else ():
                assert kind
                if not is_sure(lines[place]) or kind_of(lines[place].text) != kind or " " in lines[place].text:
                    reader = self._typed(kind.name)
                    lines[place] = in_its_column(
                        lines[place], reader.verdict(reader.look_at(cuts[place].crop.pixels), kind.odds), kind
                    )


def _is_a_heading(cell: TableCell, line: Line) -> bool:
    letters = sum(symbol.isalpha() for symbol in line.text)
    return letters > (0 if cell.row == 0 else 1) and cell.row < 3


def with_tables(page: Page, tables: list[ReadTable], forward: complex) -> Page:
    """Each goes before the first line that is lower than its top, and is a block of its own."""
    runs: list[ReadTable | list[Line]] = [list(block.lines) for block in page.blocks]
    for read in tables:
        top = fmean((complex(*corner) / forward).imag for corner in read.table.corners[0])
        runs = [part for run in runs for part in _parted_at(run, top, forward)]
        lower = (index for index, run in enumerate(runs) if isinstance(run, list) and _level_of(run[0], forward) > top)
        runs.insert(next(lower, len(runs)), read)
    lines: list[Line] = []
    placed = []
    for block, run in enumerate(runs):
        if isinstance(run, ReadTable):
            cells = (replace(cell, lines=tuple(len(lines) + place for place in cell.lines)) for cell in run.table.cells)
            placed.append(replace(run.table, cells=tuple(cells)))
        lines += [replace(line, block=block) for line in (run.lines if isinstance(run, ReadTable) else run)]
    return replace(page, tables=tuple(placed), angle=angle_of(lines)).with_lines(lines)


def _level_of(line: Line, forward: complex) -> float:
    return (complex(*line.baseline[0]) / forward).imag


def _parted_at(run: ReadTable | list[Line], level: float, forward: complex) -> list[ReadTable | list[Line]]:
    if isinstance(run, ReadTable):
        return [run]
    return [list(part) for _, part in groupby(run, lambda line: _level_of(line, forward) > level)]
