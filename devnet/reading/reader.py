"""A file in, its text out. This is Python's own door to the stages: files, pages, options and threads."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from devnet.base.errors import PictureError, UsageError, require_choice
from devnet.base.script.alphabet import GROUPS
from devnet.reading.document import Document
from devnet.reading.inspection import Stages, stages_of
from devnet.reading.language_files import Words, language_content, language_file, word_list
from devnet.reading.lite import LiteModel
from devnet.reading.model_files import CHARACTERS, DEFAULT_LINE_MODEL
from devnet.reading.networks import line_recogniser, packaged_detector
from devnet.reading.pictures.decoding import Picture, name_of
from devnet.reading.pictures.documents import PageLoader, PagePicture, opened_pages
from devnet.reading.stages import pipeline, suggesting
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.language import ANY_LANGUAGE, LANGUAGES, NO_LANGUAGE, LanguageModel, WordList
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.results import Alternative, Box, Line, Page

_SMALLEST_SIDE, _MOST_ELONGATED = 8, 500
PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Options:
    only: str | None = None
    language: str = ANY_LANGUAGE
    words: WordList | None = None

    @classmethod
    def checked(cls, only: str | None, language: str | None, words: Words | None) -> "Options":
        require_choice("group", only or GROUPS[0], GROUPS)
        require_choice("language", language or NO_LANGUAGE, (*LANGUAGES, NO_LANGUAGE))
        return cls(only, language or ANY_LANGUAGE, None if words is None else word_list(words))


class Reader:
    """Reads a syllable, a word, a line or pages of handwriting and print.

    >>> Reader().read("word.jpg").text
    'नमस्ते'

    `model` is a released name, a run folder or a `.tflite`; by default, `text-base`. A character model reads rows of
    separately written characters. `language_model` is the path of another one than the packaged. One reader may be
    shared between threads, and can be pickled.
    """

    def __init__(
        self, model: PathLike | LiteModel | None = None, language_model: PathLike | bytes | None = None
    ) -> None:
        self._file = model if isinstance(model, LiteModel) else LiteModel.open(model or DEFAULT_LINE_MODEL)
        self._lock = threading.Lock()
        self._detector = packaged_detector()
        self._rows = None
        self._language_content = b""
        if self._file.task == CHARACTERS:
            from devnet.reading.characters.rows.reading import RowReader

            self._rows = RowReader(self._file)
            return
        if not isinstance(language_model, bytes):
            language_model = language_content(Path(language_model or language_file()))
        self._language_content = language_model
        self._recogniser = line_recogniser(self._file)
        self._language_model = LanguageModel(language_model)

    def __reduce__(self) -> tuple[type[Self], tuple[LiteModel, bytes]]:
        return type(self), (self._file, self._language_content)

    def read(
        self,
        image: Picture,
        only: str | None = None,
        language: str | None = None,
        *,
        words: Words | None = None,
        lines: Iterable[FoundLine | Line | Box] | None = None,
    ) -> Document:
        """`image` is a picture or a PDF: a path, an open file, bytes, a PIL image or an array.

        `only` is "digits" or "letters". `language` is "hi", "mr", "ne", "sa", "en" or "none"; by default, all help.
        `words` are names and terms to favour, or the path of a list of them. `lines` are read in place of those that
        would be found, in their order: the results of `find_lines`, lines of an earlier result, or boxes.
        A broken page among others does not raise: it has an `error`.
        """
        options, given = Options.checked(only, language, words), list(map(_as_found, () if lines is None else lines))
        marked = None if lines is None else lambda number, _: [line for line in given if line.page == number]
        with opened_pages(image, name_of(image)) as loaders:
            _require_pages((line.page for line in given), len(loaders))
            return Document(tuple(page for page, _ in read_pages(self, loaders, options, marked)))

    def find_lines(self, image: Picture) -> list[FoundLine]:
        """The lines of every page, in reading order, with no text yet."""
        with opened_pages(image, name_of(image)) as loaders, self._lock:
            pictures = (Pyramid(load().grey) for load in loaders)
            return [
                line
                for page, each in enumerate(pictures, 1)
                for line in pipeline.find_lines(each, self._detector, page)[0]
            ]

    def suggest(
        self, image: Picture, top: int = 5, before: str = "", *, language: str | None = None, words: Words | None = None
    ) -> list[Alternative]:
        """Candidates for the one word in the picture, best first. `before` is the text that the word follows."""
        self._require_a_line_model("suggest")
        if top < 1:
            raise UsageError(f"top must be at least 1, not {top}")
        options = Options.checked(None, language, words)
        with opened_pages(image, name_of(image)) as loaders, self._lock:
            if _size_fault(grey := loaders[0]().grey):
                return []
            models = self._detector, self._recogniser, self._language_model
            return suggesting.suggest(Pyramid(grey), *models, options.language, options.words, before)[:top]

    def _require_a_line_model(self, what: str) -> None:
        if self._rows is not None:
            raise UsageError(f"{what} needs a model of words and lines, such as {DEFAULT_LINE_MODEL}")

    def _line_reader(self, options: Options) -> LineReader:
        return LineReader(
            self._recogniser, self._language_model, options.language, Spelling(options.only), options.words
        )

    def _read(
        self, grey: np.ndarray, number: int, first_line: int, options: Options, found: list[FoundLine] | None
    ) -> Page:
        height, width = grey.shape
        if fault := _size_fault(grey):
            return Page(number, width, height, 0.0, (), (fault,))
        if self._rows is not None:
            rows, warnings = self._rows.read_rows(grey, options.only, first_line)
            return Page(number, width, height, 0.0, tuple(rows), tuple(warnings))
        picture, warnings = Pyramid(grey), []
        with self._lock:
            if found is None:
                found, warnings = pipeline.find_lines(picture, self._detector)
            reader, settings = self._line_reader(options), self._detector.settings
            lines, unread = pipeline.read_lines(picture, found, reader, settings, first_line)
        return Page(number, width, height, pipeline.angle_of(lines), tuple(lines), (*warnings, *unread))


def _size_fault(grey: np.ndarray) -> str | None:
    is_unfit = min(grey.shape) < _SMALLEST_SIDE or max(grey.shape) > _MOST_ELONGATED * min(grey.shape)
    return f"{grey.shape[1]} by {len(grey)} pixels is too small or thin to read" if is_unfit else None


def _as_found(line: FoundLine | Line | Box) -> FoundLine:
    if isinstance(line, FoundLine):
        return line
    if isinstance(line, Line):
        return FoundLine.in_outline(line.outline, line.baseline, line.block)
    try:
        return FoundLine.in_box(line)
    except (TypeError, ValueError) as error:
        raise UsageError(f"lines must hold found lines, or boxes of x, y, width and height, not {line!r}") from error


def inspect(reader: Reader, grey: np.ndarray, lines: list[FoundLine] | None = None) -> Stages:
    reader._require_a_line_model("--stages")
    return stages_of(grey, reader._detector, reader._recogniser, [] if _size_fault(grey) else lines)


def read_pages(
    reader: Reader,
    loaders: list[PageLoader],
    options: Options,
    marked: Callable[[int, PagePicture], list[FoundLine]] | None = None,
    numbers: Sequence[int] = (),
) -> Iterator[tuple[Page, PagePicture | None]]:
    """Each page as soon as it is read, with its picture unless it is broken. `marked` gives a page's lines."""
    if options.words or marked:
        reader._require_a_line_model("a list of words" if options.words else "reading marked lines")
    _require_pages(numbers, len(loaders))
    line_count = 0
    for number in numbers or range(1, len(loaders) + 1):
        try:
            picture = loaders[number - 1]()
        except PictureError as error:
            if len(loaders) == 1:
                raise
            yield Page(number, 0, 0, 0.0, (), error=str(error)), None
            continue
        page = reader._read(picture.grey, number, line_count, options, marked(number, picture) if marked else None)
        if not page.lines and len(loaders) > 1 and not marked:
            page = replace(page, warnings=(*page.warnings, f"page {number} has no writing"))
        line_count += len(page.lines)
        yield page, picture


def _require_pages(numbers: Iterable[int], count: int) -> None:
    if stray := [number for number in numbers if not 1 <= number <= count]:
        raise PictureError(f"lines are marked on page {stray[0]}, and the picture has {count} page(s)")
