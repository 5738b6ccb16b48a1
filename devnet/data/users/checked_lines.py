"""Labels from a work folder: the lines that a person has checked, and no others."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from devnet.base.checksums import sha256_of
from devnet.base.errors import DevnetError
from devnet.base.script.spelling import UNREADABLE, clean_text
from devnet.data.users.listing import Entry, Listing
from devnet.data.users.regions import Region
from devnet.reading.formats.marked_pages import Frame
from devnet.reading.results.pages import Page
from devnet.reading.results.saved import Result, results_in
from devnet.reading.stages.results import Line


def region_of(page: Page, line: Line) -> Region:
    return Region(Frame(page.number, page.width, page.height), line.outline, line.baseline)


def pictured_results(files: list[Path], faults: list[str]) -> Iterator[Result]:
    """Those whose picture is there, and is the one that was read."""
    for file in files:
        try:
            results = results_in(file)
        except DevnetError as error:
            faults.append(str(error))
            continue
        for result in (result for result in results if result.pages):
            if result.source is None or not result.source.is_file():
                faults.append(f"{file.name}: its picture is not where it says")
            elif result.sha256 not in (None, sha256_of(result.source)):
                faults.append(f"{file.name}: its picture has changed since it was read")
            else:
                yield replace(result, pages=tuple(page for page in result.pages if not page.removed))


def from_results(files: list[Path]) -> Listing:
    listing = Listing("the checked lines of a work folder", has_true_proportions=True)
    left_out: Counter[str] = Counter()
    for result in pictured_results(files, listing.faults):
        assert result.source
        for text, is_checked, region in (written for page in result.pages for written in _writing_on(page)):
            if not is_checked:
                left_out["that are not checked"] += 1
            elif UNREADABLE in text:
                left_out[f"that hold {UNREADABLE}"] += 1
            else:
                listing.entries.append(Entry(str(result.source.resolve()), clean_text(text), "train", region))
    listing.notes = [f"{count:,} line(s) {reason}" for reason, count in left_out.items()]
    return listing


class _Written(NamedTuple):
    text: str
    is_checked: bool
    region: Region


def _writing_on(page: Page) -> Iterator[_Written]:
    """Its lines, and the cells of its forms that hold one line."""
    for line in page.lines:
        if line.text:
            yield _Written(line.text, line.checked, region_of(page, line))
    frame = Frame(page.number, page.width, page.height)
    for cell in (cell for form in page.forms for cell in form.cells.values()):
        if cell.written and cell.value:
            yield _Written(cell.written, cell.checked, Region(frame, cell.outline, cell.outline[:2]))
