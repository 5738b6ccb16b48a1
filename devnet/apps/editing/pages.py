"""Open and save single pages of results. A change to a page that has changed since it was opened is refused."""

import threading
from dataclasses import dataclass, replace

from devnet.apps.editing.index import Entry, Index
from devnet.base.checksums import digest
from devnet.base.files import stamp_of
from devnet.reading.batch.work_folder import locked, save_in_place
from devnet.reading.results.from_json import page_from
from devnet.reading.results.pages import Page
from devnet.reading.results.saved import Result
from devnet.reading.results.summaries import Saved, summary_of
from devnet.reading.results.to_json import EncodedPage, Json, encoded_page, page_as_json


@dataclass
class _Open:
    key: object
    result: Result
    pages: list[EncodedPage]

    def place_of(self, number: int) -> int:
        return [page.number for page in self.result.pages].index(number)


def _version_of(page: EncodedPage) -> str:
    return digest([page.text])


class Pages:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._lock = threading.RLock()
        self._open: _Open | None = None

    def _opened(self, entry: Entry) -> _Open:
        key = _key_of(entry.saved)
        if self._open is None or self._open.key != key:
            result = entry.saved.load()
            self._open = _Open(key, result, list(map(encoded_page, result.pages)))
        return self._open

    def page(self, sheet_id: str) -> Page:
        with self._lock:
            entry = self._index.entry(sheet_id)
            opened = self._opened(entry)
            return opened.result.pages[opened.place_of(entry.page.number)]

    def as_json(self, sheet_id: str) -> Json:
        page = self.page(sheet_id)
        return {"version": _version_of(encoded_page(page)), "page": page_as_json(page)}

    def save(self, posted: Json) -> Json:
        """Gives the page's new version, or else the page as it now is."""
        page = page_from(posted["page"])
        with self._lock, locked(self._index.entry(posted["id"]).saved.file):
            entry = self._index.entry(posted["id"])
            opened = self._opened(entry)
            place = opened.place_of(entry.page.number)
            if posted["version"] != _version_of(opened.pages[place]) or page.number != entry.page.number:
                return {"isStale": True} | self.as_json(posted["id"])
            pages = [*opened.pages[:place], encoded_page(page), *opened.pages[place + 1 :]]
            result = replace(opened.result, pages=tuple(own.page for own in pages))
            save_in_place(entry.saved.file, result, pages, entry.saved.position, entry.has_others)
            self._open = _Open(_key_of(entry.saved), result, pages)
            self._index.note_change(entry.saved, summary_of(page_as_json(page)))
        return {"version": _version_of(pages[place])}


def _key_of(saved: Saved) -> object:
    return saved.file, saved.position, stamp_of(saved.file)
