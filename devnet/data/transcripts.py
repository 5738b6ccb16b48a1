"""Labels from a file beside each picture: `.gt.txt` as tesstrain and kraken have it, or PAGE or ALTO XML."""

import posixpath
import re
from collections.abc import Callable, Iterator
from xml.etree import ElementTree

from devnet.base.errors import DevnetError, cause_of
from devnet.data.listing import Entry, Listing, require_intact_labels, splits_by_folder
from devnet.data.regions import Frame, Polygon, Region
from devnet.data.tables import lines_of
from devnet.data.trees import Tree, read_member


def _stem(picture: str) -> str:
    return re.sub(r"(\.bin|\.nrm|\.raw)?\.[^./]+$", "", picture)


def text_files_beside(pictures: list[str], files: list[str]) -> dict[str, str]:
    """Each picture's transcript. A plain `.txt` counts only if most pictures have one."""
    present = set(files)
    for ending, least in ((".gt.txt", 1), (".txt", len(pictures) // 2 + 1)):
        pairs = ((picture, start + ending) for picture in pictures for start in (picture, _stem(picture)))
        if len(found := {picture: text for picture, text in pairs if text in present}) >= least:
            return found
    return {}


def from_text_files(tree: Tree, name: str, texts: dict[str, str], clean: Callable[[str], str]) -> Listing:
    listing = Listing("a text file beside each picture", used=set(texts.values()))
    for (picture, file), split in zip(texts.items(), splits_by_folder(list(texts)), strict=True):
        try:
            lines = [text for line in lines_of(tree, file, file) if (text := clean(line))]
        except DevnetError as error:
            listing.faults.append(str(error).replace("CSV UTF-8", "UTF-8"))
            continue
        if len(lines) == 1:
            listing.entries.append(Entry(picture, lines[0], split))
        else:
            listing.faults.append(f"{file}: has {len(lines)} lines of text, where one is wanted")
    require_intact_labels(name, [entry.label for entry in listing.entries])
    return listing


def is_page_xml(tree: Tree, file: str) -> bool:
    if not file.lower().endswith(".xml"):
        return False
    return bool(re.search(rb"<(\w+:)?(PcGts|alto)\b", read_member(tree, file, 4096).replace(b"\0", b"")))


def from_xml(tree: Tree, name: str, files: list[str], pictures: list[str], clean: Callable[[str], str]) -> Listing:
    listing = Listing("the lines of PAGE or ALTO files", used=set(files))
    for file, split in zip(files, splits_by_folder(files), strict=True):
        try:
            root = ElementTree.fromstring(read_member(tree, file))
            is_alto = root.tag.endswith("alto")
            if is_alto and root.findtext(".//{*}MeasurementUnit", "pixel").strip() != "pixel":
                raise ValueError("its MeasurementUnit must be pixel")
            pages = root.findall(".//{*}Page")
            for number, page in enumerate(pages, 1):
                stated = root.findtext(".//{*}fileName") if is_alto else page.get("imageFilename")
                picture = _picture_for(tree, file, stated or "", pictures)
                size = [page.get(key) for key in (("WIDTH", "HEIGHT") if is_alto else ("imageWidth", "imageHeight"))]
                in_file = page.get("PHYSICAL_IMG_NR", number) if is_alto else _page_number(page)
                frame = Frame(int(float(in_file)), *(int(float(each or 0)) for each in size))
                for line, text, region, baseline in _alto_lines(page) if is_alto else _page_lines(page):
                    if clean(text) and len(region) > 2:
                        listing.entries.append(Entry(picture, clean(text), split, Region(frame, region, baseline)))
                    else:
                        listing.faults.append(f"{file}, line {line}: has no {'outline' if clean(text) else 'text'}")
        except (ElementTree.ParseError, ValueError, LookupError, OverflowError) as error:
            listing.faults.append(f"{file}: {cause_of(error)}")
    require_intact_labels(name, [entry.label for entry in listing.entries])
    return listing


def _page_number(page: ElementTree.Element) -> int:
    match = re.search(r"source \{page:(\d+);", page.get("custom", ""))
    return int(match[1]) if match else 1


def _picture_for(tree: Tree, file: str, stated: str, pictures: list[str]) -> str:
    folder, stated = posixpath.dirname(file), stated.strip().replace("\\", "/")
    base = posixpath.basename(stated)
    # Transkribus keeps the XML in a folder below the pictures.
    for each in (stated, base, f"../{base}") if base else ():
        if tree.stamp(path := posixpath.normpath(posixpath.join(folder, each))):
            return path
    for found in ([p for p in pictures if _stem(p) == _stem(file)], [p for p in pictures if p.endswith(f"/{base}")]):
        if len(found) == 1:
            return found[0]
    raise ValueError(f"its picture {stated} is not beside it")


def _points(text: str | None) -> Polygon:
    numbers = [round(float(each)) for each in re.findall(r"-?\d+(?:\.\d+)?", text or "")]
    return tuple(zip(numbers[::2], numbers[1::2], strict=False))


def _page_lines(page: ElementTree.Element) -> Iterator[tuple[str, str, Polygon, Polygon]]:
    for line in page.iterfind(".//{*}TextLine"):
        words = (word.findtext("{*}TextEquiv/{*}Unicode", "") for word in line.iterfind("{*}Word"))
        outline, baseline = (line.find(f"{{*}}{tag}") for tag in ("Coords", "Baseline"))
        shapes = (_points(None if each is None else each.get("points")) for each in (outline, baseline))
        yield (
            line.get("id", ""),
            line.findtext("{*}TextEquiv/{*}Unicode") or " ".join(words),
            next(shapes),
            next(shapes),
        )


def _alto_lines(page: ElementTree.Element) -> Iterator[tuple[str, str, Polygon, Polygon]]:
    for line in page.iterfind(".//{*}TextLine"):
        text = " ".join(word.get("CONTENT", "") for word in line.iterfind("{*}String"))
        x, y, width, height = (round(float(line.get(key, 0))) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
        box = ((x, y), (x + width, y), (x + width, y + height), (x, y + height)) if width and height else ()
        polygon = line.find("{*}Shape/{*}Polygon")
        outline = box if polygon is None else _points(polygon.get("POINTS"))
        yield line.get("ID", ""), text, outline, _points(line.get("BASELINE"))
