"""The table: a workbook whose second sheet shows the doubtful cells, or a CSV file."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

from PIL import Image

from devnet.base.errors import UsageError
from devnet.base.files import is_stream
from devnet.base.outputs import output, require_output
from devnet.reading.forms.rows import Row
from devnet.reading.forms.template import Field

_PICTURE_SIZE = (520, 90)  # Pixels.
_MOST_EXACT_DIGITS = 15  # In a spreadsheet's number.


def require_table(path: Path, inputs: Iterable[Path] = ()) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv") and not is_stream(path):
        raise UsageError(f"{path} must end in .xlsx or .csv")
    require_output(path, [".xlsx", ".csv"], inputs)


def write_table(rows: Iterable[Row], fields: list[Field], path: Path) -> None:
    """People correct a table by hand, so an earlier one that has changed is moved aside."""
    require_table(path)
    with output(path, may_replace=False) as stream:
        (_write_workbook if path.suffix.lower() == ".xlsx" else write_csv)(rows, fields, stream)


def _texts(row: Row, fields: list[Field]) -> list[str]:
    doubts = " ".join([*row.unsure, *([f"error: {row.error}"] if row.error else [])])
    texts = [row.file, str(row.page), *(row.values.get(each.name, "") for each in fields), doubts]
    return [each.encode(errors="backslashreplace").decode() for each in texts]  # A file's name need not be Unicode.


def _header(fields: list[Field]) -> list[str]:
    return ["file", "page", *(each.name for each in fields), "unsure"]


def write_csv(rows: Iterable[Row], fields: list[Field], stream: IO[bytes]) -> None:
    def put(texts: list[str]) -> None:
        # An apostrophe keeps a spreadsheet from running the text as a formula.
        csv.writer(line := io.StringIO()).writerow(
            f"'{each}" if each.lstrip(" ")[:1] in tuple("=+-@\t\r") else each for each in texts
        )
        stream.write(line.getvalue().encode())

    stream.write("\ufeff".encode())  # Without the byte-order mark, Excel garbles Devanagari.
    put(_header(fields))
    for row in rows:
        put(_texts(row, fields))


def _write_workbook(rows: Iterable[Row], fields: list[Field], stream: IO[bytes]) -> None:
    import xlsxwriter

    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    table, check = book.add_worksheet("Forms"), book.add_worksheet("Check")
    colours = {"sure": {}, "unsure": {"bg_color": "#FFE08A"}, "error": {"bg_color": "#F6B8B0"}}
    # The format "@" keeps a cell text when a person corrects it, so that a leading zero stays.
    styles = {
        (name, kind): book.add_format(colour | {"num_format": kind})
        for name, colour in colours.items()
        for kind in ("@", "General")
    }
    bold, centred, checks = (
        book.add_format({"bold": True}),
        book.add_format({"valign": "vcenter", "font_size": 14, "num_format": "@"}),
        0,
    )
    for sheet, header in (
        (table, _header(fields)),
        (check, ["cell", "file", "field", "picture", "reading", "alternatives"]),
    ):
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(header) - 1, 22)
        for column, name in enumerate(header):
            sheet.write_string(0, column, name, bold)
    table.set_column(1, 1, 6)
    check.set_column_pixels(3, 3, _PICTURE_SIZE[0] + 10)
    check.set_column(5, 5, 60)
    for number, row in enumerate(rows, 1):
        for column, (text, own) in enumerate(
            zip(texts := _texts(row, fields), [None, None, *fields, None], strict=True)
        ):
            cell = row.cells.get(own.name) if own else None
            state = "unsure" if cell and cell.unsure else "error" if row.error and not cell else "sure"
            is_amount = own and own.type == "amount" and text.isascii() and text.replace(".", "", 1).isdigit()
            if column == 1 or (is_amount and len(text) <= _MOST_EXACT_DIGITS):
                table.write_number(number, column, float(text), styles[state, "General"])
            else:
                (table.write_string if text else table.write_blank)(number, column, text, styles[state, "@"])
            if own and cell and cell.unsure:
                checks += 1
                place = xlsxwriter.utility.xl_rowcol_to_cell(number, column)
                for at, words in (
                    (0, place),
                    (1, texts[0]),
                    (2, own.name),
                    (4, text),
                    (5, "   ".join(cell.alternatives)),
                ):
                    check.write_string(checks, at, words, centred)
                check.write_url(checks, 0, f"internal:Forms!{place}", string=place)
                _show(check, checks, cell.picture)
    book.close()


def _show(sheet: Any, row: int, picture: Any) -> None:
    sheet.set_row_pixels(row, _PICTURE_SIZE[1] + 6)
    if picture is not None:
        (image := Image.fromarray(picture)).thumbnail(_PICTURE_SIZE)
        image.save(jpeg := io.BytesIO(), "JPEG", quality=80, dpi=(96, 96))
        sheet.insert_image(row, 3, "cell.jpg", {"image_data": jpeg, "x_offset": 3, "y_offset": 3, "object_position": 1})
