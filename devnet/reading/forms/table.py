"""The table of forms: a workbook whose second sheet shows the doubtful cells, or a CSV file."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from devnet.base.errors import UsageError
from devnet.base.files import is_stream
from devnet.base.outputs import output, require_output
from devnet.reading.formats.spreadsheets import BYTE_ORDER_MARK, Doubt, Number, Workbook, csv_line
from devnet.reading.forms.rows import Row
from devnet.reading.forms.template import OTHER_INK, Field
from devnet.reading.results.pages import Cell

_MOST_EXACT_DIGITS = 15  # In a spreadsheet's number.


def require_table(path: Path, inputs: Iterable[Path] = ()) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv") and not is_stream(path):
        raise UsageError(f"{path} must end in .xlsx or .csv, or in / for a work folder")
    require_output(path, [".xlsx", ".csv"], inputs)


def write_table(rows: Iterable[Row], fields: list[Field], path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        require_table(path)
    with output(path) as stream:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(rows, fields, stream)
        else:
            write_csv(rows, fields, stream)


def _header(fields: list[Field]) -> list[str]:
    return ["file", "page", *(own.name for own in fields), "unsure"]


def _doubts_of(row: Row) -> str:
    return " ".join([*row.unsure, *([f"error: {row.error}"] if row.error else [])])


def write_csv(rows: Iterable[Row], fields: list[Field], stream: IO[bytes]) -> None:
    stream.write(BYTE_ORDER_MARK + csv_line(_header(fields)))
    for row in rows:
        values = row.values
        stream.write(
            csv_line([row.file, str(row.page), *(values.get(own.name, "") for own in fields), _doubts_of(row)])
        )


def _write_workbook(rows: Iterable[Row], fields: list[Field], stream: IO[bytes]) -> None:
    book = Workbook(stream)
    sheet = book.add_sheet("Forms", _header(fields))
    sheet.set_column(1, 1, 6)
    for number, row in enumerate(rows, 1):
        of_the_row = "error" if row.error else "sure"
        book.put(sheet, number, 0, row.file, of_the_row)
        book.put(sheet, number, 1, Number(row.page), of_the_row)
        values = [_value_of(own, row.cells.get(own.name)) for own in fields]
        names = [own.name for own in fields]
        for column, (name, value) in enumerate(zip([*names, OTHER_INK], [*values, _doubts_of(row)], strict=True), 2):
            cell = row.cells.get(name)
            book.put(sheet, number, column, value, "unsure" if cell and cell.unsure else "sure" if cell else of_the_row)
            if cell and cell.unsure:
                book.note_doubt(
                    sheet, number, column, Doubt(row.file, name, cell.value, cell.alternatives, cell.picture)
                )
    book.close("field")


def _value_of(own: Field, cell: Cell | None) -> str | Number:
    text = cell.value if cell else ""
    is_an_amount = (
        own.type == "amount" and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) and len(text) <= _MOST_EXACT_DIGITS
    )
    return Number(float(text)) if is_an_amount else text
