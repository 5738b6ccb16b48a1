"""Read a page's lines. Where there is an earlier result, nothing that a person has checked or typed changes."""

from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property
from pathlib import Path
from statistics import fmean

from devnet.base.checksums import digest
from devnet.base.errors import PictureError
from devnet.reading.batch.page_tasks import PageTask, Reason
from devnet.reading.page_reader import PageReader
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.results.pages import Page
from devnet.reading.results.places import is_the_same_place
from devnet.reading.results.resizing import resized
from devnet.reading.stages.line_reader import Options

_SAME_WRITING = 0.5  # How alike a line's text, and what a changed picture has in its place, must be.


@dataclass
class LineWork:
    model: str
    language_model: Path | None
    options: Options
    stages: Path | None = None
    template: Path | None = None

    @cached_property
    def reader(self) -> PageReader:
        return PageReader(self.model, self.language_model)

    @cached_property
    def checksum(self) -> str:
        options = self.options
        return digest([self.reader.checksum, options.only, options.language, options.words and options.words.words])

    def prepare(self) -> None:
        reader = self.reader
        if self.options.words:
            reader.require_a_line_model("a list of words")

    def __call__(self, picture: PagePicture, task: PageTask) -> Page:
        page = self._page(picture, task)
        if self.stages:
            from devnet.reading.formats.stages import draw_stages

            name = f"{task.stem}-{page.number:03}" if task.page_count > 1 else task.stem
            draw_stages(picture.grey, self.reader.stages(picture.grey), page, self.stages / name)
        return page

    def _page(self, picture: PagePicture, task: PageTask) -> Page:
        stored = task.stored
        if stored and task.reason is Reason.MARKED:
            return self._read_in_place(picture, _fitted(stored, picture, task.page.name), is_drawn=True)
        if not stored or stored.error or not (stored.lines or stored.edited):
            return self._fresh(picture, task)
        is_changed = task.reason is Reason.CHANGED or (stored.width, stored.height) != picture.size
        if not stored.has_a_persons_work and (is_changed or task.reason is Reason.SCAN):
            return self._fresh(picture, task)
        if not is_changed:
            return self._read_in_place(picture, stored)
        stored = resized(stored, *picture.size)
        fresh = self._fresh(picture, task)
        if not self._is_the_same_writing(picture, stored):
            return fresh
        return self._read_in_place(picture, stored) if stored.tables else _with_a_persons_lines(fresh, stored)

    def _fresh(self, picture: PagePicture, task: PageTask) -> Page:
        page = self.reader.read(picture, task.page.number, self.options)
        if task.page_count > 1:
            page = page.among_others()
        if stored := task.stored:
            page = replace(page, forms=stored.forms, removed=stored.removed, place=stored.place, extras=stored.extras)
        return page

    def _read_in_place(self, picture: PagePicture, page: Page, is_drawn: bool = False) -> Page:
        open_lines = [line for line in page.lines if not line.is_a_persons]
        read = iter(self.reader.read_in_place(picture, open_lines, self.options, is_drawn))
        return page.with_lines([line if line.is_a_persons else next(read) for line in page.lines])

    def _is_the_same_writing(self, picture: PagePicture, page: Page) -> bool:
        """As after a page has been scanned again, or saved by another program."""
        read = self.reader.read_in_place(picture, page.lines, self.options)
        pairs = zip(page.lines, read, strict=True)
        likenesses = [SequenceMatcher(None, old.text, new.text, autojunk=False).ratio() for old, new in pairs]
        return not likenesses or fmean(likenesses) > _SAME_WRITING


def _fitted(page: Page, picture: PagePicture, name: str) -> Page:
    """The picture may have been scaled since an XML file was made of it."""
    width, height = picture.size
    page = replace(page, width=page.width or width, height=page.height or height)
    if picture.is_as_stored and not 0.95 < (width / page.width) / (height / page.height) < 1.05:
        raise PictureError(f"{name} has another shape than its XML file states")
    return resized(page, width, height)


def _with_a_persons_lines(fresh: Page, stored: Page) -> Page:
    """They keep their order. Each newly read line that is none of them follows the line that it followed."""
    kept = [line for line in stored.lines if line.is_a_persons]
    lines = list(kept)
    place = 0
    for line in fresh.lines:
        same = next((old for old in kept if is_the_same_place(line.box, old.box)), None)
        if same:
            place = lines.index(same) + 1
        else:
            lines.insert(place, line)
            place += 1
    return replace(fresh, lines=tuple(lines), tables=(), edited=stored.edited)
