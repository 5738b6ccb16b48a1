"""PAGE 2019, which holds one page a file."""

from collections.abc import Iterable
from datetime import UTC, datetime
from itertools import count
from typing import IO
from xml.etree.ElementTree import Element

from devnet import __version__
from devnet.reading.formats import Sheet
from devnet.reading.formats.xml import DECLARATION, element, serialised
from devnet.reading.stages.results import Line, Points, box_around, corners_of

_NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"


def _shape(parent: Element, tag: str, points: Points) -> None:
    element(parent, tag, points=" ".join(f"{x},{y}" for x, y in points))


def _text(parent: Element, text: str, **attributes: object) -> None:
    element(element(parent, "TextEquiv", None, **attributes), "Unicode", text)


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    for source, page, *_ in sheets:
        root = element(None, "PcGts", xmlns=_NAMESPACE)
        metadata, now = element(root, "Metadata"), datetime.now(UTC).isoformat(timespec="seconds")
        for tag, text in (("Creator", f"devnet {__version__}"), ("Created", now), ("LastChange", now)):
            element(metadata, tag, text)
        size = {"imageWidth": page.width, "imageHeight": page.height}
        # PAGE has no place for the page of a PDF or TIFF that it describes. Training reads it from here.
        sheet = element(root, "Page", None, imageFilename=source, custom=f"source {{page:{page.number};}}", **size)
        if page.lines:
            order = element(element(sheet, "ReadingOrder"), "OrderedGroup", id="reading_order")
        numbers = count(1)
        for index, block in enumerate(page.blocks):
            element(order, "RegionRefIndexed", index=index, regionRef=f"region_{index + 1}")
            region = element(sheet, "TextRegion", id=f"region_{index + 1}", custom=f"readingOrder {{index:{index};}}")
            _shape(region, "Coords", corners_of(box_around(point for line in block.lines for point in line.outline)))
            for line in block.lines:
                _line(region, line, next(numbers))
            _text(region, block.text)
        stream.write(DECLARATION + serialised(root))


def _line(region: Element, line: Line, number: int) -> None:
    row = element(region, "TextLine", id=f"line_{number}")
    _shape(row, "Coords", line.outline)
    _shape(row, "Baseline", line.baseline)
    for place, word in enumerate(line.words, 1):
        cell = element(row, "Word", id=f"word_{number}_{place}")
        _shape(cell, "Coords", corners_of(word.box))
        _text(cell, word.text, conf=f"{word.confidence:.4f}")
    _text(row, line.text)
