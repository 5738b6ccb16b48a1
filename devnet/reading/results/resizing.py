"""A page in the pixels of a larger or smaller picture of it."""

import re
from dataclasses import dataclass, replace

from devnet.reading.results.pages import Cell, FormPage, Page, Table
from devnet.reading.stages.results import Box, Line, Points, Word, box_around, corners_of

_BOX_IN_A_WARNING = re.compile(r"(?<=the box )(\d+), (\d+), (\d+), (\d+)")


def resized(page: Page, width: int, height: int) -> Page:
    if page.error or (page.width, page.height) == (width, height):
        return page
    return _Scale(width / page.width, height / page.height).page(replace(page, width=width, height=height))


@dataclass(frozen=True)
class _Scale:
    across: float
    down: float

    def points(self, points: Points) -> Points:
        return tuple((round(x * self.across), round(y * self.down)) for x, y in points)

    def box(self, box: Box) -> Box:
        return box_around(self.points(corners_of(box)))

    def word(self, word: Word) -> Word:
        characters = tuple(replace(character, box=self.box(character.box)) for character in word.characters)
        return replace(word, box=self.box(word.box), characters=characters)

    def line(self, line: Line) -> Line:
        return replace(
            line,
            box=self.box(line.box),
            outline=self.points(line.outline),
            baseline=self.points(line.baseline),
            words=tuple(map(self.word, line.words)),
        )

    def table(self, table: Table) -> Table:
        cells = tuple(replace(cell, box=self.box(cell.box)) for cell in table.cells)
        return replace(table, box=self.box(table.box), cells=cells, corners=tuple(map(self.points, table.corners)))

    def cell(self, cell: Cell) -> Cell:
        return replace(cell, outline=self.points(cell.outline))

    def form(self, form: FormPage) -> FormPage:
        cells = {name: self.cell(cell) for name, cell in form.cells.items()}
        return replace(form, cells=cells, stray_ink=form.stray_ink and self.cell(form.stray_ink))

    def warning(self, warning: str) -> str:
        def scaled(found: re.Match[str]) -> str:
            x, y, width, height = map(int, found.groups())
            return ", ".join(map(str, self.box((x, y, width, height))))

        return _BOX_IN_A_WARNING.sub(scaled, warning)

    def page(self, page: Page) -> Page:
        return replace(
            page,
            lines=tuple(map(self.line, page.lines)),
            tables=tuple(map(self.table, page.tables)),
            forms=tuple(map(self.form, page.forms)),
            warnings=tuple(map(self.warning, page.warnings)),
        )
