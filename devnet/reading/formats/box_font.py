"""Build the font of a PDF's text layer: `python -m devnet.reading.formats.box_font`.

It is packaged as a file, so that reading needs no font library.
"""

import io

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables._g_l_y_f import Glyph

from devnet.reading.formats.pdf_text import ADVANCE, FONT


def _box_glyph() -> Glyph:
    """With no outline, text that runs up or down the page has no width, and Chrome's reader drops it."""
    pen = TTGlyphPen(None)
    width = round(1000 * ADVANCE)
    pen.moveTo((0, -250))
    for corner in ((0, 750), (width, 750), (width, -250)):
        pen.lineTo(corner)
    pen.closePath()
    return pen.glyph()


def _box_font() -> bytes:
    builder = FontBuilder(1000)
    names = [".notdef", "box"]
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({32: "box"})
    builder.setupGlyf({name: _box_glyph() for name in names})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (round(1000 * ADVANCE), 0)))
    builder.setupHorizontalHeader(ascent=750, descent=-250)
    builder.setupNameTable({"familyName": "Box", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(stream := io.BytesIO())
    return stream.getvalue()


if __name__ == "__main__":
    FONT.write_bytes(_box_font())
