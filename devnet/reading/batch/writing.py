"""Write what a batch reads in one format: to standard output, to one file, or to a file for each source."""

import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import IO

from devnet.base.checksums import sha256_of
from devnet.base.console import printable_json, say
from devnet.base.errors import DevnetError, PictureError, UsageError
from devnet.base.files import is_stream, require_writable
from devnet.base.outputs import output, require_output
from devnet.base.script.romanisation import romanised
from devnet.reading.batch.receipts import Receipt
from devnet.reading.batch.running import Batch, SourceReading
from devnet.reading.batch.sheets import XML_FORMATS, has_changed, in_latin, linked, sheet_of
from devnet.reading.batch.sources import Source, in_a_persons_order
from devnet.reading.batch.work_folder import WorkFolder
from devnet.reading.formats import SUFFIXES, Sheet, Write
from devnet.reading.results.document import Document
from devnet.reading.results.pages import Page
from devnet.reading.results.saved import Result
from devnet.reading.stages.language import ANY_LANGUAGE


@dataclass(frozen=True)
class Destination:
    format: str
    path: Path | None = None
    is_folder: bool = False
    is_several: bool = False  # Whether each line of text starts with its file.
    scheme: str | None = None  # Of romanisation.
    language: str = ANY_LANGUAGE
    write: Write | None = None  # Of any format but text and JSON.


class _NothingRead(Exception):
    """It leaves an output's old file in its place."""


