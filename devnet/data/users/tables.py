"""The rows of a table, however it was saved: any Unicode encoding and usual separator, a spreadsheet, or JSON lines."""

import csv
import io
import json
import re
from collections.abc import Iterator
from itertools import islice

from devnet.base.errors import DevnetError, cause_of
from devnet.base.text import STRAY_MARKS, text_stream, unquoted
from devnet.base.trees import READ_ERRORS, Tree, read_member

SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (".csv", ".tsv", ".jsonl", *SPREADSHEETS)  # Always meant as tables.
MAYBE_SUFFIXES = (".txt", ".lst", ".list", ".json")  # Tables only if they name pictures.
SPACE = " "
_SEPARATORS = "\t,;|"
_SNIFFED_LINES = 200
_PICTURE_FIRST = re.compile(
    r'\s*([^\t,;|"]+?\.(?:png|jpe?g|tiff?|bmp|gif|webp|avif|heic|p[bgpn]m)) +(?![ \t,;|])(.*)', re.I
)
Row = tuple[int, list[str]]  # A line's number, and its cells.


def sheets_of(tree: Tree, file: str, title: str) -> dict[str, Iterator[Row]]:
    """The rows that are not empty, with any title and header. Only a workbook can have more than one sheet."""
    if file.lower().endswith(SPREADSHEETS):
        sheets = _spreadsheet_rows(tree, file, title) or {"": iter([])}
    else:
        sheets = {"": (_json_rows if file.lower().endswith((".jsonl", ".json")) else _text_rows)(tree, file, title)}
    return {name: (row for row in rows if any(cell.strip() for cell in row[1])) for name, rows in sheets.items()}


def rows_of(tree: Tree, file: str, title: str) -> Iterator[Row]:
    """Of the first sheet."""
    return next(iter(sheets_of(tree, file, title).values()))


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _spreadsheet_rows(tree: Tree, file: str, title: str) -> dict[str, Iterator[Row]]:
    from python_calamine import CalamineWorkbook

    content = read_member(tree, file)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Its Rust panics are not Exceptions.
        raise DevnetError(f"cannot read {title}: {cause_of(error)}") from error
    return {name: enumerate((list(map(_cell, row)) for row in rows), 1) for name, rows in sheets.items() if rows}


def _json_rows(tree: Tree, file: str, title: str) -> Iterator[Row]:
    """Objects, one a line or in a list; or one object from pictures to labels."""
    lines = list(lines_of(tree, file, title))
    records = []
    number = 1
    try:
        if file.lower().endswith(".json"):
            whole = json.loads("".join(lines))
            if isinstance(whole, dict):
                whole = [{"path": key, "label": value} for key, value in whole.items()]
            records = list(enumerate(whole if isinstance(whole, list) else [whole], 1))
        else:
            for number, line in enumerate(lines, 1):
                records += [(number, json.loads(line))] if line.strip() else []
    except (ValueError, RecursionError) as error:
        raise DevnetError(f"{title}, line {getattr(error, 'lineno', 1) + number - 1}: this is not JSON") from error
    if odd := [number for number, record in records if not isinstance(record, dict)]:
        raise DevnetError(f"{title}, line {odd[0]}: expected an object with a picture's path and its label")
    header = list(dict.fromkeys(key for _, record in records for key in record))
    yield 0, header
    yield from ((number, [_cell(record.get(key)) for key in header]) for number, record in records)


def _separator_of(lines: list[str]) -> str:
    if sum(bool(_PICTURE_FIRST.match(line)) for line in lines) > len(lines) / 2:
        return SPACE

    # The one that most lines have. Among equals, the one that comes first in them: the others are inside the text.
    def rank(separator: str) -> tuple[int, int]:
        places = [line.index(separator) for line in lines if separator in line]
        return len(places), -sum(places)

    best = max(_SEPARATORS, key=rank)
    if rank("\t")[0] == rank(best)[0] > 0:
        return "\t"
    return best if rank(best)[0] >= len(lines) / 3 else SPACE


def _text_rows(tree: Tree, file: str, title: str) -> Iterator[Row]:
    separator = _separator_of([line for line in islice(lines_of(tree, file, title), _SNIFFED_LINES) if line.strip()])
    lines = lines_of(tree, file, title)
    if separator in (SPACE, "\t"):  # Most programs write these without quoting, so a lone quotation mark is text.
        for number, line in enumerate(lines, 1) if separator == SPACE else _whole_rows(lines):
            if separator == SPACE:
                cells = list(match.groups()) if (match := _PICTURE_FIRST.match(line)) else line.split(None, 1)
            else:
                cells = line.rstrip("\n").split("\t")
            yield number, [unquoted(cell) for cell in cells]
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            if any(re.search(rf"\n.*{re.escape(separator)}", cell) for cell in row):
                raise DevnetError(
                    f"{title}, line {start}: a quotation mark is never closed, and swallows the next rows"
                )
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise DevnetError(f"{title}, line {start}: {error}; is a quotation mark never closed?") from error


def _whole_rows(lines: Iterator[str]) -> Iterator[tuple[int, str]]:
    """Lines of tab-separated cells. A spreadsheet quotes a cell that holds a line break, and that is joined again."""
    start = 0
    row = ""
    for number, line in enumerate(lines, 1):
        last_cell = row.rpartition("\t")[2]
        first_cell = line.partition("\t")[0]
        is_open = last_cell.startswith('"') and last_cell.count('"') % 2
        if is_open and ("\t" not in line or first_cell.count('"') % 2):
            row += line
            continue
        if row:
            yield start, row
        start = number
        row = line
    yield start, row


def lines_of(tree: Tree, file: str, title: str) -> Iterator[str]:
    try:
        with tree.open(file) as stream:
            for line in text_stream(stream):
                yield line.strip(STRAY_MARKS)
    except UnicodeError as error:
        raise DevnetError(f"{title} is not Unicode text. Save it as CSV UTF-8") from error
    except READ_ERRORS as error:
        raise DevnetError(f"cannot read {title}: {cause_of(error)}") from error
