"""What a batch has finished, kept in the cache until its output is whole, so that the same command can go on."""

import json
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress

from devnet.base.checksums import digest
from devnet.base.files import cache_dir
from devnet.reading.results.from_json import page_from
from devnet.reading.results.pages import Page
from devnet.reading.results.to_json import encoded_page, page_as_json

FORMAT = 1
_KEPT_SECONDS = 30 * 24 * 3600  # After this, a batch that nobody went on with is forgotten.


class Journal:
    def __init__(self, command: Iterable[object]) -> None:
        self._folder = cache_dir() / "progress" / f"v{FORMAT}-{digest(command)}"
        self.has_pages = self._folder.is_dir()

    def finished(self, key: str, before: Page | None) -> Page | None:
        """The page as it was finished from `before`, which may itself be the finished one by now."""
        if not self.has_pages:
            return None
        try:
            stored = json.loads((self._folder / key).read_bytes())
            page = page_from(stored["page"])
        except (OSError, KeyError, TypeError, ValueError):
            return None
        return page if _state_of(before) in (stored["before"], _state_of(page)) else None

    def add(self, key: str, before: Page | None, page: Page) -> None:
        with suppress(OSError):  # The batch can do without it.
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            (self._folder / key).write_text(json.dumps({"before": _state_of(before), "page": page_as_json(page)}))
            self.has_pages = True

    def close(self) -> None:
        """The output is whole."""
        if not self.has_pages:
            return
        for folder in self._folder.parent.iterdir():
            with suppress(OSError):
                if folder == self._folder or folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    shutil.rmtree(folder)


def _state_of(page: Page | None) -> str:
    return digest([page and encoded_page(page).text])
