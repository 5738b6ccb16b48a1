"""Decide which pages of each source must be read, have them read, and give every source's pages in order."""

import hashlib
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import tee

from devnet.base.checksums import digest, sha256_of
from devnet.base.console import progress, say
from devnet.base.errors import DevnetError, PictureError
from devnet.base.workers import done_in_order
from devnet.reading.batch.files import STANDARD_INPUT
from devnet.reading.batch.journal import Journal
from devnet.reading.batch.page_tasks import PageOf, PageOpener, PageTask, PageWork, Reason, Worker, crashed
from devnet.reading.batch.sources import Source
from devnet.reading.pictures.decoding import naming_faults
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.results.pages import Page
from devnet.reading.results.saved import Result
from devnet.reading.results.summaries import Saved

Step = Page | PageTask  # A page that is done, or one that is to be read.


@dataclass
class SourceReading:
    """A source on its way through the batch. Its `pages` raise a `PictureError` if none of it can be read."""

    source: Source
    first_page: PageOf
    head: Result
    steps: list[Step] | None = None  # None where the saved result stands as it is.
    earlier: Result | None = None  # The saved result that the steps start from.
    pages: Iterator[Page] = field(default_factory=lambda: iter(()))

    @property
    def page_count(self) -> int:
        return len(self.source.saved.pages if self.steps is None and self.source.saved else self.steps or ())

    @property
    def tasks(self) -> list[PageTask]:
        return [step for step in self.steps or () if isinstance(step, PageTask)]


class Batch:
    """A bad file or page is reported, and the rest are read."""

    def __init__(
        self, work: PageWork, journal: Journal, jobs: int | None, again: bool = False, keeps_readings: bool = False
    ) -> None:
        """With `keeps_readings`, another model or option is no reason to read a scan again."""
        self.work = work
        self.has_failed = False
        self.skipped_pages = 0
        self._journal = journal
        self._jobs = jobs
        self._again = again
        self._keeps_readings = keeps_readings
        self._opener = PageOpener()
        self._is_long = False

    def fail(self, message: str) -> None:
        self.has_failed = True
        say(f"error: {message}")

    @contextmanager
    def running(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, SystemExit):
            if self._journal.has_pages:
                say("Stopped. What is finished is kept, and the same command goes on from there.")
            raise
        finally:
            self._opener.close()
        self._journal.close()
        if self.skipped_pages:
            say(f"Skipped {self.skipped_pages:,} page(s) that had been read already")

    def picture_of(self, reading: SourceReading, number: int) -> PagePicture:
        return self._opener.picture(reading.first_page._replace(number=number))

    def readings(self, sources: Sequence[Source]) -> Iterator[SourceReading]:
        for_workers, for_output = tee(self._planned(index, source) for index, source in enumerate(sources))
        jobs = 1 if any(source.is_a_stream for source in sources) else self._jobs
        outcomes = done_in_order(Worker(self.work, self._opener), self._tasks(for_workers), jobs, crashed)
        self._is_long = len(sources) > 1
        with closing(outcomes):
            for reading in progress(for_output, "files", len(sources)) if self._is_long else for_output:
                finished = self._finished(reading, outcomes)
                reading.pages = finished
                yield reading
                with suppress(PictureError):
                    deque(finished, 0)  # What the caller left must not pass for the next source's.

    def _tasks(self, readings: Iterator[SourceReading]) -> Iterator[PageTask]:
        for reading in readings:
            if reading.tasks:
                self.work.prepare()
            yield from reading.tasks

    def _planned(self, index: int, source: Source) -> SourceReading:
        first_page = PageOf(index, source.path, str(source.path), 1)
        head = source.saved.head if source.saved else Result(source.shown)
        reading = SourceReading(source, first_page, replace(head, path=source.shown, error=source.fault))
        if source.fault or (source.saved and not (source.is_a_scan or self._again)):
            return reading
        try:
            return self._with_steps(self._with_its_content(reading))
        except PictureError as error:
            return replace(reading, head=replace(reading.head, error=str(error)))

    def _with_its_content(self, reading: SourceReading) -> SourceReading:
        source = reading.source
        if source.saved and source.saved.file == source.path:
            raise PictureError(f'{source.path} does not name its picture: add its "source"')
        with naming_faults(str(source.path)):
            if not source.is_a_stream:
                return replace(reading, head=replace(reading.head, source=source.path, sha256=sha256_of(source.path)))
            content = sys.stdin.buffer.read() if source.path == STANDARD_INPUT else source.path.read_bytes()
        head = replace(reading.head, sha256=hashlib.sha256(content).hexdigest())
        return replace(reading, head=head, first_page=reading.first_page._replace(picture=content))

    def _with_steps(self, reading: SourceReading) -> SourceReading:
        source = reading.source
        is_changed = bool(source.saved and source.saved.head.sha256 not in (None, reading.head.sha256))
        if source.saved and not (is_changed or self._again) and self._is_up_to_date(source.saved):
            self.skipped_pages += len(source.saved.pages)
            return reading
        earlier = source.saved.load() if source.saved else source.marked
        stored = {page.number: page for page in earlier.pages} if earlier else {}
        page_count = self._opener.page_count(reading.first_page)
        is_whole = not earlier or source.is_a_scan or is_changed
        numbers = source.numbers or list(range(1, page_count + 1) if is_whole else stored)
        if source.marked:
            reason = Reason.MARKED
            stored = {number: _without_text(page) if self._again else page for number, page in stored.items()}
        else:
            reason = Reason.CHANGED if is_changed else Reason.AGAIN if self._again else Reason.SCAN
        head = replace(reading.head, read_with=self.work.checksum, template=self.work.template or reading.head.template)
        steps: list[Step] = []
        for number in numbers:
            task = PageTask(
                reading.first_page._replace(number=number), reason, stored.get(number), page_count, source.name
            )
            finished = self._journal.finished(_key_of(head, number), task.stored)
            self.skipped_pages += bool(finished)
            steps.append(finished or task)
        return replace(reading, head=head, steps=steps, earlier=earlier)

    def _is_up_to_date(self, saved: Saved) -> bool:
        if any(page.is_broken for page in saved.pages):
            return False
        return self._keeps_readings or saved.head.read_with == self.work.checksum

    def _finished(self, reading: SourceReading, outcomes: Iterator[Page]) -> Iterator[Page]:
        if reading.head.error:
            raise PictureError(reading.head.error)
        if reading.steps is None:
            yield from _saved_pages(reading.source)
            return
        has_several = len(reading.steps) > 1
        for step in progress(reading.steps, reading.source.path.name, unit=" pages") if has_several else reading.steps:
            if isinstance(step, Page):
                yield step
                continue
            page = next(outcomes)
            if page.error and not has_several:
                raise PictureError(page.error)
            if page.error and step.stored and step.stored.has_a_persons_work:
                self.fail(page.error)
                page = step.stored
            elif not page.error and (has_several or self._is_long):
                self._journal.add(_key_of(reading.head, page.number), step.stored, page)
            yield page


def _key_of(head: Result, number: int) -> str:
    return digest([head.path, head.sha256, head.read_with, number])


def _without_text(page: Page) -> Page:
    return page.with_lines([replace(line, text="", words=(), edited=False) for line in page.lines])


def _saved_pages(source: Source) -> Sequence[Page]:
    assert source.saved
    try:
        pages = source.saved.load().pages
    except DevnetError as error:
        raise PictureError(str(error)) from error
    by_number = {page.number: page for page in pages}
    return pages if source.numbers is None else [by_number[number] for number in source.numbers]
