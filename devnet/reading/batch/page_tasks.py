"""The unit of a batch's work: one page, which any process can do."""

import os
from contextlib import ExitStack
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, Protocol, Self

from devnet.base.errors import PictureError
from devnet.reading.pictures.documents import PageLoader, PagePicture, opened_pages
from devnet.reading.results.pages import Page


class Reason(Enum):
    """Why a page is read."""

    SCAN = auto()  # It is new, or was read with another model or option.
    CHANGED = auto()  # Its picture is not the one that was read.
    AGAIN = auto()
    MARKED = auto()  # An XML file marks its lines.


class PageOf(NamedTuple):
    source: int  # Tells two sources of one file apart.
    picture: Path | bytes
    name: str
    number: int


class PageTask(NamedTuple):
    page: PageOf
    reason: Reason
    stored: Page | None
    page_count: int
    stem: str


class PageWork(Protocol):
    """What is done to each page. It must be possible to pickle it."""

    template: Path | None

    @property
    def checksum(self) -> str:
        """Of the models and options."""

    def prepare(self) -> None:
        """Load the models, once for all workers."""

    def __call__(self, picture: PagePicture, task: PageTask) -> Page: ...


class PageOpener:
    """Keeps the last document open, and its last page decoded."""

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._source: int | None = None
        self._owner = os.getpid()
        self._loaders: list[PageLoader] = []

    def __reduce__(self) -> tuple[type[Self], tuple[()]]:
        return type(self), ()

    def page_count(self, page: PageOf) -> int:
        if self._source != page.source or self._owner != os.getpid():
            self.close()
            self._loaders = self._stack.enter_context(opened_pages(page.picture, page.name))
            self._load = lru_cache(1)(lambda number: self._loaders[number - 1]())
            self._source = page.source
        return len(self._loaders)

    def picture(self, page: PageOf) -> PagePicture:
        page_count = self.page_count(page)
        if page_count > 1 and not 1 <= page.number <= page_count:
            raise PictureError(f"{page.name} has {page_count} pages, and no page {page.number}")
        return self._load(page.number if page_count > 1 else 1)

    def close(self) -> None:
        if self._owner != os.getpid():
            # A forked worker shares its parent's place in an open file, which even closing it could move.
            self._left_by_the_parent = self._stack.pop_all()
            self._owner = os.getpid()
        self._stack.close()
        self._source = None


@dataclass(frozen=True)
class Worker:
    work: PageWork
    opener: PageOpener

    def __call__(self, task: PageTask) -> Page:
        try:
            return self.work(self.opener.picture(task.page), task)
        except PictureError as error:
            return Page.broken(task.page.number, str(error))
        except MemoryError:
            return crashed(task)


def crashed(task: PageTask) -> Page:
    place = f", page {task.page.number}" if task.page_count > 1 else ""
    return Page.broken(
        task.page.number, f"{task.page.name}{place}: it ended the reader, and may be too large for the memory"
    )
