"""The lines that a PAGE or ALTO file marks, as eScriptorium, Transkribus and devnet write them."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from devnet.base.errors import DevnetError, cause_of
from devnet.base.trees import Tree, read_member
from devnet.reading.pictures.decoding import SUFFIXES
from devnet.reading.stages.results import corners_of

Polygon = tuple[tuple[int, int], ...]


class Frame(NamedTuple):
    """The page that the points refer to. Its size is 0 where the file does not state it."""

    number: int
    width: int
    height: int


class MarkedWord(NamedTuple):
    text: str
    outline: Polygon
    confidence: float


class MarkedLine(NamedTuple):
    name: str
    text: str
    outline: Polygon
    baseline: Polygon  # In reading direction.
    block: int
    words: list[MarkedWord]


class MarkedPage(NamedTuple):
    picture: str  # In the tree.
    frame: Frame
    lines: list[MarkedLine]  # In reading order.
    is_alto: bool


def stem_of(picture: str) -> str:
    return re.sub(r"(\.bin|\.nrm|\.raw)?\.[^./]+$", "", picture)


def is_page_xml(tree: Tree, file: str) -> bool:
    if not file.lower().endswith(".xml"):
        return False
    return bool(re.search(rb"<(\w+:)?(PcGts|alto)\b", read_member(tree, file, 4096).replace(b"\0", b"")))


def marked_pages(tree: Tree, file: str, pictures: list[str]) -> list[MarkedPage]:
    """`pictures` are searched if a picture is not where the file says."""
    try:
        root = ElementTree.fromstring(read_member(tree, file))
        is_alto = root.tag.endswith("alto")
        if is_alto and root.findtext(".//{*}MeasurementUnit", "pixel").strip() != "pixel":
            raise ValueError("its MeasurementUnit must be pixel")
        pages = []
        for number, page in enumerate(root.findall(".//{*}Page"), 1):
            picture = _picture_for(tree, file, _stated_picture(root, page, number), pictures)
            lines = [line._replace(baseline=_in_reading_direction(line)) for line in _lines(page, is_alto)]
            pages.append(MarkedPage(picture, _frame(page, number, is_alto), lines, is_alto))
    except (ElementTree.ParseError, ValueError, LookupError, OverflowError) as error:
        raise DevnetError(f"{file}: {cause_of(error)}") from error
    return pages


def _stated_picture(root: Element, page: Element, number: int) -> str:
    """devnet keeps the way to the picture beside its bare name. Another program may have changed the name since."""
    name = root.findtext(".//{*}fileName") or page.get("imageFilename") or ""
    item = root.find(".//{*}MetadataItem[@name='picture']")
    way = item.get("value", "") if item is not None else ""
    way = way or root.findtext(f".//{{*}}fileIdentifier[@fileIdentifierLocation='page {number} of this file']", "")
    return way if way and (number > 1 or way.endswith(name)) else name


def _frame(page: Element, number: int, is_alto: bool) -> Frame:
    names = ("WIDTH", "HEIGHT") if is_alto else ("imageWidth", "imageHeight")
    width, height = (int(float(page.get(name) or 0)) for name in names)
    return Frame(int(float(page.get("PHYSICAL_IMG_NR", number))) if is_alto else _page_number(page), width, height)


def _page_number(page: Element) -> int:
    match = re.search(r"source \{page:(\d+);", page.get("custom", ""))
    return int(match[1]) if match else 1


def _picture_for(tree: Tree, file: str, stated: str, pictures: list[str]) -> str:
    stated = stated.strip().replace("\\", "/")
    name = posixpath.basename(stated)
    stem = stem_of(posixpath.basename(file))
    places = [stated, name, f"../{name}"] if name else []
    # Transkribus keeps the XML in a folder below the pictures, and its ALTO does not name them.
    endings = [ending for suffix in sorted(SUFFIXES) for ending in (suffix, suffix.upper())]
    places += [f"{up}{stem}{ending}" for up in ("", "../") for ending in endings]
    for place in places:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(file), place))
        if tree.stamp(path):
            return path
    namesakes = [picture for picture in pictures if stem_of(picture) == stem_of(file)]
    elsewhere = [picture for picture in pictures if picture.endswith(f"/{name}")]
    for found in (namesakes, elsewhere):
        if len(found) == 1:
            return found[0]
    raise ValueError(
        f"its picture {stated} is not beside it" if stated else f"it names no picture, and none is called {stem}"
    )


def _points(text: str | None) -> Polygon:
    numbers = [round(float(number)) for number in re.findall(r"-?\d+(?:\.\d+)?", text or "")]
    return tuple(zip(numbers[::2], numbers[1::2], strict=False))


def _in_reading_direction(line: MarkedLine) -> Polygon:
    """People draw a baseline from either end. One that runs leftwards is meant so only if the text hangs below it."""
    if len(line.baseline) < 2 or not line.outline:
        return line.baseline
    start = complex(*line.baseline[0])
    end = complex(*line.baseline[-1])
    if start.real - end.real <= abs(end.imag - start.imag):
        return line.baseline
    depths = [((complex(*point) - start) / (end - start)).imag for point in line.outline]
    is_upside_down = min(depths) + max(depths) < -0.1 * (max(depths) - min(depths))
    return line.baseline if is_upside_down else line.baseline[::-1]


def _lines(page: Element, is_alto: bool) -> Iterator[MarkedLine]:
    order = [entry.get("regionRef") for entry in sorted(page.iterfind(".//{*}RegionRefIndexed"), key=_index)]
    # A table's cells stand where the table does.
    ranks = {
        inner: order.index(region.get("id"))
        for region in page.iter()
        if region.get("id", "") in order
        for inner in region.iter()
    }
    blocks = [block for block in page.iter() if block.find("{*}TextLine") is not None]
    blocks.sort(key=lambda block: ranks.get(block, len(order)))
    for number, block in enumerate(blocks):
        for line in block.iterfind("{*}TextLine"):
            yield _alto_line(line, number) if is_alto else _page_line(line, number)


def _index(element: Element) -> int:
    return int(element.get("index", 0))


def _page_text(element: Element) -> str:
    """Of several readings, the one with the lowest index counts."""
    best = min(element.iterfind("{*}TextEquiv"), key=_index, default=None)
    return "" if best is None else best.findtext("{*}Unicode", "")


def _page_shape(parent: Element, tag: str) -> Polygon:
    shape = parent.find(f"{{*}}{tag}")
    return () if shape is None else _points(shape.get("points"))


def _page_word(word: Element) -> MarkedWord:
    best = min(word.iterfind("{*}TextEquiv"), key=_index, default=word)
    return MarkedWord(_page_text(word), _page_shape(word, "Coords"), float(best.get("conf", 1)))


def _page_line(line: Element, block: int) -> MarkedLine:
    words = list(map(_page_word, line.iterfind("{*}Word")))
    has_its_own_text = line.find("{*}TextEquiv") is not None
    text = _page_text(line) if has_its_own_text else " ".join(word.text for word in words)
    return MarkedLine(
        line.get("id", ""), text, _page_shape(line, "Coords"), _page_shape(line, "Baseline"), block, words
    )


def _alto_box(part: Element) -> Polygon:
    x, y, width, height = (round(float(part.get(key, 0))) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    return corners_of((x, y, width, height)) if width and height else ()


def _alto_line(line: Element, block: int) -> MarkedLine:
    strings = line.iterfind("{*}String")
    words = [MarkedWord(word.get("CONTENT", ""), _alto_box(word), float(word.get("WC", 1))) for word in strings]
    polygon = line.find("{*}Shape/{*}Polygon")
    outline = _alto_box(line) if polygon is None else _points(polygon.get("POINTS"))
    text = " ".join(word.text for word in words)
    return MarkedLine(line.get("ID", ""), text, outline, _points(line.get("BASELINE")), block, words)
