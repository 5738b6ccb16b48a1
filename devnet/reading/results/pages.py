"""A page, with its lines, its tables and the cells of any form on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, groupby
from typing import Any

import numpy as np

from devnet.reading.stages.results import Block, Box, Character, Line, Points, Word, corners_of


@dataclass(frozen=True)
class TableCell:
    row: int  # From 0.
    column: int
    row_span: int
    column_span: int
    box: Box
    lines: tuple[int, ...] = ()  # Places in the page's list.
    text: str = ""  # Follows from the lines.
    unsure: bool = False


@dataclass(frozen=True)
class Table:
    box: Box
    rows: int
    columns: int
    cells: tuple[TableCell, ...]  # Row by row. A merged cell stands once.
    corners: tuple[Points, ...] = field(default=(), repr=False)  # Where the borders cross: a row more than `rows`.

    def outline_of(self, cell: TableCell) -> Points:
        if not self.corners:
            return corners_of(cell.box)
        top = self.corners[cell.row]
        bottom = self.corners[cell.row + cell.row_span]
        right = cell.column + cell.column_span
        return top[cell.column], top[right], bottom[right], bottom[cell.column]


@dataclass(frozen=True)
class Cell:
    """A field of a filled form."""

    value: str  # As in the table. Empty for an empty field.
    confidence: float
    unsure: bool
    alternatives: tuple[str, ...] = ()
    outline: Points = field(default=(), repr=False)  # The corners of its box, with all its ink, in the scan.
    written: str = ""  # The value as it stands on the paper, which is what a model can learn.
    checked: bool = False
    edited: bool = False
    picture: np.ndarray | None = field(default=None, repr=False, compare=False)  # Only where it is unsure.

    @property
    def is_a_persons(self) -> bool:
        return self.checked or self.edited


@dataclass(frozen=True)
class FormPage:
    """One page of one filled form. A photo may hold several."""

    number: int  # Of the blank's page that it is, from 1.
    cells: dict[str, Cell]
    error: str | None = None
    stray_ink: Cell | None = None  # Writing that belongs to no field. It makes the row doubtful until it is checked.


@dataclass(frozen=True)
class Page:
    number: int  # From 1.
    width: int
    height: int
    angle: float  # Of the writing, in degrees clockwise.
    lines: tuple[Line, ...]
    warnings: tuple[str, ...] = ()
    error: str | None = None
    tables: tuple[Table, ...] = ()
    forms: tuple[FormPage, ...] = ()
    edited: bool = False  # A person has mended its layout.
    removed: bool = False  # A person has taken it out of every output.
    place: tuple[str, float] | None = None  # It was moved, and is sorted as if it were this page of that result.
    extras: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def broken(cls, number: int, error: str) -> "Page":
        return cls(number, 0, 0, 0.0, (), error=error)

    @property
    def text(self) -> str:
        """A line of text for each line, but only one for each row of a table."""
        rows = {
            place: (number, cell.row)
            for number, table in enumerate(self.tables)
            for cell in table.cells
            for place in cell.lines
        }
        places = [place for place, line in enumerate(self.lines) if line.text]
        runs = groupby(places, lambda place: rows.get(place, place))
        return "\n".join(" ".join(self.lines[place].text for place in run) for _, run in runs)

    @property
    def blocks(self) -> list[Block]:
        return [Block(tuple(lines)) for _, lines in groupby(self.lines, lambda line: line.block)]

    @property
    def cells(self) -> list[Cell]:
        """Of all its forms, with their stray ink."""
        return [cell for form in self.forms for cell in (*form.cells.values(), form.stray_ink) if cell]

    @property
    def has_a_persons_work(self) -> bool:
        return (
            self.edited
            or any(line.is_a_persons for line in self.lines)
            or any(cell.is_a_persons for cell in self.cells)
        )

    def with_lines(self, lines: Sequence[Line]) -> "Page":
        """Each takes the place of one line. The tables' cells follow their lines."""
        tables = [replace(table, cells=tuple(_following(cell, lines) for cell in table.cells)) for table in self.tables]
        return replace(self, lines=tuple(lines), tables=tuple(tables))

    def without_empty_lines(self) -> "Page":
        """As the outputs show it."""
        places = {old: new for new, old in enumerate(place for place, line in enumerate(self.lines) if line.text)}

        def moved(cell: TableCell) -> TableCell:
            return replace(cell, lines=tuple(places[place] for place in cell.lines if place in places))

        tables = tuple(replace(table, cells=tuple(map(moved, table.cells))) for table in self.tables)
        return replace(self, lines=tuple(self.lines[place] for place in places), tables=tables)

    def among_others(self) -> "Page":
        """A blank page of a document is reported."""
        return self if self.lines else replace(self, warnings=(*self.warnings, f"page {self.number} has no writing"))

    @property
    def parts(self) -> list[Block | Table]:
        """In reading order. A table stands where its first line does."""
        owners = {place: table for table in self.tables for cell in table.cells for place in cell.lines}
        parts: list[Block | Table] = []
        for (table, _), run in groupby(enumerate(self.lines), lambda entry: (owners.get(entry[0]), entry[1].block)):
            if table is None:
                parts.append(Block(tuple(line for _, line in run)))
            elif table not in parts:
                parts.append(table)
        return parts + [table for table in self.tables if table not in parts]


def _following(cell: TableCell, lines: Sequence[Line]) -> TableCell:
    own = [lines[place] for place in cell.lines]
    text = " ".join(line.text for line in own if line.text)
    return replace(cell, text=text, unsure=any(word.unsure for line in own for word in line.words))


def with_lines_numbered(pages: Iterable[Page]) -> tuple[Page, ...]:
    """Each character names its line, counted through all the pages."""
    numbers = count()
    return tuple(replace(page, lines=tuple(_numbered(line, next(numbers)) for line in page.lines)) for page in pages)


def _numbered(line: Line, number: int) -> Line:
    if all(character.line == number for word in line.words for character in word.characters):
        return line

    def renumbered(word: Word) -> Word:
        characters = (Character(old.text, old.confidence, old.unsure, number, old.box) for old in word.characters)
        return replace(word, characters=tuple(characters))

    return replace(line, words=tuple(map(renumbered, line.words)))
