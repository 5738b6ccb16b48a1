"""hOCR 1.2."""

from collections.abc import Iterable
from typing import IO

from devnet import __version__
from devnet.pages.formats import Sheet
from devnet.pages.formats.xml import DECLARATION, element, serialised
from devnet.pages.results import Box

_HEAD = f"""<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title>devnet</title>
<meta http-equiv="Content-Type" content="text/html;charset=utf-8"/>
<meta name="ocr-system" content="devnet {__version__}"/>
<meta name="ocr-capabilities" content="ocr_page ocr_line ocrx_word ocrp_wconf"/>
<meta name="ocr-scripts" content="Deva"/>
</head>
<body>
"""


def _bbox(box: Box) -> str:
    x, y, width, height = box
    return f"bbox {x} {y} {x + width} {y + height}"


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    stream.write(DECLARATION + _HEAD.encode())
    for count, (source, page, _) in enumerate(sheets, 1):
        name = source.translate({ord(each): f"%{ord(each):X}" for each in '";'})  # These would end the property.
        title = f'image "{name}"; {_bbox((0, 0, page.width, page.height))}; ppageno {page.number - 1}'
        block = element(None, "div", class_="ocr_page", id=f"page_{count}", title=title)
        for number, line in enumerate(page.lines, 1):
            row = element(block, "span", class_="ocr_line", id=f"line_{count}_{number}", title=_bbox(line.box))
            for place, word in enumerate(line.words, 1):
                title = f"{_bbox(word.box)}; x_wconf {round(100 * word.confidence)}"
                element(row, "span", word.text, class_="ocrx_word", id=f"word_{count}_{number}_{place}", title=title)
        stream.write(serialised(block, short_empty_elements=False))
    stream.write(b"</body>\n</html>\n")
