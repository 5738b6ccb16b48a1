"""Views of what was read. Each module's `write` takes pages as they come, so memory does not grow with their number."""

from collections.abc import Callable, Iterable
from typing import IO, TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from devnet.reading.pictures.documents import PagePicture
    from devnet.reading.stages.results import Page


class Sheet(NamedTuple):
    source: str  # The file's name.
    page: "Page"
    picture: "PagePicture | None"  # None where a saved result is written in a format that needs no picture.
    language: str | None = None


Write = Callable[[Iterable[Sheet], IO[bytes]], None]
SUFFIXES = {
    "text": ".txt", "json": ".json", "hocr": ".hocr", "alto": ".xml", "page": ".xml", "pdf": ".pdf", "html": ".html",
    "docx": ".docx",
}  # fmt: skip
