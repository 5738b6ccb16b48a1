"""Users' text files, as editors and spreadsheets save them."""

import io
import json
import re
from pathlib import Path
from typing import IO, Any

from devnet.base.errors import DevnetError
from devnet.base.files import read_bytes
from devnet.base.script.spelling import clean_text

STRAY_MARKS = "\x1a\ufeff"  # An old end-of-file mark, and a byte-order mark that was written twice.
_NEXT_VALUE = re.compile(r"\S")


def text_stream(stream: IO[bytes]) -> io.TextIOWrapper:
    """UTF-8, or UTF-16 or UTF-32 with a byte-order mark. The stream must be able to seek."""
    encoding = json.detect_encoding(stream.read(4))
    stream.seek(0)
    return io.TextIOWrapper(stream, encoding)


def decoded(content: bytes, name: object) -> str:
    try:
        text = text_stream(io.BytesIO(content)).read()
    except UnicodeError as error:
        raise DevnetError(f"{name} is not Unicode text: save it as UTF-8") from error
    return text.strip(STRAY_MARKS)


def read_text(path: Path) -> str:
    return decoded(read_bytes(path), path)


def entries_in(path: Path, most: int | None = None) -> list[str]:
    """A list with an entry on each line. A spreadsheet quotes some entries, and may add empty columns."""
    text = read_text(path)
    if re.search("[\0-\x08\x0e-\x19]", text):
        raise DevnetError(f"{path} is not plain text: save it as UTF-8")
    lines = [line for line in text.splitlines() if line.strip(",;\t ")]
    if most and len(lines) > most:
        raise DevnetError(f"{path} has {len(lines):,} entries, and the limit is {most:,}")
    entries = [unquoted(line.rstrip(",;\t ")).strip() for line in lines]
    return [entry for entry in entries if clean_text(entry)]


def unquoted(cell: str) -> str:
    quoted = re.fullmatch(r'\s*"((?:[^"]|"")*)"\s*', cell)
    return quoted[1].replace('""', '"') if quoted else cell


def json_values(text: str) -> list[Any]:
    """In a list, on a line each, or laid out in any other way."""
    values = []
    place = 0
    while start := _NEXT_VALUE.search(text, place):
        value, place = json.JSONDecoder().raw_decode(text, start.start())
        values += value if isinstance(value, list) else [value]
    return values
