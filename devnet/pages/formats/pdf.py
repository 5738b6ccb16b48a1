"""Each picture under an invisible layer of its text.

The layer's font has one glyph, which is never painted, and each code is its own Unicode character. So the text comes
back in Unicode's order, conjuncts included, which a shaped font does not promise. The file is written here, a page at a
time, because PDF libraries hold every page in memory.
"""

import io
import math
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from PIL import Image

from devnet.pages.formats import Sheet
from devnet.pages.results import Line, Page, corners_of

FONT = Path(__file__).with_name("box.ttf")
_USUAL_DPI = 200
_LARGEST_SIDE = 14_400  # Points: the format's limit.
ADVANCE = 0.5  # The glyph's width, against the font's size.
_CATALOGUE, _PAGES = 1, 2
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class _File:
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._length = stream, 0
        self._offsets = {_CATALOGUE: 0, _PAGES: 0}
        self._write(b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")

    def _write(self, content: bytes) -> None:
        self._stream.write(content)
        self._length += len(content)

    def add(self, entries: str, content: bytes | None = None, number: int | None = None) -> str:
        """Write a dictionary, with its stream if it has one, and give the reference to it."""
        number = number or len(self._offsets) + 1
        self._offsets[number] = self._length
        if content is None:
            self._write(f"{number} 0 obj\n<< {entries} >>\nendobj\n".encode())
        else:
            self._write(f"{number} 0 obj\n<< {entries} /Length {len(content)} >>\nstream\n".encode())
            self._write(content + b"\nendstream\nendobj\n")
        return f"{number} 0 R"

    def add_compressed(self, content: bytes, entries: str = "") -> str:
        return self.add(f"/Filter /FlateDecode {entries}", zlib.compress(content))

    def finish(self, pages: list[str]) -> None:
        tree = self.add(f"/Type /Pages /Kids [{' '.join(pages)}] /Count {len(pages)}", number=_PAGES)
        root = self.add(f"/Type /Catalog /Pages {tree}", number=_CATALOGUE)
        size, table = len(self._offsets) + 1, "".join(f"{at:010} 00000 n \n" for _, at in sorted(self._offsets.items()))
        trailer = f"trailer\n<< /Size {size} /Root {root} >>\nstartxref\n{self._length}\n%%EOF\n"
        self._write(f"xref\n0 {size}\n0000000000 65535 f \n{table}{trailer}".encode())


def _add_font(file: _File) -> str:
    font = FONT.read_bytes()
    descriptor = file.add(
        "/Type /FontDescriptor /FontName /Box /Flags 5 /FontBBox [0 -250 500 750] /ItalicAngle 0 /Ascent 750 "
        f"/Descent -250 /CapHeight 750 /StemV 80 /FontFile2 {file.add_compressed(font, f'/Length1 {len(font)}')}"
    )
    glyph_of_each_code = file.add_compressed(b"\0\1" * 2**16)
    glyphs = file.add(
        "/Type /Font /Subtype /CIDFontType2 /BaseFont /Box /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) "
        f"/Supplement 0 >> /FontDescriptor {descriptor} /DW {1000 * ADVANCE:.0f} /CIDToGIDMap {glyph_of_each_code}"
    )
    # A range may differ only in its last byte.
    ranges = (f"1 beginbfrange <{high:02X}00> <{high:02X}FF> <{high:02X}00> endbfrange" for high in range(256))
    to_unicode = file.add_compressed(_TO_UNICODE.format("\n".join(ranges)).encode())
    return file.add(
        f"/Type /Font /Subtype /Type0 /BaseFont /Box /Encoding /Identity-H /DescendantFonts [{glyphs}] "
        f"/ToUnicode {to_unicode}"
    )


def _text_of(line: Line, page: Page, scale: float) -> str:
    """All its words stand on one straight baseline, so that readers keep them in one line."""
    turn = 1j ** round(page.angle / 90)
    spans = [[complex(*corner) / turn for corner in corners_of(word.box)] for word in line.words]
    size = sorted(max(p.imag for p in span) - min(p.imag for p in span) for span in spans)[len(spans) // 2]
    level = sum((complex(*point) / turn).imag for point in line.baseline) / len(line.baseline)
    starts = [min(point.real for point in span) for span in spans]
    commands = []
    for word, span, start, next_start in zip(line.words, spans, starts, [*starts[1:], math.inf], strict=True):
        # Readers take a gap for the end of a word, so words must not touch.
        end = max(start + 1, min(max(point.real for point in span), next_start - 0.25 * size))
        codes = word.text.encode("utf-16-be")
        across = (end - start) / (ADVANCE * len(codes) / 2) * turn.conjugate() * scale
        up, origin = (
            1j * size * turn.conjugate() * scale,
            (complex(start, level) * turn - 1j * page.height).conjugate() * scale,
        )
        matrix = " ".join(f"{each.real:.3f} {each.imag:.3f}" for each in (across, up, origin))
        commands.append(f"{matrix} Tm <{codes.hex()}> Tj")
        if next_start < math.inf:
            gap = max(next_start - end, 1) / ADVANCE * turn.conjugate() * scale
            origin += (end - start) * turn.conjugate() * scale
            commands.append(
                " ".join(f"{each.real:.3f} {each.imag:.3f}" for each in (gap, up, origin)) + " Tm <0020> Tj"
            )
    return "\n".join(commands)


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    file, pages = _File(stream), []
    font = _add_font(file)
    for _, page, picture in sheets:
        image = picture.colour or Image.fromarray(picture.grey)
        image.save(jpeg := io.BytesIO(), "JPEG", quality=88)
        scale = min(72 / (picture.dpi or _USUAL_DPI), _LARGEST_SIDE / max(image.size))
        width, height = page.width * scale, page.height * scale
        photo = file.add(
            f"/Subtype /Image /Width {image.width} /Height {image.height} /BitsPerComponent 8 /Filter /DCTDecode "
            f"/ColorSpace /Device{'RGB' if picture.colour else 'Gray'}",
            jpeg.getvalue(),
        )
        text = "\n".join(_text_of(line, page, scale) for line in page.lines)
        drawing = f"q {width:.3f} 0 0 {height:.3f} 0 0 cm /Picture Do Q\nBT 3 Tr /Text 1 Tf\n{text}\nET"
        pages.append(
            file.add(
                f"/Type /Page /Parent {_PAGES} 0 R /MediaBox [0 0 {width:.3f} {height:.3f}] "
                f"/Rotate {-90 * round(page.angle / 90) % 360} /Contents {file.add_compressed(drawing.encode())} "
                f"/Resources << /XObject << /Picture {photo} >> /Font << /Text {font} >> >>"
            )
        )
    file.finish(pages)
