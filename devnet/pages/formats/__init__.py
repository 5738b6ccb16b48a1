"""Views of what was read. Each module's `write` takes pages as they come, so memory does not grow with their number."""

from collections.abc import Callable, Iterable
from typing import IO, TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from devnet.pages.results import Page
    from devnet.pictures.documents import PagePicture


class Sheet(NamedTuple):
    source: str  # The file's name.
    page: "Page"
    picture: "PagePicture"


Write = Callable[[Iterable[Sheet], IO[bytes]], None]
SUFFIXES = {"text": ".txt", "hocr": ".hocr", "alto": ".xml", "page": ".xml", "pdf": ".pdf", "html": ".html"}
