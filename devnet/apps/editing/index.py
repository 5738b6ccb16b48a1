"""The pages of a work folder. They are listed in the background, so that a large folder opens at once."""

import os
import threading
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from devnet.base.checksums import digest
from devnet.base.errors import DevnetError
from devnet.base.files import stamp_of
from devnet.base.trees import files_under, natural_order
from devnet.reading.results.summaries import PageSummary, Saved, is_a_result, result_files, saved_in
from devnet.reading.results.to_json import Json

_FIRST_WAIT = 0.25  # Seconds for which the first listing waits for the rest.


class Entry(NamedTuple):
    saved: Saved
    page: PageSummary
    has_others: bool  # Whether its file holds more results.


class _Listed(NamedTuple):
    stamp: object
    results: list[Saved]
    fault: str | None = None


class Index:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._files = result_files(path)
        if not self._files:
            raise DevnetError(f"{path} holds no results: give the scans, as in `devnet edit scans/ --out work/`")
        self._listed: dict[Path, _Listed] = {}
        self._entries: dict[str, Entry] = {}
        self._list(self._files[0])
        if len(self._files) == 1 and (fault := self._listed[self._files[0]].fault):
            raise DevnetError(fault)
        self.holds_forms = any(saved.head.template for saved in self._listed[self._files[0]].results)
        self._listing = threading.Thread(target=lambda: list(map(self._list, self._files)), daemon=True)
        self._listing.start()

    def _list(self, file: Path) -> None:
        stamp = stamp_of(file)
        if file in self._listed and self._listed[file].stamp == stamp:
            return
        try:
            self._remember(file, _Listed(stamp, saved_in(file) if file == self._path or is_a_result(file) else []))
        except (DevnetError, OSError) as error:
            self._remember(file, _Listed(stamp, [], str(error)))

    def _remember(self, file: Path, listed: _Listed) -> None:
        for saved in listed.results:
            self._entries |= {
                self.id_of(saved, page.number): Entry(saved, page, len(listed.results) > 1) for page in saved.pages
            }
        self._listed[file] = listed

    def note_change(self, saved: Saved, changed: PageSummary) -> None:
        """Spares reading a file that the editor has just written."""
        pages = tuple(changed if page.number == changed.number else page for page in saved.pages)
        results = list(self._listed[saved.file].results)
        results[saved.position] = replace(saved, pages=pages)
        self._remember(saved.file, _Listed(stamp_of(saved.file), results))

    def id_of(self, saved: Saved, number: int) -> str:
        return digest([os.path.relpath(saved.file, self._path), saved.position, number])

    def entry(self, sheet_id: str) -> Entry:
        """No request names a file: an id only picks among those that were listed."""
        if sheet_id not in self._entries:
            self._listing.join()
        if sheet_id not in self._entries:
            raise DevnetError("this page is no longer in the work folder")
        self._list(self._entries[sheet_id].saved.file)
        return self._entries[sheet_id]

    def results(self, whole: bool = True) -> list[Saved]:
        self._listing.join(None if whole else _FIRST_WAIT)
        if not self._listing.is_alive():
            files = files_under(self._path) if self._path.is_dir() else self._files
            if set(self._files) != (present := {file for file in files if file.suffix.lower() in (".json", ".jsonl")}):
                self._files = sorted(present, key=natural_order)
            for file in self._files:
                self._list(file)
        return [saved for file in self._files if file in self._listed for saved in self._listed[file].results]

    def as_json(self) -> Json:
        results = self.results(whole=False)
        sheets = [self._sheet(saved, page) for saved in results for page in saved.pages if not page.is_broken]
        listed = [self._listed.get(file) for file in self._files]
        return {"sheets": sheets, "isWhole": all(listed), "faults": [own.fault for own in listed if own and own.fault]}

    def _sheet(self, saved: Saved, page: PageSummary) -> Json:
        name = Path(saved.head.path or saved.file.name).name
        return {
            "id": self.id_of(saved, page.number),
            "name": f"{name}, page {page.number}" if len(saved.pages) > 1 else name,
            "result": saved.name,
            "number": page.number,
            "place": page.place,
            "removed": page.removed,
            "lines": page.lines,
            "checked": page.checked,
            "doubtfulCells": page.doubtful_cells,
        }
