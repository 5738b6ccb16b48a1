"""What a batch is given: pictures and PDFs, XML files that mark their lines, and saved results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

from devnet.base.errors import DevnetError
from devnet.base.files import is_stream
from devnet.reading.batch.files import STANDARD_INPUT, Listed, files_in
from devnet.reading.results.saved import Result
from devnet.reading.results.summaries import PageSummary, Saved, is_a_result, saved_in, sort_keys


@dataclass(frozen=True)
class Source:
    path: Path  # Of the picture or the PDF.
    shown: str
    name: str  # What the files that are written for it are named after.
    fault: str | None = None
    saved: Saved | None = None
    marked: Result | None = None  # From an XML file.
    is_a_scan: bool = False  # The picture itself was named, so a result of it must be brought up to date.
    numbers: tuple[int, ...] | None = None  # Only these pages, in this order.
    origin: Path | None = None  # The file that named the picture.

    @property
    def is_a_stream(self) -> bool:
        """It can be read only once."""
        return self.path == STANDARD_INPUT or (self.path.exists() and is_stream(self.path))

    @property
    def files(self) -> list[Path]:
        return [self.path, self.origin] if self.origin else [self.path]


def sources_in(arguments: Sequence[str], updates_scans: bool = False) -> list[Source]:
    """Where a folder holds both a picture and its result, the result counts. With `updates_scans`, both do."""
    listed = list(files_in(arguments, is_a_result))
    named = set(map(Path, arguments))
    sources = [source for file in listed for source in _sources_of(file)]
    covered = {source.path.resolve() for source in sources if source.saved and source.origin not in named}
    if not covered:
        return sources
    scans = {source.path.resolve() for source in sources if source.is_a_scan}
    kept = [source for source in sources if not (source.is_a_scan and source.path.resolve() in covered)]
    return [
        replace(source, is_a_scan=True) if updates_scans and source.path.resolve() in scans else source
        for source in kept
    ]


def _sources_of(file: Listed) -> list[Source]:
    ending = file.path.suffix.lower()
    name = "standard-input" if file.path == STANDARD_INPUT else file.path.stem
    try:
        if ending in (".json", ".jsonl") and not file.fault:
            return list(map(_of_saved, saved_in(file.path)))
        if ending == ".xml" and not file.fault:
            from devnet.reading.formats.marked_results import marked_results

            return [_of_marked(result, file.path) for result in marked_results(file.path)]
    except DevnetError as error:
        return [Source(file.path, file.shown, name, str(error))]
    return [Source(file.path, file.shown, name, file.fault, is_a_scan=True)]


def _of_saved(saved: Saved) -> Source:
    named = Path(saved.head.path or saved.file.name)
    shown = named.name if named.is_absolute() else str(named)
    return Source(saved.head.source or saved.file, shown, named.stem, saved.head.error, saved, origin=saved.file)


def _of_marked(result: Result, file: Path) -> Source:
    assert result.source
    return Source(result.source, result.source.name, file.stem, marked=result, origin=file)


def in_a_persons_order(sources: list[Source]) -> list[Source]:
    """Without the pages that were removed. A source comes in several parts if other pages were moved between them."""
    pages = [page for source in sources if source.saved for page in source.saved.pages]
    if not any(page.place or page.removed for page in pages):
        return sources
    key = sort_keys([source.saved for source in sources])
    places = []
    for index, source in enumerate(sources):
        own = source.saved.pages if source.saved and source.saved.pages else [PageSummary(0)]
        places += [(key(index, page), index, page.number) for page in own if not page.removed]
    parts = []
    for index, run in groupby(sorted(places), lambda place: place[1]):
        source = sources[index]
        numbers = tuple(number for _, _, number in run)
        is_whole = (
            not source.saved or not source.saved.pages or numbers == tuple(page.number for page in source.saved.pages)
        )
        parts.append(source if is_whole else replace(source, numbers=numbers))
    return parts
