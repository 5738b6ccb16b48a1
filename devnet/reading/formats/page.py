"""PAGE 2019, which holds one page a file."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import count
from pathlib import PurePath
from typing import IO
from xml.etree.ElementTree import Element

from devnet import __version__
from devnet.reading.formats import Sheet
from devnet.reading.formats.xml import DECLARATION, element, schema_attributes, serialised
from devnet.reading.results.pages import Page, Table
from devnet.reading.stages.results import Line, Points, box_around, corners_of

_NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    for sheet in sheets:
        page = sheet.page
        link = sheet.link or sheet.source
        root = element(None, "PcGts", None, **schema_attributes(_NAMESPACE, f"{_NAMESPACE}/pagecontent.xsd"))
        _metadata(root, link)
        size = {"imageWidth": page.width, "imageHeight": page.height}
        # PAGE has no place for the page of a PDF or TIFF that it describes. Training reads it from here.
        source = f"source {{page:{page.number};}}"
        _regions(element(root, "Page", None, imageFilename=PurePath(link).name, custom=source, **size), page)
        stream.write(DECLARATION + serialised(root))


def _metadata(root: Element, link: str) -> None:
    """Editors match `imageFilename` with a picture's bare name, so the way to the picture stands here."""
    metadata = element(root, "Metadata")
    now = datetime.now(UTC).isoformat(timespec="seconds")
    element(metadata, "Creator", f"devnet {__version__}")
    element(metadata, "Created", now)
    element(metadata, "LastChange", now)
    if PurePath(link).name != link:
        element(metadata, "MetadataItem", type="other", name="picture", value=link)


def _regions(parent: Element, page: Page) -> None:
    parts = page.parts
    if parts:
        order = element(element(parent, "ReadingOrder"), "OrderedGroup", id="reading_order")
    line_numbers = count(1)
    for index, part in enumerate(parts):
        name = f"region_{index + 1}"
        element(order, "RegionRefIndexed", index=index, regionRef=name)
        custom = f"readingOrder {{index:{index};}}"
        if isinstance(part, Table):
            region = element(parent, "TableRegion", id=name, custom=custom, rows=part.rows, columns=part.columns)
            _table(region, part, page, line_numbers)
        else:
            region = element(parent, "TextRegion", id=name, custom=custom)
            _shape(region, "Coords", corners_of(box_around(point for line in part.lines for point in line.outline)))
            _lines(region, part.lines, line_numbers)


def _table(region: Element, table: Table, page: Page, line_numbers: Iterator[int]) -> None:
    _shape(region, "Coords", corners_of(table.box))
    for cell in table.cells:
        own = element(region, "TextRegion", id=f"{region.get('id')}_cell_{cell.row}_{cell.column}")
        _shape(own, "Coords", table.outline_of(cell))
        spans = {"rowSpan": cell.row_span, "colSpan": cell.column_span}
        element(element(own, "Roles"), "TableCellRole", None, rowIndex=cell.row, columnIndex=cell.column, **spans)
        _lines(own, [page.lines[place] for place in cell.lines], line_numbers)


def _lines(region: Element, lines: Sequence[Line], numbers: Iterator[int]) -> None:
    for line, number in zip(lines, numbers, strict=False):
        row = element(region, "TextLine", id=f"line_{number}")
        _shape(row, "Coords", line.outline)
        _shape(row, "Baseline", line.baseline)
        for place, word in enumerate(line.words, 1):
            own = element(row, "Word", id=f"word_{number}_{place}")
            _shape(own, "Coords", corners_of(word.box))
            _text(own, word.text, conf=f"{word.confidence:.4f}")
        _text(row, line.text)
    _text(region, "\n".join(line.text for line in lines))


def _shape(parent: Element, tag: str, points: Points) -> None:
    element(parent, tag, points=" ".join(f"{max(x, 0)},{max(y, 0)}" for x, y in points))


def _text(parent: Element, text: str, **attributes: object) -> None:
    element(element(parent, "TextEquiv", None, **attributes), "Unicode", text)
