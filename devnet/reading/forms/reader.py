"""Scans of a form in, one row a form out: the door that Python programs use."""

import threading
from collections.abc import Iterable
from pathlib import Path

from devnet.base.errors import PictureError
from devnet.reading.forms.page_forms import PageForms
from devnet.reading.forms.rows import Row, parts_of, rows_of
from devnet.reading.forms.table import write_table
from devnet.reading.page_reader import PathLike
from devnet.reading.pictures.decoding import Picture, name_of
from devnet.reading.pictures.documents import PageLoader, opened_pages
from devnet.reading.results.cell_pictures import with_cell_pictures
from devnet.reading.results.pages import Page


class FormReader:
    """Reads filled copies of one form.

    >>> FormReader("form.json").read("scan.jpg")[0].values
    {'village': 'रामपुर', 'phone': '0987654321'}
    """

    def __init__(self, template: PathLike, model: PathLike | None = None, language: str | None = None) -> None:
        self._forms = PageForms(Path(template), model, language)
        self._lock = threading.Lock()

    @property
    def fields(self) -> list[str]:
        return [own.name for own in self._forms.template.fields]

    def read(self, *scans: Picture) -> list[Row]:
        """A row for each form. A scan is a picture or a PDF, and a form may run on into the next scan."""
        parts = (
            part
            for index, scan in enumerate(scans)
            for page in self._pages(scan)
            for part in parts_of(index, name_of(scan), page)
        )
        return rows_of(parts, self._forms.template.fields)

    def write_table(self, rows: Iterable[Row], path: PathLike) -> None:
        """A workbook with the doubtful cells' pictures, or a CSV file, as the path ends."""
        write_table(rows, self._forms.template.fields, Path(path))

    def _pages(self, scan: Picture) -> list[Page]:
        try:
            with opened_pages(scan, name_of(scan)) as loaders:
                return [self._page(load, number) for number, load in enumerate(loaders, 1)]
        except PictureError as error:
            return [Page.broken(1, str(error))]

    def _page(self, load: PageLoader, number: int) -> Page:
        try:
            picture = load()
        except PictureError as error:
            return Page.broken(number, str(error))
        with self._lock:
            return with_cell_pictures(self._forms.read(picture, number), picture)
