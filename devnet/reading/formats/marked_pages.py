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

Polygon = tuple[tuple[int, int], ...]


class Frame(NamedTuple):
    """The page that the points refer to. Its size is 0 where the file does not state it."""

    number: int
    width: int
    height: int


class MarkedLine(NamedTuple):
    name: str
    text: str
    outline: Polygon
    baseline: Polygon  # In reading direction.
    block: int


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
        by_page = {each.get("fileIdentifierLocation"): each.text for each in root.iterfind(".//{*}fileIdentifier")}
        pages = []
        for number, page in enumerate(root.findall(".//{*}Page"), 1):
            stated = (
                by_page.get(f"page {number} of this file")
                or root.findtext(".//{*}fileName")
                or page.get("imageFilename")
            )
            size = [page.get(key) for key in (("WIDTH", "HEIGHT") if is_alto else ("imageWidth", "imageHeight"))]
            in_file = page.get("PHYSICAL_IMG_NR", number) if is_alto else _page_number(page)
            frame = Frame(int(float(in_file)), *(int(float(each or 0)) for each in size))
            lines = [each._replace(baseline=_in_reading_direction(each)) for each in _lines(page, is_alto)]
            pages.append(MarkedPage(_picture_for(tree, file, stated or "", pictures), frame, lines, is_alto))
    except (ElementTree.ParseError, ValueError, LookupError, OverflowError) as error:
        raise DevnetError(f"{file}: {cause_of(error)}") from error
    return pages


def _page_number(page: Element) -> int:
    match = re.search(r"source \{page:(\d+);", page.get("custom", ""))
    return int(match[1]) if match else 1


def _picture_for(tree: Tree, file: str, stated: str, pictures: list[str]) -> str:
    folder, stated = posixpath.dirname(file), stated.strip().replace("\\", "/")
    base, own = posixpath.basename(stated), stem_of(posixpath.basename(file))
    # Transkribus keeps the XML in a folder below the pictures, and its ALTO does not name them.
    namesakes = [f"{up}{own}{end}" for up in ("", "../") for each in sorted(SUFFIXES) for end in (each, each.upper())]
    for each in [stated, base, f"../{base}"] * bool(base) + namesakes:
        if tree.stamp(path := posixpath.normpath(posixpath.join(folder, each))):
            return path
    for found in (
        [p for p in pictures if stem_of(p) == stem_of(file)],
        [p for p in pictures if p.endswith(f"/{base}")],
    ):
        if len(found) == 1:
            return found[0]
    raise ValueError(
        f"its picture {stated} is not beside it" if stated else f"it names no picture, and none is called {own}"
    )


def _points(text: str | None) -> Polygon:
    numbers = [round(float(each)) for each in re.findall(r"-?\d+(?:\.\d+)?", text or "")]
    return tuple(zip(numbers[::2], numbers[1::2], strict=False))


def _in_reading_direction(line: MarkedLine) -> Polygon:
    """People draw a baseline from either end. One that runs leftwards is meant so only if the text hangs below it."""
    if len(line.baseline) < 2 or not line.outline:
        return line.baseline
    start, end = complex(*line.baseline[0]), complex(*line.baseline[-1])
    if start.real - end.real <= abs(end.imag - start.imag):
        return line.baseline
    depths = [((complex(*each) - start) / (end - start)).imag for each in line.outline]
    is_upside_down = min(depths) + max(depths) < -0.1 * (max(depths) - min(depths))
    return line.baseline if is_upside_down else line.baseline[::-1]


def _lines(page: Element, is_alto: bool) -> Iterator[MarkedLine]:
    order = [each.get("regionRef") for each in sorted(page.iterfind(".//{*}RegionRefIndexed"), key=_index)]
    blocks = [each for each in page.iter() if each.find("{*}TextLine") is not None]
    blocks.sort(key=lambda each: order.index(each.get("id")) if each.get("id") in order else len(order))
    for number, block in enumerate(blocks):
        yield from ((_alto_line if is_alto else _page_line)(line, number) for line in block.iterfind("{*}TextLine"))


def _index(element: Element) -> int:
    return int(element.get("index", 0))


def _page_text(element: Element) -> str:
    """Of several readings, the one with the lowest index counts."""
    best = min(element.iterfind("{*}TextEquiv"), key=_index, default=None)
    return "" if best is None else best.findtext("{*}Unicode", "")


def _page_line(line: Element, block: int) -> MarkedLine:
    shapes = (line.find(f"{{*}}{tag}") for tag in ("Coords", "Baseline"))
    outline, baseline = (_points(None if each is None else each.get("points")) for each in shapes)
    text = _page_text(line) or " ".join(map(_page_text, line.iterfind("{*}Word")))
    return MarkedLine(line.get("id", ""), text, outline, baseline, block)


def _alto_line(line: Element, block: int) -> MarkedLine:
    text = " ".join(word.get("CONTENT", "") for word in line.iterfind("{*}String"))
    x, y, width, height = (round(float(line.get(key, 0))) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    box = ((x, y), (x + width, y), (x + width, y + height), (x, y + height)) if width and height else ()
    polygon = line.find("{*}Shape/{*}Polygon")
    outline = box if polygon is None else _points(polygon.get("POINTS"))
    return MarkedLine(line.get("ID", ""), text, outline, _points(line.get("BASELINE")), block)
