"""What `devnet read` does once its options are settled: every page of every file, to one output."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import IO

import typer

from devnet.base.console import progress, say
from devnet.base.errors import DevnetError, PictureError, UsageError
from devnet.base.files import replacing, require_writable
from devnet.cli.batch import files_in, picture_at
from devnet.cli.common import json_line
from devnet.pages.formats import Sheet, Write
from devnet.pages.reader import Reader, read_pages
from devnet.pages.results import Document, Page
from devnet.pages.speech import find_espeak, speak
from devnet.pictures.documents import opened_pages
from devnet.script.romanisation import romanised


@dataclass
class ReadingJob:
    paths: list[str]
    model: str
    only: str | None
    language: str | None
    format: str
    out: Path | None
    scheme: str | None
    speech: Path | None
    as_json: bool

    def run(self) -> None:
        """A bad file or page is reported, the rest are read, and the exit code is 1."""
        self._files, self._has_failed = list(files_in(self.paths)), False
        self._is_one_of_several = len(self.paths) > 1 or Path(self.paths[0]).is_dir()
        self._texts: list[str] = []
        self._check()
        self._reader = Reader(self.model)
        if self.format == "text":
            with _output(self.out) as stream:
                self._write_text(stream)
        else:
            self._write_sheets(import_module(f"devnet.pages.formats.{self.format}").write)
        if self.speech:
            speak("\n".join(self._texts), self.language, self.speech)
        if self._has_failed:
            raise typer.Exit(1)

    def _check(self) -> None:
        if self.speech:
            find_espeak()
        for target in filter(None, (self.out, self.speech)):
            if target.is_dir():
                raise UsageError(f"{target} is a folder, where a file to write is wanted")
            if target.exists() and any(path.exists() and path.samefile(target) for path, _ in self._files):
                raise UsageError(f"{target} is one of the files to read, so it cannot be written")
            require_writable(target.parent)
        if self.out is None and self.format == "pdf" and sys.stdout.isatty():
            raise UsageError("a PDF cannot be shown on the console: give --out")
        if self.out is None and self.format in ("alto", "page") and len(self._files) > 1:
            raise UsageError(f"--format {self.format} needs a file for each source: give --out, and they are numbered")

    def _fail(self, message: str) -> None:
        self._has_failed = True
        say(f"error: {message}")

    def _pages(self, path: Path, fault: str | None) -> Iterator[tuple[Page, Sheet | None]]:
        if fault:
            raise PictureError(fault)
        with opened_pages(picture_at(path), str(path), in_colour=self.format in ("pdf", "html")) as loaders:
            if self.format == "page" and len(loaders) > 1 and self.out is None:
                raise UsageError("--format page needs a file for each page: give --out, and they are numbered")
            self._page_count = len(loaders)
            pages = read_pages(self._reader, loaders, self.only, self.language)
            for page, picture in progress(pages, path.name, len(loaders), unit=" pages") if len(loaders) > 1 else pages:
                for warning in page.warnings:
                    say(f"warning: {path}: {warning}")
                if page.error:
                    self._fail(page.error)
                elif not page.lines and len(loaders) == 1 and not self.as_json:
                    say(f"{path}: no ink")
                self._texts += [page.text] if self.speech else []
                yield page, picture and Sheet(str(path), page, picture)

    def _write_text(self, stream: IO[bytes]) -> None:
        def put(line: str) -> None:
            if self.out:
                stream.write(f"{line}\n".encode(errors="backslashreplace"))
            else:
                print(line)

        for path, fault in self._files:
            try:
                pages = (page for page, _ in self._pages(path, fault))
                for line in self._json_lines(path, pages) if self.as_json else self._text_lines(path, pages):
                    put(line)
            except PictureError as error:
                self._has_failed = True
                if self.as_json:
                    put(json_line({"path": str(path), "error": str(error)}))
                else:
                    self._fail(str(error))

    def _json_lines(self, path: Path, pages: Iterator[Page]) -> Iterator[str]:
        document = Document(tuple(pages))
        latin = {"romanized": romanised(document.text, self.scheme)} if self.scheme else {}
        yield json_line({"path": str(path)} | document.as_json() | latin)

    def _text_lines(self, path: Path, pages: Iterator[Page]) -> Iterator[str]:
        unsure = 0
        for line in (line for page in pages for line in page.lines):
            unsure += sum(word.unsure for word in line.words)
            text = romanised(line.text, self.scheme) if self.scheme else line.text
            yield f"{path}  {text}" if self._is_one_of_several else text
        if unsure:
            say(f"{path}: unsure of {unsure} word(s); --json or --format html says which")

    def _sheets(self, files: list[tuple[Path, str | None]]) -> Iterator[Sheet]:
        for path, fault in files:
            try:
                yield from (sheet for _, sheet in self._pages(path, fault) if sheet)
            except PictureError as error:
                self._fail(str(error))

    def _write_sheets(self, write: Write) -> None:
        """ALTO holds one source a file, and PAGE one page. Where there are several, --out is numbered."""
        groups: Iterator[Iterator[Sheet]] = iter([self._sheets(self._files)])
        if self.format == "alto":
            groups = (self._sheets([file]) for file in self._files)
        elif self.format == "page":
            groups = (iter([sheet]) for sheet in self._sheets(self._files))
        count = 0
        for sheets in groups:
            if (first := next(sheets, None)) is None:
                continue
            count, target = count + 1, self.out
            is_split = self.format in ("alto", "page") and len(self._files) > 1
            if self.out and (is_split or (self.format == "page" and self._page_count > 1)):
                target = self.out.with_stem(f"{self.out.stem}-{count:03}")
                say(f"Writing {target} for {first.source}")
            with _output(target) as stream:
                write((_named_from(target, sheet) for sheet in chain([first], sheets)), stream)
        if not count:
            raise DevnetError("nothing was written, as no page could be read")


def _named_from(target: Path | None, sheet: Sheet) -> Sheet:
    """An XML file names its picture from its own folder, so that editors and training find it."""
    if target is None or target.suffix.lower() == ".html":
        return sheet
    try:
        return sheet._replace(source=Path(os.path.relpath(sheet.source, target.parent)).as_posix())
    except ValueError:  # It is on another drive.
        return sheet


@contextmanager
def _output(target: Path | None) -> Iterator[IO[bytes]]:
    if target is None:
        yield sys.stdout.buffer
        return
    with replacing(target) as draft, draft.open("wb") as stream:
        yield stream
