"""A file in, its text out: the door that Python programs use."""

import threading
from collections.abc import Iterable
from typing import Self

from devnet.base.errors import PictureError, UsageError
from devnet.reading.language_files import Words, checked_options
from devnet.reading.lite import LiteModel
from devnet.reading.page_reader import PageReader, PathLike
from devnet.reading.pictures.decoding import Picture, name_of
from devnet.reading.pictures.documents import PageLoader, opened_pages
from devnet.reading.results.document import Document
from devnet.reading.results.pages import Page, with_lines_numbered
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.line_reader import Options
from devnet.reading.stages.results import Alternative, Box, Line


class Reader:
    """Reads a syllable, a word, a line or pages of handwriting and print.

    >>> Reader().read("word.jpg").text
    'नमस्ते'

    `model` is a released name, a run folder or a `.tflite`; by default, `text-base`. A character model reads rows of
    separately written characters. `language_model` is the path of another one than the packaged. One reader may be
    shared between threads, and can be pickled.
    """

    def __init__(
        self, model: PathLike | LiteModel | PageReader | None = None, language_model: PathLike | None = None
    ) -> None:
        self._pages = model if isinstance(model, PageReader) else PageReader(model, language_model)
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[type[Self], tuple[PageReader]]:
        return type(self), (self._pages,)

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
        options = checked_options(only, language, words)
        if options.words:
            self._pages.require_a_line_model("a list of words")
        given = None if lines is None else list(map(_as_found, lines))
        with opened_pages(image, name_of(image)) as loaders:
            for line in given or ():
                if not 1 <= line.page <= len(loaders):
                    raise PictureError(
                        f"lines are marked on page {line.page}, and the picture has {len(loaders)} page(s)"
                    )
            pages = (self._page(loaders, number, options, given) for number in range(1, len(loaders) + 1))
            return Document(with_lines_numbered(pages))

    def _page(self, loaders: list[PageLoader], number: int, options: Options, given: list[FoundLine] | None) -> Page:
        try:
            picture = loaders[number - 1]()
        except PictureError as error:
            if len(loaders) == 1:
                raise
            return Page.broken(number, str(error))
        with self._lock:
            if given is not None:
                return self._pages.read_given(picture, number, [line for line in given if line.page == number], options)
            page = self._pages.read(picture, number, options)
        return page if len(loaders) == 1 else page.among_others()

    def find_lines(self, image: Picture) -> list[FoundLine]:
        """The lines of every page, in reading order, with no text yet."""
        with opened_pages(image, name_of(image)) as loaders, self._lock:
            return [line for number, load in enumerate(loaders, 1) for line in self._pages.find_lines(load(), number)]

    def suggest(
        self, image: Picture, top: int = 5, before: str = "", *, language: str | None = None, words: Words | None = None
    ) -> list[Alternative]:
        """Candidates for the one word in the picture, best first. `before` is the text that the word follows."""
        self._pages.require_a_line_model("suggest")
        if top < 1:
            raise UsageError(f"top must be at least 1, not {top}")
        options = checked_options(None, language, words)
        with opened_pages(image, name_of(image)) as loaders, self._lock:
            return self._pages.suggest(loaders[0](), options, before)[:top]


def _as_found(line: FoundLine | Line | Box) -> FoundLine:
    if isinstance(line, FoundLine):
        return line
    if isinstance(line, Line):
        return FoundLine.in_outline(line.outline, line.baseline, line.block)
    try:
        return FoundLine.in_box(line)
    except (TypeError, ValueError) as error:
        raise UsageError(f"lines must hold found lines, or boxes of x, y, width and height, not {line!r}") from error
