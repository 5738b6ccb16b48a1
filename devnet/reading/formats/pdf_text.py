"""An invisible layer of text over a PDF's page.

Its font has one glyph, which is never painted, and each code is its own Unicode character. So the text comes back in
Unicode's order, conjuncts included, which a shaped font does not promise.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from pikepdf import Dictionary, Name, Pdf

from devnet.reading.stages.results import Line, Word, corners_of

FONT = Path(__file__).with_name("box.ttf")
ADVANCE = 0.5  # The glyph's width, against the font's size.
_ASCENT = 0.75  # How far the glyph reaches above the baseline.
ToPage = Callable[[complex], complex]  # From the pixels that were read to the page's own space, as x + iy.
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


def box_font(pdf: Pdf) -> Any:
    content = FONT.read_bytes()
    descriptor = Dictionary(
        Type=Name.FontDescriptor, FontName=Name.Box, Flags=5, FontBBox=[0, -250, 500, 750], ItalicAngle=0, Ascent=750,
        Descent=-250, CapHeight=750, StemV=80, FontFile2=pdf.make_stream(content, Length1=len(content)),
    )  # fmt: skip
    glyphs = Dictionary(
        Type=Name.Font, Subtype=Name.CIDFontType2, BaseFont=Name.Box, FontDescriptor=pdf.make_indirect(descriptor),
        CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0), DW=round(1000 * ADVANCE),
        CIDToGIDMap=pdf.make_stream(b"\0\1" * 2**16),
    )  # fmt: skip
    # A range may differ only in its last byte.
    ranges = (f"1 beginbfrange <{high:02X}00> <{high:02X}FF> <{high:02X}00> endbfrange" for high in range(256))
    font = Dictionary(
        Type=Name.Font, Subtype=Name.Type0, BaseFont=Name.Box, Encoding=Name("/Identity-H"),
        DescendantFonts=[pdf.make_indirect(glyphs)],
        ToUnicode=pdf.make_stream(_TO_UNICODE.format("\n".join(ranges)).encode()),
    )  # fmt: skip
    return pdf.make_indirect(font)


def add_text(pdf: Pdf, page: Any, font: Any, lines: Sequence[Line], to_page: ToPage) -> None:
    """The page's own content stays as it is. Whatever it does to the graphics state is undone before the text."""
    name = page.add_resource(font, Name.Font, Name.DevnetText, replace_existing=True)
    text = "\n".join(_text_of(line, to_page) for line in lines)
    page.contents_add(pdf.make_stream(b"q\n"), prepend=True)
    page.contents_add(pdf.make_stream(f"\nQ\nq BT 3 Tr {name} 1 Tf\n{text}\nET Q\n".encode()))


def _text_of(line: Line, to_page: ToPage) -> str:
    """All its words stand on one straight baseline, so that readers keep them in one line."""
    turn = 1j ** round(cmath.phase(complex(*line.baseline[-1]) - complex(*line.baseline[0])) / (math.pi / 2))
    spans = [_span(word, turn) for word in line.words]
    level = sum((complex(*point) / turn).imag for point in line.baseline) / len(line.baseline)
    size = max(1, sorted(level - low.imag for low, _ in spans)[len(spans) // 2] / _ASCENT)

    def shown(text: str, start: float, end: float) -> str:
        codes = text.encode("utf-16-be", errors="replace")
        origin = complex(start, level) * turn
        advance = (end - start) / (ADVANCE * len(codes) / 2)
        across = to_page(origin + advance * turn) - to_page(origin)
        up = to_page(origin - 1j * size * turn) - to_page(origin)
        matrix = " ".join(f"{row.real:.4f} {row.imag:.4f}" for row in (across, up, to_page(origin)))
        return f"{matrix} Tm <{codes.hex()}> Tj"

    commands = []
    next_starts = [*(low.real for low, _ in spans[1:]), math.inf]
    for word, (low, high), next_start in zip(line.words, spans, next_starts, strict=True):
        # Readers take a gap for the end of a word, so words must not touch.
        end = max(low.real + 1, min(high.real, next_start - 0.25 * size))
        commands.append(shown(word.text or " ", low.real, end))
        if next_start < math.inf:
            commands.append(shown(" ", end, max(next_start, end + 1)))
    return "\n".join(commands)


def _span(word: Word, turn: complex) -> tuple[complex, complex]:
    """The corners of its box, once its line is upright."""
    corners = [complex(*corner) / turn for corner in corners_of(word.box)]
    return min(corners, key=lambda corner: corner.real + corner.imag), max(
        corners, key=lambda corner: corner.real + corner.imag
    )
