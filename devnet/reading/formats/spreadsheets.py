"""CSV files and workbooks in which users' text stays text, and doubtful cells are coloured and shown."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from typing import IO, Any, NamedTuple

import numpy as np
from PIL import Image

BYTE_ORDER_MARK = "\ufeff".encode()  # Without it, Excel garbles Devanagari in a CSV file.
_PICTURE_SIZE = (520, 90)  # Pixels.
_COLOURS = {"sure": {}, "unsure": {"bg_color": "#FFE08A"}, "error": {"bg_color": "#F6B8B0"}}
_TEXT = "@"  # This format keeps a cell text when a person corrects it, so that a leading zero stays.


def csv_line(texts: Iterable[str]) -> bytes:
    """An apostrophe keeps a spreadsheet from running a text as a formula. A dash or a negative number is none."""

    def safe(text: str) -> str:
        could_run = text.lstrip(" ")[:1] in tuple("=+-@\t\r") and not re.fullmatch(r"-+|-\d+(\.\d+)?", text)
        return f"'{text}" if could_run else text

    line = io.StringIO()
    csv.writer(line).writerow(map(safe, texts))
    return line.getvalue().encode(errors="backslashreplace")


class Number(NamedTuple):
    value: float
    shown_as: str = "General"


class Doubt(NamedTuple):
    file: str
    name: str  # Of the field or the column.
    reading: str
    alternatives: Sequence[str]
    picture: np.ndarray | None


class Workbook:
    def __init__(self, stream: IO[bytes]) -> None:
        import xlsxwriter

        self._book = xlsxwriter.Workbook(stream, {"in_memory": True})
        self._book.set_properties({"created": datetime(2000, 1, 1)})  # So that one table always gives the same bytes.
        self._style = cache(lambda **settings: self._book.add_format(settings))
        self._doubts: list[tuple[str, str, Doubt]] = []

    def add_sheet(self, name: str, header: Sequence[str] = ()) -> Any:
        sheet = self._book.add_worksheet(name)
        if header:
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(header) - 1, 22)
        for column, title in enumerate(header):
            sheet.write_string(0, column, title, self._style(bold=True))
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: str | Number, state: str = "sure") -> None:
        if isinstance(value, Number):
            sheet.write_number(row, column, value.value, self._style(num_format=value.shown_as, **_COLOURS[state]))
        elif value:
            sheet.write_string(row, column, _storable(value), self._style(num_format=_TEXT, **_COLOURS[state]))
        else:
            sheet.write_blank(row, column, None, self._style(num_format=_TEXT, **_COLOURS[state]))

    def note_doubt(self, sheet: Any, row: int, column: int, doubt: Doubt) -> None:
        from xlsxwriter.utility import xl_rowcol_to_cell

        self._doubts.append((sheet.name, xl_rowcol_to_cell(row, column), doubt))

    def close(self, name_of_names: str) -> None:
        """Its last sheet lists the doubtful cells, each with its picture and a link to it."""
        from xlsxwriter.utility import quote_sheetname

        sheet = self.add_sheet("Check", ["cell", "file", name_of_names, "picture", "reading", "alternatives"])
        sheet.set_column_pixels(3, 3, _PICTURE_SIZE[0] + 10)
        sheet.set_column(5, 5, 60)
        centred = self._style(valign="vcenter", font_size=14, num_format=_TEXT)
        has_several = len({name for name, _, _ in self._doubts}) > 1
        for row, (sheet_name, place, doubt) in enumerate(self._doubts, 1):
            sheet.write_url(
                row,
                0,
                f"internal:{quote_sheetname(sheet_name)}!{place}",
                string=f"{sheet_name}: {place}" if has_several else place,
            )
            texts = {1: doubt.file, 2: doubt.name, 4: doubt.reading, 5: "   ".join(doubt.alternatives)}
            for column, text in texts.items():
                sheet.write_string(row, column, _storable(text), centred)
            _show(sheet, row, doubt.picture)
        self._book.close()


def _storable(text: str) -> str:
    """A file's name need not be Unicode."""
    return text.encode(errors="backslashreplace").decode()


def _show(sheet: Any, row: int, picture: np.ndarray | None) -> None:
    sheet.set_row_pixels(row, _PICTURE_SIZE[1] + 6)
    if picture is None:
        return
    image = Image.fromarray(picture)
    image.thumbnail(_PICTURE_SIZE)
    jpeg = io.BytesIO()
    image.save(jpeg, "JPEG", quality=80, dpi=(96, 96))
    sheet.insert_image(row, 3, "cell.jpg", {"image_data": jpeg, "x_offset": 3, "y_offset": 3, "object_position": 1})
