"""Read a page's forms in a batch. A cell that a person has checked or typed stays, whatever becomes of the template."""

from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from statistics import fmean
from typing import Self

from devnet.base.checksums import digest
from devnet.reading.batch.page_tasks import PageTask, Reason
from devnet.reading.batch.sources import Source
from devnet.reading.forms.page_forms import PageForms
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.results.pages import Cell, FormPage, Page
from devnet.reading.results.places import is_the_same_place
from devnet.reading.results.resizing import resized
from devnet.reading.stages.results import box_around

_SAME_WRITING = 0.5  # The share of values that a changed picture must have in common with the old one.


class FormWork:
    def __init__(self, template: Path, model: str, language: str | None) -> None:
        self.template: Path | None = template
        self._arguments = template, model, language
        self.forms = PageForms(template, model, language)
        self._of_the_template = self.forms.template.checksum
        self.checksum = f"{self._of_the_template}-{digest([self.forms.reader.checksum, language])}"

    def __reduce__(self) -> tuple[type[Self], tuple[Path, str, str | None]]:
        return type(self), self._arguments

    def prepare(self) -> None:
        """Its models are loaded from the start, so that a fault in the template is found first."""

    def with_this_template(self, source: Source) -> Source:
        """A result of another template, or of this one before it was mended, must be read again."""
        is_stale = source.saved and not (source.saved.head.read_with or "").startswith(self._of_the_template)
        return replace(source, is_a_scan=True) if is_stale else source

    def __call__(self, picture: PagePicture, task: PageTask) -> Page:
        page = self.forms.read(picture, task.page.number)
        stored = task.stored
        if not stored or stored.error:
            return page
        stored = resized(stored, page.width, page.height)
        if task.reason is Reason.CHANGED and not _has_the_same_writing(stored, page):
            return replace(page, removed=stored.removed, place=stored.place, extras=stored.extras)
        forms = [_with_a_persons_cells(new, old) for new, old in zip_longest(page.forms, stored.forms)]
        return replace(stored, forms=tuple(filter(None, forms)))


def _has_the_same_writing(stored: Page, page: Page) -> bool:
    old = [cell.value for cell in stored.cells if cell.value and not cell.edited]
    new = {cell.value for cell in page.cells}
    return not old or fmean(value in new for value in old) > _SAME_WRITING


def _with_a_persons_cells(new: FormPage | None, old: FormPage | None) -> FormPage | None:
    """A field that was renamed is known by its place. One that is gone keeps its cell in the result."""
    kept = {name: cell for name, cell in old.cells.items() if cell.is_a_persons} if old else {}
    if not old or not new or not new.cells:
        return old if kept else new
    added = [name for name in new.cells if name not in old.cells]
    cells = dict(new.cells)
    for name, cell in kept.items():
        in_its_place = [other for other in added if name not in new.cells and _is_in_place(cell, new.cells[other])]
        cells[next(iter(in_its_place), name)] = cell
    is_seen = old.stray_ink and old.stray_ink.is_a_persons
    return replace(new, cells=cells, stray_ink=old.stray_ink if is_seen else new.stray_ink)


def _is_in_place(old: Cell, new: Cell) -> bool:
    return bool(old.outline) and is_the_same_place(box_around(old.outline), box_around(new.outline))
