"""Scans of a form in, one row a form out."""

import os
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from threadpoolctl import ThreadpoolController

from devnet.base.errors import DevnetError, PictureError
from devnet.reading.forms.alignment import Alignment, Blank, Scan
from devnet.reading.forms.cells import CellReader
from devnet.reading.forms.cutting import Cutter
from devnet.reading.forms.rows import Row
from devnet.reading.forms.table import write_table
from devnet.reading.forms.template import Template, load_template
from devnet.reading.language_files import packaged_language_model
from devnet.reading.lite import LiteModel
from devnet.reading.model_files import DEFAULT_LINE_MODEL
from devnet.reading.networks import line_recogniser, packaged_detector
from devnet.reading.pictures.decoding import Picture, name_of
from devnet.reading.pictures.documents import opened_pages
from devnet.reading.reader import Options

_SMALLEST_SIDE = 100


class FormReader:
    """Reads filled copies of one form.

    >>> FormReader("form.json").read("scan.jpg")[0].values
    {'village': 'रामपुर', 'phone': '0987654321'}
    """

    def __init__(
        self, template: str | os.PathLike[str], model: str | os.PathLike[str] | None = None, language: str | None = None
    ) -> None:
        self._template, self._lock = (loaded := load_template(Path(template))), threading.Lock()
        recogniser = line_recogniser(LiteModel.open(model or DEFAULT_LINE_MODEL))
        models = (
            recogniser,
            packaged_detector(),
            packaged_language_model(),
            Options.checked(None, language, None).language,
        )
        self._blanks, self._fields, self._thread_pools = [], [], ThreadpoolController()
        for number, grey in enumerate(loaded.blanks, 1):
            own = [each for each in loaded.fields if each.page == number]
            if min(grey.shape) < _SMALLEST_SIDE or (own and np.ptp(grey) < 20):
                raise DevnetError(
                    f"{template}: page {number} of the blank is too small or empty for a scan to be aligned with it"
                )
            self._blanks.append(Blank(grey, [each.box for each in own]) if np.ptp(grey) >= 20 else None)
            self._fields.append([(each.name, Cutter(grey, each, own), CellReader(each, *models)) for each in own])

    @property
    def fields(self) -> list[str]:
        return [each.name for each in self._template.fields]

    def read(self, *scans: Picture) -> list[Row]:
        """A row for each form. A scan is a picture or a PDF, and a form may run on into the next scan."""
        return list(self._rows((name_of(each), each) for each in scans))

    def write_table(self, rows: Iterable[Row], path: str | os.PathLike[str]) -> None:
        """A workbook with the doubtful cells' pictures, or a CSV file, as the path ends."""
        write_table(rows, self._template.fields, Path(path))

    def _rows(self, scans: Iterable[tuple[str, Picture | PictureError]]) -> Iterator[Row]:
        """A page of the blank that comes again starts the next form."""
        parts: dict[int, Row] = {}
        for index, part in (page for name, scan in scans for page in self._pages(name, scan)):
            if parts and (index is None or index <= max(parts)):
                yield self._joined(parts)
                parts = {}
            if index is None:
                yield part
            else:
                parts[index] = part
        if parts:
            yield self._joined(parts)

    def _joined(self, parts: dict[int, Row]) -> Row:
        first, cells = (
            next(iter(parts.values())),
            {name: cell for part in parts.values() for name, cell in part.cells.items()},
        )
        missing = [
            f"page {n + 1} of the form is missing" for n, fields in enumerate(self._fields) if fields and n not in parts
        ]
        error = "; ".join([*(part.error for part in parts.values() if part.error), *missing])
        return Row(first.file, first.page, {name: cells[name] for name in self.fields if name in cells}, error or None)

    def _pages(self, name: str, scan: Picture | PictureError) -> Iterator[tuple[int | None, Row]]:
        """Each with the index of the blank's page that it is, if it is any."""
        try:
            if isinstance(scan, PictureError):
                raise scan
            with opened_pages(scan, name) as loaders:
                for number, load in enumerate(loaders, 1):
                    try:
                        # Its matrices are small. More threads would only spin, and on a busy machine hold it up.
                        with self._lock, self._thread_pools.limit(limits=1, user_api="blas"):
                            page = self._page(load().grey, name, number)
                        yield page
                    except PictureError as error:
                        yield None, Row(name, number, error=str(error))
        except PictureError as error:
            yield None, Row(name, 1, error=str(error))

    def _page(self, grey: np.ndarray, name: str, number: int) -> tuple[int | None, Row]:
        found: list[tuple[int, Alignment]] = []
        if min(grey.shape) >= _SMALLEST_SIDE and max(grey.shape) < 2**15:
            scan = Scan(grey)
            found = [
                (n, each) for n, blank in enumerate(self._blanks) if blank and (each := blank.align(scan)) and each.fits
            ]
        if not found:
            return None, Row(name, number, error="this page is not the form, or too little of it can be seen")
        index, alignment = max(found, key=lambda each: each[1].fit)
        if not alignment.is_whole:
            return index, Row(name, number, error="the form is partly out of the picture")
        cells = {each: reader.read(cutter.cut(grey, alignment)) for each, cutter, reader in self._fields[index]}
        return index, Row(name, number, cells)


def rows_of(reader: FormReader, scans: Iterable[tuple[str, Picture | PictureError]]) -> Iterator[Row]:
    """Each row as soon as it is read. A scan comes with its name, and may be the reason that it cannot be read."""
    return reader._rows(scans)


def template_of(reader: FormReader) -> Template:
    return reader._template
