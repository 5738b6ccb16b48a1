"""The result tree from its JSON, as any release wrote it and as a script may have changed it.

A wrong value raises `KeyError`, `TypeError` or `ValueError`, and the caller names the file.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace
from itertools import count
from typing import Any

from devnet.reading.results.corrections import settled, with_text
from devnet.reading.results.pages import Cell, FormPage, Page, Table, TableCell, with_lines_numbered
from devnet.reading.results.to_json import Json
from devnet.reading.stages.results import Alternative, Box, Character, Line, Points, Word, box_around_boxes, corners_of

_OF_A_LINE = {"text", "box", "outline", "baseline", "words", "block", "checked", "edited"}
_OF_A_PAGE = {"text", "blocks", *(entry.name for entry in fields(Page))}


def pages_from(stored: Json) -> tuple[Page, ...]:
    by_line = defaultdict(list)
    for character in map(_character, stored.get("characters", ())):
        by_line[character.line].append(character)
    stored_pages = stored["pages"] if "pages" in stored else [_page_of_rows(stored, by_line)]
    characters_of_lines = (by_line[number] for number in count())
    return with_lines_numbered(page_from(page, characters_of_lines) for page in stored_pages)


def page_from(stored: Json, characters_of_lines: Iterator[list[Character]] | None = None) -> Page:
    lines = [line_from(line, next(characters_of_lines) if characters_of_lines else []) for line in stored["lines"]]
    place = stored.get("place")
    page = Page(
        number=int(stored["number"]),
        width=int(stored["width"]),
        height=int(stored["height"]),
        angle=float(stored["angle"]),
        lines=(),
        warnings=tuple(map(text_from, stored["warnings"])),
        error=stored["error"] and text_from(stored["error"]),
        tables=tuple(_table(table, len(lines)) for table in stored.get("tables", ())),
        forms=tuple(map(_form, stored.get("forms", ()))),
        edited=_flag(stored, "edited"),
        removed=_flag(stored, "removed"),
        place=(text_from(place[0]), float(place[1])) if place else None,
        extras={name: value for name, value in stored.items() if name not in _OF_A_PAGE},
    )
    return page.with_lines(lines)


def text_from(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{value!r} stands where a text belongs")
    return value


def _flag(stored: Json, name: str) -> bool:
    value = stored.get(name) or False
    if value not in (True, False):
        raise TypeError(f'"{name}" must be true or false, not {value!r}')
    return bool(value)


def _box(values: Any) -> Box:
    x, y, width, height = map(int, values)
    return x, y, width, height


def points_from(values: Any) -> Points:
    return tuple((int(x), int(y)) for x, y in values)


def _character(stored: Json) -> Character:
    text = text_from(stored["text"])
    return Character(
        text, float(stored["confidence"]), bool(stored["unsure"]), int(stored["line"]), _box(stored["box"])
    )


def _word(stored: Json, waiting: list[Character]) -> Word:
    """It takes its own characters from the start of `waiting`."""
    text = text_from(stored["text"])
    characters = list(map(_character, stored.get("characters", ())))
    place = 0
    while waiting and (found := text.find(waiting[0].text, place)) >= 0:
        characters.append(waiting.pop(0))
        place = found + len(characters[-1].text)
    others = stored.get("alternatives", ())
    alternatives = tuple(Alternative(text_from(other["text"]), float(other["confidence"])) for other in others)
    return Word(
        text, float(stored["confidence"]), bool(stored["unsure"]), _box(stored["box"]), tuple(characters), alternatives
    )


def line_from(stored: Json, characters: list[Character]) -> Line:
    text = text_from(stored["text"])
    line = Line(
        text=text,
        box=_box(stored["box"]),
        outline=points_from(stored["outline"]),
        baseline=points_from(stored["baseline"]),
        words=tuple(_word(word, characters) for word in stored.get("words", ())),
        block=int(stored.get("block", 0)),
        checked=_flag(stored, "checked"),
        edited=_flag(stored, "edited"),
        extras={name: value for name, value in stored.items() if name not in _OF_A_LINE},
    )
    if not (line.outline and line.baseline):
        raise ValueError(f"the line '{text}' lacks its outline or its baseline")
    if text != " ".join(word.text for word in line.words):
        line = replace(with_text(line, text), edited=True)
    return settled(line)


def _table(stored: Json, line_count: int) -> Table:
    cells = []
    for cell in stored["cells"]:
        row, column, row_span, column_span = (int(cell[name]) for name in ("row", "column", "row_span", "column_span"))
        lines = tuple(map(int, cell["lines"]))
        is_inside = (
            0 <= row < row + row_span <= stored["rows"] and 0 <= column < column + column_span <= stored["columns"]
        )
        if not is_inside or not all(0 <= place < line_count for place in lines):
            raise ValueError(f"the cell in row {row} and column {column} is outside its table, or names a missing line")
        cells.append(TableCell(row, column, row_span, column_span, _box(cell["box"]), lines))
    corners = tuple(map(points_from, stored.get("corners", ())))
    return Table(_box(stored["box"]), int(stored["rows"]), int(stored["columns"]), tuple(cells), corners)


def _cell(stored: Json) -> Cell:
    return Cell(
        value=text_from(stored["value"]),
        confidence=float(stored["confidence"]),
        unsure=bool(stored["unsure"]) and not _flag(stored, "checked"),
        alternatives=tuple(map(text_from, stored.get("alternatives", ()))),
        outline=points_from(stored["outline"]),
        written=_written(stored),
        checked=_flag(stored, "checked"),
        edited=_flag(stored, "edited"),
    )


def _written(stored: Json) -> str:
    """After a script has changed the value, a text is its own spelling, and a number's is not known."""
    written = text_from(stored.get("written", ""))
    value = text_from(stored["value"])
    if not written or stored.get("written_for") == value:
        return written
    return "" if any(map(str.isdigit, value)) else value


def _form(stored: Json) -> FormPage:
    cells = {text_from(name): _cell(cell) for name, cell in stored["cells"].items()}
    stray_ink = _cell(stored["stray_ink"]) if stored.get("stray_ink") else None
    return FormPage(int(stored["number"]), cells, stored["error"] and text_from(stored["error"]), stray_ink)


def _page_of_rows(stored: Json, by_line: dict[int, list[Character]]) -> Json:
    """The first release read rows of characters, and stored only their text and the characters."""
    lines: list[Json] = []
    for number, text in enumerate(stored["text"].split("\n") if stored["text"] else []):
        characters = by_line[number]
        box = box_around_boxes([character.box for character in characters] or [(0, 0, 0, 0)])
        word = {
            "text": text,
            "confidence": min((character.confidence for character in characters), default=0),
            "unsure": any(character.unsure for character in characters),
            "box": box,
        }
        outline = corners_of(box)
        lines.append({"text": text, "box": box, "outline": outline, "baseline": outline[:1:-1], "words": [word]})
    ends = [corners_of(line["box"])[2] for line in lines] or [(0, 0)]
    width, height = map(max, zip(*ends, strict=True))
    return {
        "number": 1,
        "width": width,
        "height": height,
        "angle": 0,
        "lines": lines,
        "warnings": stored["warnings"],
        "error": None,
    }