class Writing:
    def __init__(
        self, batch: Batch, destination: Destination, inputs: Collection[Path], needs_every_page: bool = False
    ) -> None:
        """With `needs_every_page`, no source is passed over for being done, and `texts` has them all."""
        self.texts: list[str] = []
        self.has_read = False
        self._batch = batch
        self._to = destination
        self._inputs = inputs
        self._needs_every_page = needs_every_page
        self._written: list[Path] = []
        self._pages_seen = 0
        self._numbered_files = 0

    def write_all(self, sources: list[Source], folder: WorkFolder | None = None) -> None:
        to = self._to
        if folder:
            self._write_into(folder, folder.matched(sources, to.format == "json"))
            return
        if to.path:
            require_output(to.path, [SUFFIXES[to.format]], self._inputs)
        elif to.format in ("pdf", "docx", "xlsx") and sys.stdout.isatty():
            raise UsageError(f"a {to.format.upper()} cannot be shown on the console: give --out")
        sources = sources if to.format == "json" else in_a_persons_order(sources)
        if to.format not in XML_FORMATS:
            self._write(self._batch.readings(sources), to.path)
            return
        if len(sources) > 1 and (to.path is None or is_stream(to.path)):
            raise UsageError(f"--format {to.format} needs a file for each source: give --out, and they are numbered")
        for reading in self._batch.readings(sources):
            self._write_xml(reading, len(sources) > 1)

    def _write_into(self, folder: WorkFolder, sources: list[Source]) -> None:
        format = self._to.format
        require_writable(folder.folder)
        real_inputs = {path.resolve() for path in self._inputs}
        for source in sources:
            target = self._file_of(source)
            if target.resolve() in real_inputs and not (format == "json" and folder.holds(source)):
                raise UsageError(f"{target} is one of the files to read, so it cannot be written")
            if target.exists():
                require_output(target, [SUFFIXES[format]])
        if format == "json":
            for reading in self._batch.readings(sources):
                self._save(reading, folder)
            return
        parts = [part for source in sources for part in in_a_persons_order([source]) if not self._is_done(part)]
        for reading in self._batch.readings(parts):
            self._write_one(reading)

    def _file_of(self, source: Source) -> Path:
        assert self._to.path
        return self._to.path / f"{source.name}{SUFFIXES[self._to.format]}"

    def _receipt(self, source: Source, sha256: str | None) -> Receipt:
        assert self._to.path
        made_from = source.name, source.shown, sha256, self._batch.work.checksum, self._to.format, self._to.scheme
        return Receipt(self._to.path, made_from)

    def _is_done(self, source: Source) -> bool:
        if self._needs_every_page or source.saved or not (source.is_a_scan and source.path.is_file()):
            return False
        try:
            pages = self._receipt(source, sha256_of(source.path)).pages_done()
        except OSError:
            return False
        self._batch.skipped_pages += pages
        self.has_read |= pages > 0
        return pages > 0

    def _write_one(self, reading: SourceReading) -> None:
        self._written = []
        self._pages_seen = 0
        try:
            if self._to.format in XML_FORMATS:
                self._write_xml(reading, True)
            else:
                self._write(iter([reading]), self._file_of(reading.source))
        except UsageError:
            raise
        except DevnetError as error:
            self._batch.fail(str(error))
            return
        if (
            self._written
            and reading.steps is not None
            and self._pages_seen == reading.page_count
            and not reading.earlier
        ):
            self._receipt(reading.source, reading.head.sha256).sign(self._written, reading.page_count)

    def _save(self, reading: SourceReading, folder: WorkFolder) -> None:
        saved = reading.source.saved
        if (
            saved
            and reading.steps is None
            and reading.head == saved.head
            and folder.holds(reading.source)
            and not self._needs_every_page
        ):
            self.has_read = True
            return
        try:
            pages = tuple(self._pages(reading))
        except PictureError as error:
            self._batch.fail(str(error))
            return
        if not all(page.error for page in pages):
            folder.save(replace(reading, head=self._head_of(reading, pages)), pages)

    def _head_of(self, reading: SourceReading, pages: Sequence[Page]) -> Result:
        if not self._to.scheme:
            return reading.head
        latin = romanised(Document(tuple(page for page in pages if not page.removed)).text, self._to.scheme)
        return replace(reading.head, extras=reading.head.extras | {"romanized": latin})

    def _pages(self, reading: SourceReading) -> Iterator[Page]:
        path = reading.source.path
        if has_changed(reading):
            fault = f"{path} has changed since {reading.source.origin} was read from it: give --again to read it anew"
            if self._to.format in ("pdf", "html", *XML_FORMATS):
                raise PictureError(fault)
            say(f"warning: {fault}")
        for page in reading.pages:
            for warning in page.warnings:
                say(f"warning: {path}: {warning}")
            if page.error:
                self._batch.fail(page.error)
            else:
                self.has_read = True
                self._pages_seen += 1
            if not (page.error or page.lines or page.forms) and reading.page_count == 1 and self._to.format != "json":
                say(f"{path}: no ink")
            if self._needs_every_page and not page.removed:
                self.texts.append(page.text)
            yield page

    @contextmanager
    def _output(self, target: Path | None) -> Iterator[IO[bytes]]:
        if target is None:
            yield sys.stdout.buffer
            return
        if target != self._to.path and target.exists():
            require_output(
                target, [SUFFIXES[self._to.format]], [path for path in self._inputs if path.name == target.name]
            )
        with output(target) as stream:
            yield stream
        self._written.append(target)

    def _write(self, readings: Iterator[SourceReading], target: Path | None) -> None:
        if self._to.write:
            self._write_sheets(((reading, sheet) for reading in readings for sheet in self._sheets(reading)), target)
            return
        seen_before = self._pages_seen
        with suppress(_NothingRead), self._output(target) as stream:
            for line in (line for reading in readings for line in self._lines(reading, target)):
                if target:
                    stream.write(f"{line}\n".encode(errors="backslashreplace"))
                else:
                    print(printable_json(line) if self._to.format == "json" else line)
            if self._pages_seen == seen_before:
                raise _NothingRead

    def _lines(self, reading: SourceReading, target: Path | None) -> Iterator[str]:
        is_passed_on = target is not None or reading.source.saved is not None
        name = reading.source.shown if is_passed_on else str(reading.source.path)
        try:
            if self._to.format == "json":
                pages = tuple(self._pages(reading))
                folder = target.parent if target and not is_stream(target) else None
                yield replace(self._head_of(reading, pages), path=name, pages=pages).as_text(folder)
            else:
                yield from self._text_lines(reading, name)
        except PictureError as error:
            self._batch.has_failed = True
            if self._to.format == "json":
                yield Result(name, error=str(error).replace(str(reading.source.path), name)).as_text(None)
            if self._to.format != "json" or target:
                self._batch.fail(str(error))

    def _text_lines(self, reading: SourceReading, name: str) -> Iterator[str]:
        unsure = 0
        for page in self._pages(reading):
            unsure += sum(word.unsure for line in page.lines for word in line.words)
            for text in page.text.splitlines():
                shown = romanised(text, self._to.scheme) if self._to.scheme else text
                yield f"{name}  {shown}" if self._to.is_several and not self._to.is_folder else shown
        if unsure:
            say(f"{reading.source.path}: unsure of {unsure} word(s); --json or `devnet edit` says which")

    def _sheets(self, reading: SourceReading) -> Iterator[Sheet]:
        to = self._to
        try:
            for page in (page for page in self._pages(reading) if not page.error):
                sheet = sheet_of(self._batch, reading, page, to.format, to.language)
                yield in_latin(sheet, to.scheme) if to.scheme else sheet
        except PictureError as error:
            self._pages_seen = -1
            self._batch.fail(str(error))

    def _write_sheets(self, sheets: Iterator[tuple[SourceReading, Sheet]], target: Path | None) -> None:
        assert self._to.write
        format = self._to.format
        if first := next(sheets, None):
            every = chain([first], sheets)
            names_pictures = format in (*XML_FORMATS, "hocr")
            named = (
                linked(sheet, reading.source.path, target, format) if names_pictures else sheet
                for reading, sheet in every
            )
            with self._output(target) as stream:
                self._to.write(named, stream)

    def _write_xml(self, reading: SourceReading, has_others: bool) -> None:
        """PAGE holds one page a file. So does ALTO in a folder; elsewhere it holds a source. Several are numbered."""
        to = self._to
        is_split = reading.page_count > 1 and (to.format == "page" or to.is_folder)
        if is_split and (to.path is None or is_stream(to.path)):
            raise UsageError("--format page needs a file for each page: give --out, and they are numbered")
        sheets = ((reading, sheet) for sheet in self._sheets(reading))
        for first in sheets:
            self._numbered_files += 1
            target = to.path
            if target and to.is_folder:
                target = self._file_of(reading.source)
                target = target.with_stem(f"{target.stem}-{first[1].page.number:03}") if is_split else target
            elif target and (is_split or has_others):
                target = target.with_stem(f"{target.stem}-{self._numbered_files:03}")
                say(f"Writing {target} for {reading.source.path}")
            self._write_sheets(chain([first], () if is_split else sheets), target)
