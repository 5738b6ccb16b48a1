"""A file in, its text out."""

import os
import threading
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from devnet.base.errors import PictureError, require_choice
from devnet.characters.recognizer import Recognizer
from devnet.lines.beam_search import NO_LANGUAGE
from devnet.lines.model import LineModel
from devnet.lines.ngram import ALL_LANGUAGES, LANGUAGES
from devnet.lines.words import Span
from devnet.lite.model import LiteModel
from devnet.pages.character_rows import read_rows
from devnet.pages.detector.running import Detector
from devnet.pages.digits import DigitChecker
from devnet.pages.page_reading import read_page
from devnet.pages.results import Document, Page
from devnet.pictures.decoding import Picture, name_of
from devnet.pictures.documents import PageLoader, PagePicture, opened_pages
from devnet.runs.registry import CHARACTERS
from devnet.runs.released import DEFAULT_LINE_MODEL
from devnet.script.alphabet import GROUPS

_SMALLEST_SIDE, _MOST_ELONGATED = 8, 500


class Reader:
    """Reads a syllable, a word, a line or pages of handwriting.

    >>> Reader().read("word.jpg").text
    'नमस्ते'

    `model` is a released name, a run folder or a `.tflite`; by default, `line-base`. A character model reads rows of
    separately written characters. One reader may be shared between threads, and can be pickled.
    """

    def __init__(self, model: str | os.PathLike[str] | None = None) -> None:
        model = DEFAULT_LINE_MODEL if model is None else model
        file = LiteModel.open(model)
        self.__setstate__(Recognizer(model) if file.task == CHARACTERS else LineModel(file.content, file.name))

    def __getstate__(self) -> Recognizer | LineModel:
        return self._model

    def __setstate__(self, model: Recognizer | LineModel) -> None:
        self._model, self._detector, self._lock = model, Detector(), threading.Lock()
        self._digits = DigitChecker()

    def read(self, image: Picture, only: str | None = None, language: str | None = None) -> Document:
        """`image` is a picture or a PDF: a path, an open file, bytes, a PIL image or an array.

        `only` is "digits" or "letters". `language` is "hi", "mr", "ne" or "none"; by default, all three help.
        A broken page among others does not raise: it has an `error`.
        """
        with opened_pages(image, name_of(image)) as loaders:
            return Document(tuple(page for page, _ in read_pages(self, loaders, only, language)))

    def _read(self, grey: np.ndarray, number: int, first_line: int, only: str | None, language: str) -> Page:
        height, width = grey.shape
        if min(height, width) < _SMALLEST_SIDE or max(height, width) > _MOST_ELONGATED * min(height, width):
            return Page(number, width, height, 0.0, (), (f"{width} by {height} pixels is too small or thin to read",))
        if isinstance(self._model, Recognizer):
            rows, warnings = read_rows(grey, self._model, only, first_line)
            return Page(number, width, height, 0.0, tuple(rows), tuple(warnings))
        with self._lock:
            read = partial(self._words, self._model, language, only)
            return Page(number, width, height, *read_page(grey, self._detector, read, first_line))

    def _words(self, model: LineModel, language: str, only: str | None, grey: np.ndarray) -> list[Span]:
        words = model.words(grey, language, only)
        # A model that was trained on the user's own hand knows its digits best.
        return [self._digits.checked(grey, word) for word in words] if model.name == DEFAULT_LINE_MODEL else words


def read_pages(
    reader: Reader, loaders: list[PageLoader], only: str | None, language: str | None
) -> Iterator[tuple[Page, PagePicture | None]]:
    """Each page as soon as it is read, with its picture unless it is broken."""
    require_choice("group", only or GROUPS[0], GROUPS)
    require_choice("language", language or NO_LANGUAGE, (*LANGUAGES, NO_LANGUAGE))
    line_count = 0
    for number, load in enumerate(loaders, 1):
        try:
            picture = load()
        except PictureError as error:
            if len(loaders) == 1:
                raise
            yield Page(number, 0, 0, 0.0, (), error=str(error)), None
            continue
        page = reader._read(picture.grey, number, line_count, only, language or ALL_LANGUAGES)
        if not page.lines and len(loaders) > 1:
            page = replace(page, warnings=(*page.warnings, f"page {number} has no writing"))
        line_count += len(page.lines)
        yield page, picture
