"""A folder with one result for each source. A result is brought up to date in its place."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from devnet.base.checksums import digest, sha256_of
from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.base.files import cache_dir, require_writable, write_bytes
from devnet.base.outputs import keep_a_copy, record_as_ours, replacing_output
from devnet.base.text import read_text
from devnet.reading.batch.files import distinct_names
from devnet.reading.batch.running import SourceReading
from devnet.reading.batch.sources import Source
from devnet.reading.results.pages import Page
from devnet.reading.results.saved import Result, objects_in
from devnet.reading.results.summaries import Saved, is_a_result, saved_in
from devnet.reading.results.to_json import EncodedPage, encoded


@contextmanager
def locked(result_file: Path) -> Iterator[None]:
    """The editor and a batch may both be at work in one folder."""
    from filelock import FileLock

    lock = cache_dir() / "locks" / digest([result_file.resolve().parent])
    require_writable(lock.parent)
    with FileLock(lock):
        yield


def save_in_place(
    file: Path, result: Result, pages: Sequence[EncodedPage] | None = None, position: int = 0, has_others: bool = False
) -> None:
    """What holds a person's work gets no receipt, so no other command will ever replace it."""
    content = result.as_bytes(file.parent, pages)
    if has_others:
        objects = [encoded(stored).encode(errors="backslashreplace") for stored in objects_in(file)]
        objects[position] = content.rstrip()
        is_a_list = read_text(file).lstrip().startswith("[")
        content = b"[%s]\n" % b",\n".join(objects) if is_a_list else b"\n".join([*objects, b""])
    write_bytes(file, content)
    if not (result.has_a_persons_work or has_others):
        record_as_ours(hashlib.sha256(content).hexdigest())


class WorkFolder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._results: list[Saved] = []
        for file in filter(is_a_result, sorted(folder.glob("*.json"))):
            with suppress(DevnetError):  # A damaged result is moved aside when its name is needed.
                saved = saved_in(file)
                self._results += saved if len(saved) == 1 and not saved[0].head.error else []

    @property
    def has_results(self) -> bool:
        return bool(self._results)

    def holds(self, source: Source) -> bool:
        return source.saved is not None and source.saved.file.resolve() == self.file_of(source).resolve()

    def file_of(self, source: Source) -> Path:
        return self.folder / f"{source.name}.json"

    def matched(self, sources: list[Source], writes_results: bool) -> list[Source]:
        """Each with the result that it has here, and with a name that no other source's result has."""
        by_file = {saved.file.resolve(): saved for saved in self._results}
        by_source = {saved.head.source.resolve(): saved for saved in self._results if saved.head.source}
        orphans = [saved for saved in self._results if not (saved.head.source and saved.head.source.exists())]
        own: dict[int, Saved] = {}
        for index, source in enumerate(sources):
            if source.saved:
                found = by_file.pop(source.saved.file.resolve(), None)
            elif source.is_a_scan and not source.is_a_stream:
                found = by_source.pop(source.path.resolve(), None) or _adopted(source, orphans)
            else:
                found = None
            if found:
                own[index] = found
        new = [source for index, source in enumerate(sources) if index not in own]
        # A result that is given for a picture takes the place of that picture's own.
        replaced = {source.path.resolve() for source in new if not source.is_a_scan}
        others = [
            saved for saved in self._results if not (saved.head.source and saved.head.source.resolve() in replaced)
        ]
        taken = [saved.file.stem for saved in (others if writes_results else own.values())]
        names = iter(distinct_names([(source.name, source.path) for source in new], taken))
        return [
            replace(source, saved=own[index], name=own[index].file.stem)
            if index in own
            else replace(source, name=next(names))
            for index, source in enumerate(sources)
        ]

    def save(self, reading: SourceReading, pages: tuple[Page, ...]) -> None:
        file = self.file_of(reading.source)
        result = replace(reading.head, pages=pages)
        if not self.holds(reading.source):
            with replacing_output(file, is_ours=not result.has_a_persons_work) as draft:
                draft.write_bytes(result.as_bytes(self.folder))
            return
        assert reading.source.saved
        with locked(file):
            current = reading.source.saved.load()
            earlier = reading.earlier or current
            if current.pages != earlier.pages:
                result = _with_later_changes(result, earlier, current)
            if _persons_work_in(current) - _persons_work_in(result):
                kept = keep_a_copy(file)
                say(f"{reading.source.path} no longer shows all that was corrected, so {file} is kept as {kept}")
            save_in_place(file, result)


def _adopted(source: Source, orphans: list[Saved]) -> Saved | None:
    """The result of a scan that has been moved or renamed."""
    if not orphans or not source.path.is_file():
        return None
    with suppress(OSError):
        sha256 = sha256_of(source.path)
        for saved in orphans:
            has_its_name = saved.head.source is not None and saved.head.source.name == source.path.name
            if saved.head.sha256 == sha256 or (saved.head.sha256 is None and has_its_name):
                orphans.remove(saved)
                return saved
    return None


def _with_later_changes(result: Result, earlier: Result, current: Result) -> Result:
    """A page that someone changed while it was being read stays as they left it."""
    changed = {page.number: page for page in current.pages if page not in earlier.pages}
    return replace(result, pages=tuple(changed.get(page.number, page) for page in result.pages), read_with=None)


def _persons_work_in(result: Result) -> Counter[tuple[int, str]]:
    lines = [(page.number, line.text) for page in result.pages for line in page.lines if line.is_a_persons]
    cells = [(page.number, cell.value) for page in result.pages for cell in page.cells if cell.is_a_persons]
    return Counter(lines + cells)
