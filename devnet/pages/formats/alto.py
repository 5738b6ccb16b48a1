"""ALTO 4.2: one file for all the pages of one source."""

from collections.abc import Iterable
from typing import IO
from xml.etree.ElementTree import Element

from devnet import __version__
from devnet.pages.formats import Sheet
from devnet.pages.formats.xml import DECLARATION, element, serialised
from devnet.pages.results import Box, Points, box_around, corners_of


def _place(box: Box) -> dict[str, int]:
    return dict(zip(("HPOS", "VPOS", "WIDTH", "HEIGHT"), box, strict=True))


def _points(points: Points) -> str:
    return " ".join(f"{x} {y}" for x, y in points)


def _description(source: str) -> Element:
    description = element(None, "Description")
    element(description, "MeasurementUnit", "pixel")
    element(element(description, "sourceImageInformation"), "fileName", source)
    software = element(element(description, "Processing", ID="reading"), "processingSoftware")
    element(software, "softwareName", "devnet")
    element(software, "softwareVersion", __version__)
    return description


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    has_started = False
    for source, page, _ in sheets:
        if not has_started:
            stream.write(DECLARATION + b'<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">\n')
            stream.write(serialised(_description(source)) + b"<Layout>\n")
            has_started = True
        name = f"page_{page.number}"
        sheet = element(None, "Page", ID=name, PHYSICAL_IMG_NR=page.number, WIDTH=page.width, HEIGHT=page.height)
        space = element(sheet, "PrintSpace", None, **_place((0, 0, page.width, page.height)))
        if page.lines:
            around = box_around(tuple(corner for line in page.lines for corner in corners_of(line.box)))
            block = element(space, "TextBlock", None, ID=f"{name}_block", **_place(around))
        for number, line in enumerate(page.lines, 1):
            row = element(
                block, "TextLine", None, ID=f"{name}_line_{number}", BASELINE=_points(line.baseline), **_place(line.box)
            )
            element(element(row, "Shape"), "Polygon", POINTS=_points(line.outline))
            for place, word in enumerate(line.words):
                if place:
                    element(row, "SP")
                element(row, "String", None, CONTENT=word.text, WC=f"{word.confidence:.4f}", **_place(word.box))
        stream.write(serialised(sheet))
    if has_started:
        stream.write(b"</Layout>\n</alto>\n")
