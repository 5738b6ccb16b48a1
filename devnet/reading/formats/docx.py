"""A Word document: a paragraph for each block and a table for each table, with the unsure words highlighted."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import IO, Any

import docx
from docx.enum.text import WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from devnet.reading.formats import Sheet
from devnet.reading.formats.xml import plain
from devnet.reading.language_files import likeliest_language
from devnet.reading.results.pages import Page, Table
from devnet.reading.stages.results import Block, Line

_FONT = "Nirmala UI"  # It comes with Windows and Office. Elsewhere, another Devanagari font stands in.
_TAGS = {"hi": "hi-IN", "mr": "mr-IN", "ne": "ne-NP", "sa": "sa-IN", "en": "hi-IN"}
_PAGES_FOR_THE_LANGUAGE = 20


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    document = docx.Document()
    texts: list[str] = []
    headings = []
    language = None
    for source, of_the_source in groupby(sheets, lambda sheet: sheet.source):
        headings.append(document.add_heading(plain(source), 1))
        headings[-1].paragraph_format.page_break_before = bool(texts) or None
        for number, sheet in enumerate(of_the_source):
            _add_page(document, sheet.page, starts_a_page=number > 0)
            texts = [*texts[:_PAGES_FOR_THE_LANGUAGE], sheet.page.text]
            language = sheet.language
    if len(headings) == 1:
        document.element.body.remove(headings[0]._element)
    _set_language(document, _TAGS.get(language or "") or _TAGS[likeliest_language(" ".join(texts))])
    document.save(stream)


def _add_page(document: Any, page: Page, starts_a_page: bool) -> None:
    parts = page.parts or [Block(())]
    for place, part in enumerate(parts):
        breaks = starts_a_page and place == 0
        follows_a_table = place > 0 and isinstance(parts[place - 1], Table)
        # Word joins two tables that have no paragraph between them.
        if isinstance(part, Block) or breaks or follows_a_table:
            paragraph = document.add_paragraph()
            paragraph.paragraph_format.page_break_before = breaks or None
        if isinstance(part, Block):
            _add_lines(paragraph, part.lines)
        else:
            _add_table(document, part, page)


def _add_lines(paragraph: Any, lines: Sequence[Line]) -> None:
    for number, line in enumerate(lines):
        for place, word in enumerate(line.words):
            if number or place:
                paragraph.add_run(" " if place else "\n")
            paragraph.add_run(plain(word.text)).font.highlight_color = WD_COLOR_INDEX.YELLOW if word.unsure else None


def _add_table(document: Any, table: Table, page: Page) -> None:
    added = document.add_table(table.rows, table.columns, "Table Grid")
    grid = [row.cells for row in added.rows]
    for cell in table.cells:
        own = grid[cell.row][cell.column]
        if (cell.row_span, cell.column_span) != (1, 1):
            own = own.merge(grid[cell.row + cell.row_span - 1][cell.column + cell.column_span - 1])
        _add_lines(own.paragraphs[0], [page.lines[place] for place in cell.lines])


def _set_language(document: Any, tag: str) -> None:
    for name in ("Normal", "Heading 1"):
        style = document.styles[name]
        style.font.name = _FONT
        # Word takes Devanagari for a complex script, which has a font and a language of its own.
        _set(style.element.rPr, "w:rFonts", cs=_FONT)
        _set(style.element.rPr, "w:lang", val="en-IN", bidi=tag)
    properties = document.core_properties
    properties.author = ""
    properties.comments = "Read by devnet"
    properties.language = tag


def _set(properties: Any, name: str, **values: str) -> None:
    setting = properties.find(qn(name))
    if setting is None:
        setting = OxmlElement(name)
        properties.append(setting)
    for key, value in values.items():
        setting.set(qn(f"w:{key}"), value)
