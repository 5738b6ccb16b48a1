"""What `devnet read` does once its options are settled: every page of every source, to one output or to a folder."""

import gc
import hashlib
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import IO

import typer

from devnet.base.console import say
from devnet.base.errors import DevnetError, PictureError, UsageError
from devnet.base.files import is_stream, require_writable
from devnet.base.outputs import output, require_output
from devnet.base.script.romanisation import romanised
from devnet.cli.common import json_line
from devnet.cli.reading_sources import Source, Sources
from devnet.reading.document import Document
from devnet.reading.formats import SUFFIXES, Sheet
from devnet.reading.formats.speech import find_espeak, speak
from devnet.reading.formats.writers import writer_for
from devnet.reading.stages.results import Page

_XML = ("alto", "page")
_SHOWN_BY_EDITORS = ("PNG", "JPEG", "TIFF")


class _NothingRead(Exception):
    """It leaves an output's old file in its place."""


@dataclass
class ReadingJob:
    sources: Sources
    format: str
    out: Path | None
    is_folder: bool
    scheme: str | None
    speech: Path | None
    other_inputs: list[Path]

    def run(self) -> None:
        """A bad file or page is reported, the rest are read, and the exit code is 1."""
        self._has_failed, self._has_read, self._texts = False, False, list[str]()
        self.sources.needs_pictures = None if self.format in _XML else self.format in ("pdf", "html")
        self._check()
        gc.freeze()  # The search makes many small objects, and each collection would go through every module again.
        if self.format in _XML:
            self._write_xml()
        elif self.out and self.is_folder:
            for source in self.sources.all:
                self._write([source], self.out / f"{source.name}{SUFFIXES[self.format]}")
        else:
            self._write(self.sources.all, self.out)
        if not self._has_read and (self.out or self.format not in ("text", "json")):
            raise DevnetError("nothing was written, as no page could be read")
        if self.speech:
            speak("\n".join(self._texts), self.sources.options.language, self.speech)
        if self._has_failed:
            raise typer.Exit(1)

    def _check(self) -> None:
        self._inputs = {
            *self.other_inputs,
            *(path for path, _ in self.sources.given),
            *(each.path for each in self.sources.all),
        }
        if self.speech:
            find_espeak()
            require_output(self.speech, [".wav"], self._inputs)
        if self.out and self.speech and self.out.resolve() == self.speech.resolve():
            raise UsageError(f"--out and --speak both name {self.out}")
        if self.out and self.is_folder:
            require_writable(self.out)
            names = {f"{source.name}{SUFFIXES[self.format]}" for source in self.sources.all}
            real_inputs = {path.resolve() for path in self._inputs}
            if clashes := sorted(name for name in names if (self.out / name).resolve() in real_inputs):
                raise UsageError(f"{self.out / clashes[0]} is one of the files to read, so it cannot be written")
        elif self.out:
            require_output(self.out, [SUFFIXES[self.format]], self._inputs)
        elif self.format in ("pdf", "docx") and sys.stdout.isatty():
            raise UsageError(f"a {self.format.upper()} cannot be shown on the console: give --out")
        if self.format in _XML and len(self.sources.all) > 1 and (self.out is None or is_stream(self.out)):
            raise UsageError(f"--format {self.format} needs a file for each source: give --out, and they are numbered")

    def _fail(self, message: str) -> None:
        self._has_failed = True
        say(f"error: {message}")

    def _pages(self, source: Source) -> Iterator[Sheet]:
        for page, picture in source.pages(source):
            for warning in page.warnings:
                say(f"warning: {source.path}: {warning}")
            if page.error:
                self._fail(page.error)
            elif not page.lines and source.page_count == [1] and self.format != "json":
                say(f"{source.path}: no ink")
            self._has_read |= not page.error
            self._texts += [page.text] if self.speech else []
            yield Sheet(str(source.path), page, picture, self.sources.options.language)

    def _sheets(self, sources: list[Source]) -> Iterator[Sheet]:
        for source in sources:
            try:
                yield from (sheet for sheet in self._pages(source) if not sheet.page.error)
            except PictureError as error:
                self._fail(str(error))

    @contextmanager
    def _output(self, target: Path | None) -> Iterator[IO[bytes]]:
        if target is None:
            yield sys.stdout.buffer
            return
        if (
            target != self.out
            and target.exists()
            and any(each.exists() and target.samefile(each) for each in self._inputs if each.name == target.name)
        ):
            raise UsageError(f"{target} is one of the files to read, so it cannot be written")
        # `--out *.pdf` names the first of the user's own PDFs, so even a PDF that is named is kept.
        with output(target, may_replace=target == self.out and self.format != "pdf") as stream:
            yield stream

    def _write(self, sources: list[Source], target: Path | None) -> None:
        if self.format not in ("text", "json"):
            self._write_sheets(self._sheets(sources), target)
            return
        had_read, self._has_read = self._has_read, False
        with suppress(_NothingRead), self._output(target) as stream:
            for line in (line for source in sources for line in self._lines(source)):
                if target:
                    stream.write(f"{line}\n".encode(errors="backslashreplace"))
                else:
                    print(line)
            if not self._has_read:
                raise _NothingRead
        self._has_read |= had_read

    def _lines(self, source: Source) -> Iterator[str]:
        pages = (sheet.page for sheet in self._pages(source))
        try:
            yield from (
                self._json_lines(source.path, pages) if self.format == "json" else self._text_lines(source.path, pages)
            )
        except PictureError as error:
            self._has_failed = True
            if self.format == "json":
                yield json_line({"path": str(source.path), "error": str(error)})
            if self.format != "json" or self.out:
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
            yield f"{path}  {text}" if self.sources.is_several and not self.is_folder else text
        if unsure:
            say(f"{path}: unsure of {unsure} word(s); --json or --format html says which")

    def _write_sheets(self, sheets: Iterator[Sheet], target: Path | None) -> None:
        if first := next(sheets, None):
            with self._output(target) as stream:
                named = (self._named_from(target, sheet) for sheet in chain([first], sheets))
                from devnet.apps import editor_file

                write = editor_file.write if self.format == "html" else writer_for(self.format)
                write(named, stream)

    def _write_xml(self) -> None:
        """PAGE holds one page a file. So does ALTO in a folder; elsewhere it holds a source. Several are numbered."""
        count = 0
        for source in self.sources.all:
            sheets = self._sheets([source])
            for first in sheets:
                is_split = source.page_count[0] > 1 and (self.format == "page" or self.is_folder)
                count, target = count + 1, self.out
                if is_split and (self.out is None or is_stream(self.out)):
                    raise UsageError("--format page needs a file for each page: give --out, and they are numbered")
                if self.out and self.is_folder:
                    target = self.out / f"{source.name}{f'-{first.page.number:03}' * is_split}.xml"
                elif self.out and (is_split or len(self.sources.all) > 1):
                    target = self.out.with_stem(f"{self.out.stem}-{count:03}")
                    say(f"Writing {target} for {first.source}")
                self._write_sheets(chain([first], () if is_split else sheets), target)

    def _named_from(self, target: Path | None, sheet: Sheet) -> Sheet:
        """An XML file names its picture from its own folder, so that editors and training find it."""
        if target is None or self.format not in (*_XML, "hocr") or is_stream(target):
            return sheet
        picture = sheet.picture
        if (
            self.format in _XML
            and picture
            and not (picture.is_as_stored and picture.format in _SHOWN_BY_EDITORS and sheet.source != "-")
        ):
            picture.shown().save(png := io.BytesIO(), "PNG", compress_level=3)
            # Named by its content, so that it never takes the place of the picture of a file that was corrected.
            name = f"{target.stem}-page-{sheet.page.number}-{hashlib.sha256(png.getvalue()).hexdigest()[:8]}.png"
            with output(target.with_name(name), may_replace=False) as stream:
                stream.write(png.getvalue())
            return sheet._replace(source=name)
        try:
            return sheet._replace(source=Path(os.path.relpath(sheet.source, target.parent)).as_posix())
        except ValueError:  # It is on another drive.
            return sheet
