"""Labels from a work folder: the lines that a person has checked, and no others."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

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
        for page in result.pages:
            for line in (line for line in page.lines if line.text):
                if not line.checked:
                    left_out["that are not checked"] += 1
                elif UNREADABLE in line.text:
                    left_out[f"that hold {UNREADABLE}"] += 1
                else:
                    listing.entries.append(
                        Entry(str(result.source.resolve()), clean_text(line.text), "train", region_of(page, line))
                    )
    listing.notes = [f"{count:,} line(s) {reason}" for reason, count in left_out.items()]
    return listing
