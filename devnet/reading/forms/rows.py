"""Join the pages that were read into rows, one for each filled form. Where the pairing is not sure, the row says so."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from devnet.reading.forms.template import OTHER_INK, Field
from devnet.reading.results.pages import Cell, FormPage, Page

BLANK_PAGE = "this page is blank, so it is not the form"
_UNPAIRED = "the pages around it are out of order, so its pages may be of different forms"


@dataclass(frozen=True)
class Row:
    """One filled form. `file` and `page` say where it starts."""

    file: str
    page: int
    cells: dict[str, Cell] = field(default_factory=dict)
    error: str | None = None  # Why it, or a page of it, was not read.

    @property
    def values(self) -> dict[str, str]:
        return {name: cell.value for name, cell in self.cells.items() if name != OTHER_INK}

    @property
    def unsure(self) -> list[str]:
        return [name for name, cell in self.cells.items() if cell.unsure]


class Part(NamedTuple):
    """One page of a form, where it was found."""

    source: int
    file: str
    page: int
    form: FormPage | None  # None for a blank page.


def parts_of(source: int, file: str, page: Page) -> list[Part]:
    forms = [FormPage(0, {}, page.error)] if page.error else page.forms
    return [Part(source, file, page.number, form) for form in forms] or [Part(source, file, page.number, None)]


class _Piece(NamedTuple):
    source: int
    file: str
    page: int
    form: FormPage


_Group = list[_Piece]


def rows_of(parts: Iterable[Part], fields: list[Field]) -> list[Row]:
    wanted = {own.page for own in fields}
    pieces = list(_without_blank_backs(parts))
    pieces_in = Counter(piece.source for piece in pieces)
    groups = _grouped(pieces, wanted)
    lacking = [wanted - {piece.form.number for piece in group} if group[0].form.number else set() for group in groups]
    rows = []
    for index, group in enumerate(groups):
        is_a_file = len({piece.source for piece in group}) == 1 and pieces_in[group[0].source] == len(group)
        is_doubtful = len(group) > 1 and not is_a_file and _may_be_mispaired(index, lacking, min(wanted))
        rows.append(_row(group, fields, lacking[index], is_doubtful))
    return rows


def _without_blank_backs(parts: Iterable[Part]) -> Iterator[_Piece]:
    """A blank page that follows no other cannot be a back."""
    has_a_front = False
    for part in parts:
        if part.form or not has_a_front:
            yield _Piece(*part[:3], part.form or FormPage(0, {}, BLANK_PAGE))
        has_a_front = part.form is not None


def _grouped(pieces: list[_Piece], wanted: set[int]) -> list[_Group]:
    """A file that has each page once is one form. Elsewhere, a page that comes again starts the next form."""
    groups: list[_Group] = []
    is_open = False
    for _, of_one_file in groupby(pieces, lambda piece: piece.source):
        own = list(of_one_file)
        numbers = [piece.form.number for piece in own]
        if all(numbers) and len(set(numbers)) == len(numbers) > 1 and wanted <= set(numbers):
            groups.append(own)
            is_open = False
            continue
        for piece in own:
            if not (is_open and piece.form.number > groups[-1][-1].form.number):
                groups.append([])
            groups[-1].append(piece)
            is_open = piece.form.number > 0
    return groups


def _may_be_mispaired(index: int, lacking: list[set[int]], first_page: int) -> bool:
    """It lies beside a form that lacks a page, or after one that lacks its start and before one that lacks more."""
    before = next(filter(None, reversed(lacking[:index])), set())
    is_shifted = first_page in before and any(lacking[index + 1 :])
    return is_shifted or any(lacking[max(index - 1, 0) : index + 2])


def _row(group: _Group, fields: list[Field], lacking: set[int], is_doubtful: bool) -> Row:
    first = group[0]
    found: dict[str, Cell] = {}
    for piece in group:
        doubts = is_doubtful and piece is not first
        found |= {
            name: replace(cell, unsure=True) if doubts and not cell.checked else cell
            for name, cell in piece.form.cells.items()
        }
    cells = {own.name: found[own.name] for own in fields if own.name in found}
    stray_ink = [piece.form.stray_ink for piece in group if piece.form.stray_ink and piece.form.stray_ink.unsure]
    if stray_ink:
        cells[OTHER_INK] = stray_ink[0]
    errors = [piece.form.error for piece in group if piece.form.error]
    errors += [f"page {number} of the form is missing" for number in sorted(lacking)]
    errors += [_UNPAIRED] if is_doubtful else []
    return Row(first.file, first.page, cells, "; ".join(errors) or None)
