"""A Word document: a paragraph for each block, with the unsure words highlighted."""

from collections.abc import Iterable
from typing import IO, Any

import docx
from docx.enum.text import WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from devnet.reading.formats import Sheet
from devnet.reading.formats.xml import plain
from devnet.reading.language_files import likeliest_language

_FONT = "Nirmala UI"  # It comes with Windows and Office. Elsewhere, another Devanagari font stands in.
_TAGS = {"hi": "hi-IN", "mr": "mr-IN", "ne": "ne-NP", "sa": "sa-IN", "en": "hi-IN"}


def _set(properties: Any, name: str, **values: str) -> None:
    if (setting := properties.find(qn(name))) is None:
        properties.append(setting := OxmlElement(name))
    for key, value in values.items():
        setting.set(qn(f"w:{key}"), value)


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    document, texts, language = docx.Document(), list[str](), None
    for number, sheet in enumerate(sheets):
        texts, language = [*texts[:20], sheet.page.text], sheet.language
        for place, lines in enumerate([block.lines for block in sheet.page.blocks] or [()]):
            paragraph = document.add_paragraph()
            paragraph.paragraph_format.page_break_before = (number > 0 and place == 0) or None
            for count, line in enumerate(lines):
                for index, word in enumerate(line.words):
                    if count or index:
                        paragraph.add_run(" " if index else "\n")
                    paragraph.add_run(plain(word.text)).font.highlight_color = (
                        WD_COLOR_INDEX.YELLOW if word.unsure else None
                    )
    tag = _TAGS.get(language or "") or _TAGS[likeliest_language(" ".join(texts))]
    style = document.styles["Normal"]
    style.font.name = _FONT
    # Word takes Devanagari for a complex script, which has a font and a language of its own.
    _set(style.element.rPr, "w:rFonts", cs=_FONT)
    _set(style.element.rPr, "w:lang", val="en-IN", bidi=tag)
    properties = document.core_properties
    properties.author, properties.comments, properties.language = "", "Read by devnet", tag
    document.save(stream)
