"""One page's picture in, its part of the result tree out. It joins the portable stages with what only Python has."""

import math
import os
import zlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import Self

import numpy as np

from devnet import __version__
from devnet.base.checksums import digest
from devnet.base.errors import DevnetError, UsageError
from devnet.reading.inspection import Stages, stages_of
from devnet.reading.language_files import language_content, language_file
from devnet.reading.lite import LiteModel
from devnet.reading.model_files import CHARACTERS, DEFAULT_LINE_MODEL
from devnet.reading.networks import DETECTOR_FILE, line_recogniser, packaged_detector
from devnet.reading.pictures.colours import grey_by_colour
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.results.pages import Page
from devnet.reading.results.resizing import resized
from devnet.reading.stages import pipeline, suggesting
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.language import LanguageModel
from devnet.reading.stages.line_reader import LineReader, Options
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.results import Alternative, Line, box_around, corners_of
from devnet.reading.stages.tracing import Segment
from devnet.reading.tables.signs import Writing, may_hold_a_table

PathLike = str | os.PathLike[str]
_SAME_PLACE = 0.6  # Of a word's height, by which two findings of one line may differ.


class PageReader:
    def __init__(
        self, model: PathLike | LiteModel | None = None, language_model: PathLike | bytes | None = None
    ) -> None:
        self.file = model if isinstance(model, LiteModel) else LiteModel.open(model or DEFAULT_LINE_MODEL)
        self.detector = packaged_detector()
        self._rows = None
        self._language_content = b""
        if self.file.task == CHARACTERS:
            from devnet.reading.characters.rows.reading import RowReader

            self._rows = RowReader(self.file)
            return
        if not isinstance(language_model, bytes):
            language_model = language_content(Path(language_model or language_file()))
        self._language_content = language_model
        self.recogniser = line_recogniser(self.file)
        self.language_model = LanguageModel(language_model)

    def __reduce__(self) -> tuple[type[Self], tuple[LiteModel, bytes]]:
        return type(self), (self.file, self._language_content)

    @cached_property
    def checksum(self) -> str:
        contents = self.file.content, self._language_content, DETECTOR_FILE.read_bytes()
        return digest([__version__, *map(zlib.crc32, contents)])

    def require_a_line_model(self, what: str) -> None:
        if self._rows is not None:
            raise UsageError(f"{what} needs a model of words and lines, such as {DEFAULT_LINE_MODEL}")

    def line_reader(self, options: Options, is_one_word: bool = False) -> LineReader:
        return LineReader(self.recogniser, self.language_model, options, is_one_word)

    def read(self, picture: PagePicture, number: int, options: Options) -> Page:
        height, width = picture.grey.shape
        page = Page(number, width, height, 0.0, ())
        if fault := pipeline.size_fault(picture.grey.shape):
            page = replace(page, warnings=(fault,))
        elif self._rows is not None:
            rows, warnings = self._rows.read_rows(picture.grey, options.only)
            page = replace(page, lines=tuple(rows), warnings=tuple(warnings))
        else:
            page = self._read_segments(page, *self._searched(picture), options)
        return resized(page, *picture.size)

    def _read_segments(self, page: Page, pyramid: Pyramid, segments: list[Segment], options: Options) -> Page:
        likely = [segment for segment in segments if segment.certainty >= self.detector.settings.line_certainty]
        if len(likely) < 2 or not may_hold_a_table(pyramid, Writing.of(likely)):
            return self._with_prose(page, pyramid, segments, options)
        from devnet.reading.tables.table_reader import TableReader, with_tables

        writing = Writing.of(likely)
        tables = TableReader(self.recogniser, self.language_model, self.detector.settings, options).tables_in(
            pyramid, writing
        )
        outside = [
            segment
            for segment in segments
            if not any(table.holds(segment.middle[0] + segment.span / 2) for table in tables)
        ]
        page = self._with_prose(page, pyramid, outside, options)
        return with_tables(page, tables, writing.forward) if tables else page

    def _with_prose(self, page: Page, pyramid: Pyramid, segments: list[Segment], options: Options) -> Page:
        found, warnings = pipeline.lines_of(segments, pyramid.shape, self.detector.settings)
        lines, unread = pipeline.read_lines(pyramid, found, self.line_reader(options), self.detector.settings)
        return replace(page, angle=pipeline.angle_of(lines), lines=tuple(lines), warnings=(*warnings, *unread))

    def _searched(self, picture: PagePicture) -> tuple[Pyramid, list[Segment]]:
        """Ink may differ from its paper only in colour, so a page with nothing in grey is searched by its colours."""
        pyramid = Pyramid(picture.grey)
        segments = pipeline.find_segments(pyramid, self.detector)
        if not self._holds_a_line(segments) and (by_colour := grey_by_colour(picture.shown())) is not None:
            other = Pyramid(by_colour)
            other_segments = pipeline.find_segments(other, self.detector)
            if self._holds_a_line(other_segments):
                return other, other_segments
        return pyramid, segments

    def _holds_a_line(self, segments: list[Segment]) -> bool:
        return any(segment.certainty >= self.detector.settings.sure_certainty for segment in segments)

    def find_lines(self, picture: PagePicture, number: int) -> list[FoundLine]:
        pyramid, segments = self._searched(picture)
        found, _ = pipeline.lines_of(segments, pyramid.shape, self.detector.settings)
        return [replace(_scaled(line, 1 / _fineness(picture)), page=number) for line in found]

    def read_given(self, picture: PagePicture, number: int, given: Sequence[FoundLine], options: Options) -> Page:
        self.require_a_line_model("reading marked lines")
        height, width = picture.grey.shape
        fine = [_scaled(line, _fineness(picture)) for line in given]
        lines, warnings = pipeline.read_lines(
            Pyramid(picture.grey), fine, self.line_reader(options), self.detector.settings
        )
        return resized(
            Page(number, width, height, pipeline.angle_of(lines), tuple(lines), tuple(warnings)), *picture.size
        )

    def read_in_place(
        self, picture: PagePicture, lines: Sequence[Line], options: Options, is_drawn: bool = False
    ) -> list[Line]:
        """New words for each line, which keeps its outline.

        A whole page is read better than its lines' outlines are. So where that gives the same line, it counts, unless
        the outline `is_drawn` by a person.
        """
        self.require_a_line_model("reading marked lines")
        fresh = () if is_drawn or not lines else self.read(picture, 1, options).lines
        found_again = [next((other for other in fresh if _is_the_same(line, other)), None) for line in lines]
        marked = [_in_its_outline(line) for line, found in zip(lines, found_again, strict=True) if not found]
        in_outlines = iter(self.read_given(picture, 1, marked, options).lines if marked else ())
        read = [found or next(in_outlines) for found in found_again]
        return [
            replace(old, text=new.text, words=new.words, checked=False, edited=False)
            for old, new in zip(lines, read, strict=True)
        ]

    def suggest(self, picture: PagePicture, options: Options, before: str) -> list[Alternative]:
        return suggesting.suggest(
            Pyramid(picture.grey), self.detector, self.line_reader(options, is_one_word=True), before
        )

    def stages(self, grey: np.ndarray) -> Stages:
        self.require_a_line_model("--stages")
        return stages_of(grey, self.detector, self.recogniser)


def _fineness(picture: PagePicture) -> float:
    """The pixels that are read, for each of those that boxes refer to."""
    return picture.grey.shape[1] / picture.size[0]


def _scaled(line: FoundLine, factor: float) -> FoundLine:
    segments = (
        Segment(tuple(point * factor for point in segment.middle), segment.text_height * factor, segment.certainty)
        for segment in line.segments
    )
    return replace(line, segments=tuple(segments))


def _in_its_outline(line: Line) -> FoundLine:
    """An outline with no area, which another program may have written, gets some."""
    x, y, width, height = box_around(line.outline)
    outline = line.outline if min(width, height) > 2 else corners_of((x, y, max(width, 3), max(height, 3)))
    try:
        return FoundLine.in_outline(outline, line.baseline, line.block)
    except DevnetError:
        return FoundLine.in_outline(corners_of(box_around(outline)), (), line.block)


def _is_the_same(line: Line, found: Line) -> bool:
    slack = _SAME_PLACE * median(min(word.box[2:]) for word in found.words)
    corners = zip(corners_of(box_around(line.outline)), corners_of(box_around(found.outline)), strict=True)
    return all(math.dist(first, second) < slack for first, second in corners)
