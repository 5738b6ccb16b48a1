"""`devnet form read`: scans or a work folder in; a table, or a work folder, out."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from devnet.base.console import say
from devnet.base.errors import DevnetError, PictureError
from devnet.reading.batch.running import Batch, SourceReading
from devnet.reading.batch.sheets import has_changed, picture_for
from devnet.reading.batch.sources import Source, in_a_persons_order
from devnet.reading.batch.work_folder import WorkFolder
from devnet.reading.batch.writing import Destination, Writing
from devnet.reading.forms.form_work import FormWork
from devnet.reading.forms.rows import BLANK_PAGE, Part, Row, parts_of, rows_of
from devnet.reading.forms.table import require_table, write_csv, write_table
from devnet.reading.results.cell_pictures import with_cell_pictures
from devnet.reading.results.pages import Page
from devnet.reading.results.summaries import result_files, saved_in


class TableJob:
    def __init__(self, work: FormWork, batch: Batch) -> None:
        self._work = work
        self._batch = batch
        self._fields = work.forms.template.fields

    def into_a_folder(self, sources: list[Source], folder: Path) -> list[Row]:
        """Gives the rows of all that the folder then holds."""
        destination = Destination("json", folder, is_folder=True)
        Writing(self._batch, destination, self._work.forms.template.files).write_all(sources, WorkFolder(folder))
        results = [saved.load() for file in result_files(folder) for saved in saved_in(file)]
        pages = [(index, result.path or "", page) for index, result in enumerate(results) for page in result.pages]
        return rows_of(
            (part for index, file, page in pages if not page.removed for part in parts_of(index, file, page)),
            self._fields,
        )

    def into_a_table(self, sources: list[Source], table: Path | None) -> list[Row]:
        if table:
            require_table(
                table, [*self._work.forms.template.files, *(path for source in sources for path in source.files)]
            )
        parts: list[Part] = []
        try:
            for index, reading in enumerate(self._batch.readings(in_a_persons_order(sources))):
                parts.extend(self._parts_of(index, reading, table))
        except (KeyboardInterrupt, SystemExit):
            if parts and not (table and table.exists()):
                rows = self._write(parts, table)
                say(f"The table has only the {len(rows):,} form(s) that were finished")
            raise
        if table and table.is_file() and not any(part.form and part.form.cells for part in parts):
            report(rows_of(parts, self._fields))
            raise DevnetError(f"no form could be read, so {table} stays as it was")
        return self._write(parts, table)

    def _parts_of(self, index: int, reading: SourceReading, table: Path | None) -> Iterator[Part]:
        source = reading.source
        file = source.shown if table or source.saved else str(source.path)
        if has_changed(reading):
            yield from parts_of(index, file, Page.broken(1, f"{file} has changed since it was read: give --again"))
            return
        try:
            for page in reading.pages:
                if table and table.suffix.lower() == ".xlsx" and any(cell.unsure for cell in page.cells):
                    with suppress(PictureError):
                        page = with_cell_pictures(page, picture_for(self._batch, reading, page))
                yield from parts_of(
                    index, file, replace(page, error=page.error and page.error.replace(str(source.path), file))
                )
        except PictureError as error:
            yield from parts_of(index, file, Page.broken(1, str(error).replace(str(source.path), file)))

    def _write(self, parts: list[Part], table: Path | None) -> list[Row]:
        rows = rows_of(parts, self._fields)
        if table:
            write_table(rows, self._fields, table)
        else:
            write_csv(rows, self._fields, sys.stdout.buffer)
        if backs := sum(part.form is None for part in parts) - sum(row.error == BLANK_PAGE for row in rows):
            say(f"Passed over {backs:,} blank page(s)")
        return rows


def report(rows: list[Row]) -> None:
    for row in rows:
        if row.error:
            place = "" if row.error.startswith(row.file) else f"{row.file}, page {row.page}: "
            say(f"error: {place}{row.error}")
