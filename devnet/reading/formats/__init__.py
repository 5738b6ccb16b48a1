"""Views of what was read. Each module's `write` takes pages as they come, so memory does not grow with their number."""

from collections.abc import Callable, Iterable
from typing import IO, TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from devnet.reading.pictures.documents import PagePicture
    from devnet.reading.results.pages import Page


class Sheet(NamedTuple):
    source: str  # The file's name, which tells nothing of the folders above those that the user named.
    page: "Page"
    picture: "PagePicture | None"  # None where the format needs none.
    language: str | None = None
    link: str | None = None  # The way from the output to the picture.
    is_rearranged: bool = False  # Whether some of its source's pages were moved or removed.


Write = Callable[[Iterable[Sheet], IO[bytes]], None]
SUFFIXES = {
    "text": ".txt", "json": ".json", "hocr": ".hocr", "alto": ".xml", "page": ".xml", "pdf": ".pdf", "html": ".html",
    "docx": ".docx", "xlsx": ".xlsx", "csv": ".csv",
}  # fmt: skip
