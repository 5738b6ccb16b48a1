"""The lines of a PAGE or ALTO file, as lines for the reader to read."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from devnet.base.errors import DevnetError, PictureError
from devnet.base.trees import FolderTree
from devnet.reading.formats.marked_pages import MarkedLine, MarkedPage, is_page_xml, marked_pages
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.stages.found_lines import FoundLine

_USUAL_DEPTH = 1 / 40  # Of a line that has only a baseline, and no other line to go by, against the page's height.


def marked_pictures(path: Path) -> list[tuple[Path, list[int], Callable[[int, PagePicture], list[FoundLine]]]]:
    """Each picture or PDF that the file describes: its path, the numbers of its pages, and a page's lines."""
    tree = FolderTree(path.parent)
    if not is_page_xml(tree, path.name):
        raise DevnetError(f"{path} is neither PAGE nor ALTO")
    try:
        pages = marked_pages(tree, path.name, [])
    except DevnetError as error:
        raise DevnetError(f"{path}{str(error).removeprefix(path.name)}") from error
    if not pages:
        raise DevnetError(f"{path} describes no page")
    by_picture: dict[str, dict[int, MarkedPage]] = {}
    for page in pages:
        by_picture.setdefault(page.picture, {})[page.frame.number] = page
    return [(path.parent / picture, list(own), partial(_lines, path, own)) for picture, own in by_picture.items()]


def _lines(path: Path, pages: dict[int, MarkedPage], number: int, picture: PagePicture) -> list[FoundLine]:
    """The picture may have been scaled since the file was made."""
    page, (height, width) = pages.get(number) or next(iter(pages.values())), picture.grey.shape
    across, down = width / (page.frame.width or width), height / (page.frame.height or height)
    if picture.is_as_stored and not 0.95 < across / down < 1.05:
        raise PictureError(f"{path}: its picture has another shape than it states")
    found = []
    for line in page.lines:
        outline = line.outline if len(line.outline) > 2 else _around_baseline(line, page, _USUAL_DEPTH * height / down)
        around, along = ([(x * across, y * down) for x, y in points] for points in (outline, line.baseline))
        try:
            found.append(FoundLine.in_outline(around, along, line.block, number))
        except DevnetError as error:
            raise PictureError(f"{path}, line {line.name}: {error}") from error
    return found


def _around_baseline(line: MarkedLine, page: MarkedPage, usual: float) -> tuple[tuple[float, float], ...]:
    """An editor may draw baselines alone. A line is then taken to be as deep as the way to the nearest other."""
    if not line.baseline:
        return ()
    distances = [abs(other.baseline[0][1] - line.baseline[0][1]) for other in page.lines if other.baseline]
    depth = min((each for each in distances if usual / 3 < each < 6 * usual), default=2 * usual)
    return (
        *((x, y - 0.75 * depth) for x, y in line.baseline),
        *((x, y + 0.25 * depth) for x, y in line.baseline[::-1]),
    )
