"""A document's tables as a CSV file or a workbook. A table that goes on from one page to the next is joined."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import takewhile
from typing import IO, NamedTuple

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, in_digits
from devnet.reading.formats import Sheet
from devnet.reading.formats.spreadsheets import BYTE_ORDER_MARK, Doubt, Number, Workbook, csv_line
from devnet.reading.results.cell_pictures import picture_in
from devnet.reading.results.pages import Page, Table, TableCell
from devnet.reading.stages.results import Line

_SAME_COLUMNS = 0.07  # Of a table's width, by which a border may lie elsewhere on the next page.
_SAME_HEAD = 0.6  # How alike two readings of one head must be.
_MOST_DIGITS = 9  # A longer row of them is a phone number or an account's.
_NUMBER = re.compile(r"-?(0|[1-9]\d*|[1-9]\d{0,2}(,\d{2,3})+)(\.\d+)?")
_IN_DEVANAGARI = "[$-4000439]"  # A number's format that shows it in these digits.


class _Placed(NamedTuple):
    cell: TableCell  # Its row counts through the joined table.
    doubt: Doubt | None


@dataclass
class _Joined:
    first: Table
    last: Table
    rows: int = 0
    cells: list[_Placed] = field(default_factory=list)


@dataclass
class _Contents:
    tables: list[_Joined] = field(default_factory=list)
    text: list[tuple[Sheet, Line]] = field(default_factory=list)  # What is in no table.


def _contents_of(sheets: Iterable[Sheet]) -> _Contents:
    contents = _Contents()
    may_go_on = False
    for sheet in sheets:
        for place, table in enumerate(sheet.page.tables):
            goes_on = may_go_on and place == 0 and _goes_on(contents.tables[-1], table)
            if not goes_on:
                contents.tables.append(_Joined(table, table))
            _add(contents.tables[-1], table, sheet, _repeated_rows(contents.tables[-1].first, table) if goes_on else 0)
        may_go_on = bool(sheet.page.tables) or (may_go_on and not sheet.page.lines)
        in_tables = {place for table in sheet.page.tables for cell in table.cells for place in cell.lines}
        bare = sheet._replace(picture=None)
        contents.text += [(bare, line) for place, line in enumerate(sheet.page.lines) if place not in in_tables]
    if not contents.tables:
        raise DevnetError("no table was found, so nothing was written")
    return contents


def _goes_on(joined: _Joined, table: Table) -> bool:
    if table.columns != joined.last.columns:
        return False
    if _repeated_rows(joined.first, table):
        return True
    shifts = np.abs(_column_shares(table) - _column_shares(joined.last))
    return not _has_a_head(table) and shifts.max() < _SAME_COLUMNS


def _column_shares(table: Table) -> np.ndarray:
    if not table.corners:
        return np.linspace(0, 1, table.columns + 1)
    widths = np.linalg.norm(np.diff(table.corners, axis=1), axis=2).mean(axis=0)
    return np.append(0, widths.cumsum()) / max(widths.sum(), 1)


def _texts_in(table: Table, row: int) -> list[str]:
    return [cell.text for cell in table.cells if cell.row == row]


def _has_a_head(table: Table) -> bool:
    """Its first row has no number, where the rows below have some."""
    has_numbers = [any(map(_NUMBER.fullmatch, _texts_in(table, row))) for row in range(table.rows)]
    return not has_numbers[0] and sum(has_numbers) > table.rows / 2


def _repeated_rows(first: Table, table: Table) -> int:
    """A head has no numbers, or else it could be an entry that is like another. Its years must be the same."""

    def is_repeated(row: int) -> bool:
        old = _texts_in(first, row)
        new = _texts_in(table, row)
        has_its_numbers = list(filter(_NUMBER.fullmatch, old)) == list(filter(_NUMBER.fullmatch, new))
        least = _SAME_HEAD if row == 0 else (1 + _SAME_HEAD) / 2
        likeness = SequenceMatcher(None, "|".join(old), "|".join(new), autojunk=False).ratio()
        is_a_head = row == 0 or any(
            cell.row < row and (cell.row_span > 1 or cell.column_span > 1) for cell in first.cells
        )
        return (
            is_a_head
            and any(new)
            and likeness > least
            and (has_its_numbers or likeness > 0.85)
            and not _are_mostly_numbers(old, new)
        )

    return len(list(takewhile(is_repeated, range(min(first.rows, table.rows, 3)))))


def _are_mostly_numbers(old: list[str], new: list[str]) -> bool:
    return old != new and any(_NUMBER.fullmatch(text) for text in old[:1] + new[:1])


def _add(joined: _Joined, table: Table, sheet: Sheet, skipped_rows: int) -> None:
    heads = {cell.column: cell.text for cell in joined.first.cells if cell.row == 0}
    for cell in (cell for cell in table.cells if cell.row >= skipped_rows):
        doubt = None
        if cell.unsure:
            picture = picture_in(table.outline_of(cell), sheet.picture) if sheet.picture else None
            doubt = Doubt(sheet.source, heads.get(cell.column, ""), cell.text, _alternatives(cell, sheet.page), picture)
        joined.cells.append(_Placed(replace(cell, row=joined.rows + cell.row - skipped_rows), doubt))
    joined.rows += table.rows - skipped_rows
    joined.last = table


def _alternatives(cell: TableCell, page: Page) -> list[str]:
    return [
        other.text
        for place in cell.lines
        for word in page.lines[place].words
        if word.unsure
        for other in word.alternatives
    ]


def write_csv(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    contents = _contents_of(sheets)
    stream.write(BYTE_ORDER_MARK)
    for number, joined in enumerate(contents.tables):
        rows = [[""] * joined.first.columns for _ in range(joined.rows)]
        for cell, _ in joined.cells:
            rows[cell.row][cell.column] = cell.text
        stream.write(b"".join(map(csv_line, [[], *rows] if number else rows)))
    if contents.text:
        say(f"Left out {len(contents.text):,} line(s) around the table, such as '{contents.text[0][1].text}'")
    if unsure := sum(placed.cell.unsure for joined in contents.tables for placed in joined.cells):
        say(f"Unsure of {unsure:,} cell(s). A workbook, or `devnet edit`, says which")


def write_workbook(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    contents = _contents_of(sheets)
    book = Workbook(stream)
    for number, joined in enumerate(contents.tables, 1):
        _add_table(book, joined, f"Table {number}")
    if contents.text:
        text = book.add_sheet("Text", ["file", "page", "text"])
        text.set_column(2, 2, 80)
        for row, (sheet, line) in enumerate(contents.text, 1):
            book.put(text, row, 0, sheet.source)
            book.put(text, row, 1, Number(sheet.page.number))
            book.put(text, row, 2, line.text, "unsure" if any(word.unsure for word in line.words) else "sure")
    book.close("column")


def _add_table(book: Workbook, joined: _Joined, name: str) -> None:
    sheet = book.add_sheet(name)
    for column in range(joined.first.columns):
        lengths = [len(cell.text) for cell, _ in joined.cells if cell.column == column and cell.column_span == 1]
        sheet.set_column(column, column, min(max([4, *lengths]) + 3, 50))
    for cell, doubt in joined.cells:
        if (cell.row_span, cell.column_span) != (1, 1):
            sheet.merge_range(
                cell.row, cell.column, cell.row + cell.row_span - 1, cell.column + cell.column_span - 1, ""
            )
        book.put(sheet, cell.row, cell.column, as_a_number(cell.text) or cell.text, "unsure" if doubt else "sure")
        if doubt:
            book.note_doubt(sheet, cell.row, cell.column, doubt)


def as_a_number(text: str) -> Number | None:
    """With a format that shows it just as it was written."""
    plain = in_digits(text, LATIN_DIGITS)
    whole, _, decimals = plain.removeprefix("-").partition(".")
    is_a_number = plain.isascii() and _NUMBER.fullmatch(plain) and text in (plain, in_digits(text, DIGITS))
    if not is_a_number or len(whole + decimals) > (15 if "," in whole or decimals else _MOST_DIGITS):
        return None
    shown_as = (
        (re.sub(r"\d", "#", whole[:-1]).replace(",", "\\,") if "," in whole else "")
        + "0"
        + re.sub(r"\d", "0", f".{decimals}" if decimals else "")
    )
    if text != plain:
        shown_as = _IN_DEVANAGARI + shown_as
    return Number(float(plain.replace(",", "")), "General" if shown_as == "0" else shown_as)
