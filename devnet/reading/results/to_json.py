"""The result tree as JSON. A flag that is false is left out."""

import json
from collections.abc import Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from devnet.reading.results.pages import Cell, FormPage, Page, Table
from devnet.reading.stages.results import Line, Word

FORMAT = 2  # Version 1 stated none, and had no blocks and no alternatives.

Json = dict[str, Any]


class EncodedPage(NamedTuple):
    """A correction changes one page of a long document. With the others in this form, saving takes no time."""

    page: Page
    text: str
    characters: list[str]  # Of each line, each with the line's number as 0.


def encoded(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def encoded_page(page: Page) -> EncodedPage:
    stored = page_as_json(page)
    characters = []
    for line in stored["lines"]:
        own = [character | {"line": 0} for word in line["words"] for character in word.pop("characters")]
        characters.append(encoded(own)[1:-1])
    return EncodedPage(page, encoded(stored), characters)


def document_as_text(head: Json, pages: Sequence[EncodedPage]) -> str:
    """The characters of all pages stand in one list."""
    text = "\n".join(page.text for page, _, _ in pages if page.text and not page.removed)
    warnings = [warning for page, _, _ in pages for warning in (*page.warnings, page.error) if warning]
    start = encoded(head | {"format": FORMAT, "text": text, "warnings": warnings}).removesuffix("}")
    of_lines = enumerate(chain.from_iterable(page.characters for page in pages))
    characters = ", ".join(own.replace('"line": 0', f'"line": {number}') for number, own in of_lines if own)
    return f'{start}, "characters": [{characters}], "pages": [{", ".join(page.text for page in pages)}]}}'


def document_as_json(pages: Sequence[Page]) -> Json:
    return json.loads(document_as_text({}, list(map(encoded_page, pages))))


def page_as_json(page: Page) -> Json:
    """As the web library has a page: each word holds its characters."""
    optional = {
        "forms": list(map(_form, page.forms)),
        "edited": page.edited,
        "removed": page.removed,
        "place": page.place,
    }
    return {
        "number": page.number,
        "width": page.width,
        "height": page.height,
        "angle": page.angle,
        "lines": list(map(line_as_json, page.lines)),
        "warnings": page.warnings,
        "error": page.error,
        "text": page.text,
        "blocks": _blocks(page),
        "tables": list(map(_table, page.tables)),
        **_those_set(optional),
        **page.extras,
    }


def line_as_json(line: Line) -> Json:
    return {
        "text": line.text,
        **_those_set({"checked": line.checked, "edited": line.edited}),
        "box": line.box,
        "outline": line.outline,
        "baseline": line.baseline,
        "words": list(map(_word, line.words)),
        "block": line.block,
        **line.extras,
    }


def _those_set(values: Json) -> Json:
    return {name: value for name, value in values.items() if value}


def _word(word: Word) -> Json:
    characters = [dict(vars(character)) for character in word.characters]
    return vars(word) | {"characters": characters, "alternatives": [dict(vars(other)) for other in word.alternatives]}


def _blocks(page: Page) -> list[Json]:
    """A block names its lines by their places in the page's list, so that each line's text is stored once."""
    places = count()
    return [
        {"box": block.box, "text": block.text, "lines": [next(places) for _ in block.lines]} for block in page.blocks
    ]


def _table(table: Table) -> Json:
    return vars(table) | {"cells": [dict(vars(cell)) for cell in table.cells]}


def _cell(cell: Cell) -> Json:
    flags = {"checked": cell.checked, "edited": cell.edited, "written_for": cell.written and cell.value}
    return {name: value for name, value in vars(cell).items() if name not in ("picture", *flags)} | _those_set(flags)


def _form(form: FormPage) -> Json:
    cells = {name: _cell(cell) for name, cell in form.cells.items()}
    return vars(form) | {"cells": cells, "stray_ink": form.stray_ink and _cell(form.stray_ink)}
