"""ALTO 4.2: one file for all the pages of one source."""

import shutil
import tempfile
from collections.abc import Iterable
from itertools import count
from pathlib import PurePath
from typing import IO
from xml.etree.ElementTree import Element

from devnet import __version__
from devnet.reading.formats import Sheet
from devnet.reading.formats.xml import DECLARATION, element, schema_attributes, serialised
from devnet.reading.results.pages import Page
from devnet.reading.stages.results import Box, Line, Points

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_SCHEMA = "http://www.loc.gov/standards/alto/v4/alto-4-2.xsd"


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    # The description comes first and names every page's picture, so the pages wait in a file.
    with tempfile.TemporaryFile() as pages:
        pictures = []
        for sheet in sheets:
            pictures.append(sheet.link or sheet.source)
            pages.write(serialised(_page(sheet.page)))
        attributes = " ".join(f'{name}="{value}"' for name, value in schema_attributes(_NAMESPACE, _SCHEMA).items())
        stream.write(DECLARATION + f"<alto {attributes}>\n".encode())
        stream.write(serialised(_description(pictures)) + b"<Layout>\n")
        pages.seek(0)
        shutil.copyfileobj(pages, stream)
    stream.write(b"</Layout>\n</alto>\n")


def _description(pictures: list[str]) -> Element:
    """Editors match `fileName` with a picture's bare name. The way to each page's picture is listed beside it."""
    description = element(None, "Description")
    element(description, "MeasurementUnit", "pixel")
    information = element(description, "sourceImageInformation")
    name = PurePath(pictures[0]).name
    element(information, "fileName", name)
    for number, picture in enumerate(pictures if set(pictures) != {name} else [], 1):
        element(information, "fileIdentifier", picture, fileIdentifierLocation=f"page {number} of this file")
    software = element(element(description, "Processing", ID="reading"), "processingSoftware")
    element(software, "softwareName", "devnet")
    element(software, "softwareVersion", __version__)
    return description


def _page(page: Page) -> Element:
    """Its blocks stand in reading order, and each names the next."""
    name = f"page_{page.number}"
    sheet = element(None, "Page", ID=name, PHYSICAL_IMG_NR=page.number, WIDTH=page.width, HEIGHT=page.height)
    space = element(sheet, "PrintSpace", None, **_place((0, 0, page.width, page.height)))
    blocks = page.blocks
    line_numbers = count(1)
    for number, block in enumerate(blocks, 1):
        following = {"IDNEXT": f"{name}_block_{number + 1}"} if number < len(blocks) else {}
        region = element(space, "TextBlock", None, ID=f"{name}_block_{number}", **_place(block.box), **following)
        for line in block.lines:
            _line(region, line, f"{name}_line_{next(line_numbers)}")
    return sheet


def _line(region: Element, line: Line, name: str) -> None:
    row = element(region, "TextLine", None, ID=name, BASELINE=_points(line.baseline), **_place(line.box))
    element(element(row, "Shape"), "Polygon", POINTS=_points(line.outline))
    for place, word in enumerate(line.words):
        if place:
            element(row, "SP")
        string = element(row, "String", None, CONTENT=word.text, WC=f"{word.confidence:.4f}", **_place(word.box))
        for alternative in word.alternatives if word.unsure else ():
            element(string, "ALTERNATIVE", alternative.text)


def _place(box: Box) -> dict[str, int]:
    return dict(zip(("HPOS", "VPOS", "WIDTH", "HEIGHT"), box, strict=True))


def _points(points: Points) -> str:
    return " ".join(f"{x} {y}" for x, y in points)
