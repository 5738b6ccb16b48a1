"""A PAGE or ALTO file as results, with any text that it holds."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from devnet.base.errors import DevnetError
from devnet.base.trees import FolderTree
from devnet.reading.formats.marked_pages import MarkedLine, MarkedPage, MarkedWord, is_page_xml, marked_pages
from devnet.reading.results.corrections import typed_word, with_text
from devnet.reading.results.pages import Page
from devnet.reading.results.saved import Result
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.pipeline import angle_of
from devnet.reading.stages.results import Line, Points, Word, box_around
from devnet.reading.stages.settings import LineSettings

_USUAL_DEPTH = 1 / 40  # Of a line that has only a baseline, and no other line to go by, against the page's height.


def marked_results(path: Path) -> list[Result]:
    """One for each picture or PDF that the file describes. A page has the size that the file states, or else 0."""
    tree = FolderTree(path.parent)
    if not is_page_xml(tree, path.name):
        raise DevnetError(f"{path} is neither PAGE nor ALTO")
    try:
        marked = marked_pages(tree, path.name, [])
    except DevnetError as error:
        raise DevnetError(f"{path}{str(error).removeprefix(path.name)}") from error
    if not marked:
        raise DevnetError(f"{path} describes no page")
    by_picture: dict[Path, list[Page]] = defaultdict(list)
    for page in marked:
        lines = tuple(_line(path, line, page) for line in page.lines)
        by_picture[path.parent / page.picture].append(Page(*page.frame, angle_of(lines), lines))
    return [Result(str(picture), tuple(pages), source=picture) for picture, pages in by_picture.items()]


def _line(path: Path, marked: MarkedLine, page: MarkedPage) -> Line:
    outline = marked.outline if len(marked.outline) > 2 else _around_baseline(marked, page)
    try:
        baseline = FoundLine.in_outline(outline, marked.baseline).baseline
    except DevnetError as error:
        raise DevnetError(f"{path}, line {marked.name}: {error}") from error
    words = tuple(_word(word) for word in marked.words if word.outline and word.text)
    line = Line(
        "", box_around(outline), outline, marked.baseline if len(marked.baseline) > 1 else baseline, words, marked.block
    )
    return replace(with_text(line, marked.text), edited=bool(marked.text.strip()))


def _word(marked: MarkedWord) -> Word:
    word = typed_word(marked.text, box_around(marked.outline))
    return replace(
        word, confidence=marked.confidence, unsure=word.unsure or marked.confidence < LineSettings.unsure_below
    )


def _around_baseline(line: MarkedLine, page: MarkedPage) -> Points:
    """An editor may draw baselines alone. A line is then taken to be as deep as the way to the nearest other."""
    if not line.baseline:
        return ()
    levels = [other.baseline[0][1] for other in page.lines if other.baseline]
    usual = _USUAL_DEPTH * (page.frame.height or max(levels))
    distances = [abs(level - line.baseline[0][1]) for level in levels]
    depth = min((distance for distance in distances if usual / 3 < distance < 6 * usual), default=2 * usual)
    above = [(x, round(y - 0.75 * depth)) for x, y in line.baseline]
    below = [(x, round(y + 0.25 * depth)) for x, y in line.baseline]
    return (*above, *below[::-1])
