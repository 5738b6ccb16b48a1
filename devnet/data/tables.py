"""Tables as spreadsheets save them: any Unicode encoding, any usual separator, a title above the header."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from devnet.base.errors import DevnetError, cause_of
from devnet.data.trees import Tree

SUFFIXES = (".csv", ".tsv", ".txt")
_PATH_COLUMNS = ("path", "filepath", "imagepath", "file", "filename", "image", "picture", "img")
_LABEL_COLUMNS = ("label", "text", "character", "class", "char", "letter")
_SEPARATORS = ",;\t|"
_HEADER_WITHIN_LINES = 30
_PIXEL_COLUMNS = 32 * 32


@dataclass(frozen=True)
class Table:
    """Rows of a label with either a picture's path or its 1,024 pixels."""

    tree: Tree
    file: str
    title: str
    separator: str
    header_line: int
    width: int
    label: int
    path: int | None
    pixels: list[int]
    split: int | None

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not empty, with its line number."""
        lines = islice(_lines(self.tree, self.file, self.title), self.header_line, None)
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        try:
            for row in reader:
                if any(cell.strip() for cell in row):
                    yield self.header_line + reader.line_num, row + [""] * (self.width - len(row))
        except csv.Error as error:
            raise DevnetError(f"{self.title}, line {self.header_line + reader.line_num}: {error}") from error


def open_table(tree: Tree, file: str, title: str) -> Table:
    for number, line in enumerate(islice(_lines(tree, file, title), _HEADER_WITHIN_LINES), 1):
        for separator in _SEPARATORS:
            cells = line.split(separator) if '"' not in line else next(csv.reader([line], delimiter=separator))
            names = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
            label, path = _first(names, _LABEL_COLUMNS), _first(names, _PATH_COLUMNS)
            pixels = [index for index, name in enumerate(names) if re.fullmatch(r"(pixel)?\d+", name)]
            if label is not None and (path is not None or len(pixels) == _PIXEL_COLUMNS):
                path = None if len(pixels) == _PIXEL_COLUMNS else path
                split = _first(names, ("split",))
                return Table(tree, file, title, separator, number, len(names), label, path, pixels, split)
    raise DevnetError(
        f"{title} has no header that devnet knows. It needs a column named one of {', '.join(_LABEL_COLUMNS)}; and "
        f"either one named {', '.join(_PATH_COLUMNS)}, or the 1,024 columns pixel_0000 to pixel_1023"
    )


def _first(names: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((names.index(name) for name in wanted if name in names), None)


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in head[:4]:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8-sig"


def _lines(tree: Tree, file: str, title: str) -> Iterator[str]:
    try:
        with tree.open(file) as stream:
            encoding = _encoding(stream.read(256))
            stream.seek(0)
            for line in io.TextIOWrapper(stream, encoding):
                yield line.strip("\x1a\ufeff")  # An old end-of-file mark, and a byte-order mark written twice.
    except UnicodeError as error:
        raise DevnetError(f"{title} is not Unicode text. Save it as CSV UTF-8") from error
    except OSError as error:
        raise DevnetError(f"cannot read {title}: {cause_of(error)}") from error
