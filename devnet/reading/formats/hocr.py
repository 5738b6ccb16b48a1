"""hOCR 1.2."""

import math
from collections.abc import Iterable
from itertools import count
from typing import IO
from xml.etree.ElementTree import Element

from devnet import __version__
from devnet.reading.formats import Sheet
from devnet.reading.formats.xml import DECLARATION, element, serialised
from devnet.reading.stages.results import Box, Line

_HEAD = f"""<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title>devnet</title>
<meta http-equiv="Content-Type" content="text/html;charset=utf-8"/>
<meta name="ocr-system" content="devnet {__version__}"/>
<meta name="ocr-capabilities" content="ocr_page ocr_carea ocr_par ocr_line ocrx_word ocrp_wconf"/>
<meta name="ocr-scripts" content="Deva Latn"/>
</head>
<body>
"""


def _bbox(box: Box) -> str:
    x, y, width, height = box
    return f"bbox {x} {y} {x + width} {y + height}"


def _slope(line: Line) -> str:
    """The baseline against the bottom left corner of the line's box. hOCR can state it only for upright text."""
    left, start = line.baseline[0]
    right, end = line.baseline[-1]
    x, y, _, height = line.box
    if right - left <= abs(end - start):
        return f"textangle {90 * round(math.degrees(math.atan2(start - end, right - left)) / 90) % 360}"
    slope = (end - start) / (right - left)
    return f"baseline {slope:.4f} {round(start + slope * (x - left)) - y - height}"


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    stream.write(DECLARATION + _HEAD.encode())
    for number, sheet in enumerate(sheets, 1):
        stream.write(serialised(_page(sheet, number), short_empty_elements=False))
    stream.write(b"</body>\n</html>\n")


def _page(sheet: Sheet, number: int) -> Element:
    page = sheet.page
    name = (sheet.link or sheet.source).replace('"', "%22").replace(";", "%3B")  # These would end the property.
    title = f'image "{name}"; {_bbox((0, 0, page.width, page.height))}; ppageno {page.number - 1}'
    if sheet.picture and sheet.picture.dpi:
        title += f"; scan_res {round(sheet.picture.dpi)} {round(sheet.picture.dpi)}"
    whole = element(None, "div", class_="ocr_page", id=f"page_{number}", title=title)
    line_numbers = count(1)
    for index, block in enumerate(page.blocks, 1):
        area = element(whole, "div", class_="ocr_carea", id=f"block_{number}_{index}", title=_bbox(block.box))
        paragraph = element(area, "p", class_="ocr_par", id=f"par_{number}_{index}", title=_bbox(block.box))
        for line in block.lines:
            _line(paragraph, line, f"{number}_{next(line_numbers)}")
    return whole


def _line(paragraph: Element, line: Line, name: str) -> None:
    row = element(paragraph, "span", class_="ocr_line", id=f"line_{name}", title=f"{_bbox(line.box)}; {_slope(line)}")
    for place, word in enumerate(line.words, 1):
        title = f"{_bbox(word.box)}; x_wconf {round(100 * word.confidence)}"
        element(row, "span", word.text, class_="ocrx_word", id=f"word_{name}_{place}", title=title)
