"""Find the forms in one picture, and read them."""

from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from threadpoolctl import ThreadpoolController

from devnet.base.errors import DevnetError
from devnet.reading.forms.alignment import Alignment, Scan
from devnet.reading.forms.blank_page import BlankPage
from devnet.reading.forms.template import load_template
from devnet.reading.language_files import checked_options
from devnet.reading.page_reader import PageReader, PathLike
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.pictures.ink import ink_of, shrink
from devnet.reading.results.pages import FormPage, Page
from devnet.reading.results.resizing import resized
from devnet.reading.stages.pixels import paper_grey

_SMALLEST_SIDE = 100
_ROOM_FOR_ANOTHER = 0.5  # A form that covers no more of a picture may have a second beside it.
_MOST_FORMS = 12
_FAINTEST_PRINT = 0.25  # What shows through from the other side is paler.
NOT_THE_FORM = "this page is not the form, or too little of it can be seen"


class _Found(NamedTuple):
    page: BlankPage
    alignment: Alignment


class PageForms:
    def __init__(self, path: Path, model: PathLike | None, language: str | None) -> None:
        self.template = load_template(path)
        self.reader = PageReader(model)
        self.reader.require_a_line_model("a form")
        self._thread_pools = ThreadpoolController()
        self.pages = []
        for number, grey in enumerate(self.template.blanks, 1):
            fields = [own for own in self.template.fields if own.page == number]
            is_empty = np.ptp(grey) < 20
            if min(grey.shape) < _SMALLEST_SIDE or (fields and is_empty):
                raise DevnetError(
                    f"{path}: page {number} of the blank is too small or empty for a scan to be aligned with it"
                )
            if not is_empty:
                self.pages.append(
                    BlankPage(number, grey, fields, self.reader, checked_options(language=language).language)
                )

    def read(self, picture: PagePicture, number: int) -> Page:
        """A page with no form is blank. One that shows something else has a form with an error."""
        grey = picture.grey
        # Its matrices are small. More threads would only spin, and on a busy machine hold it up.
        with self._thread_pools.limit(limits=1, user_api="blas"):
            is_fit = min(grey.shape) >= _SMALLEST_SIDE and max(grey.shape) < 2**15
            is_blank = is_fit and _is_blank(grey)
            forms = (
                [page.read(grey, alignment) for page, alignment in self._found_in(grey)]
                if is_fit and not is_blank
                else []
            )
        if not forms and not is_blank:
            forms = [FormPage(0, {}, self._why_not())]
        return resized(Page(number, grey.shape[1], len(grey), 0.0, (), forms=tuple(forms)), *picture.size)

    def _why_not(self) -> str:
        names = [name for page in self.pages for name in page.fields_with_writing]
        hint = f". The blank has ink of its own in {', '.join(names)}: if it is a filled form, use an empty one"
        return NOT_THE_FORM + (hint if names else "")

    def _found_in(self, grey: np.ndarray) -> list[_Found]:
        """In reading order. Each one that is found is painted over, and the rest is searched again."""
        found: list[_Found] = []
        while len(found) < _MOST_FORMS and (best := self._best_in(grey) or self._best_in_a_part(grey, found)):
            found.append(best)
            corners = best.alignment.corners
            if sum(
                cv2.contourArea(own.alignment.corners) for own in found
            ) > grey.size - _ROOM_FOR_ANOTHER * 2 * cv2.contourArea(corners):
                break
            grey = cv2.fillConvexPoly(grey.copy(), corners, paper_grey(grey))
        return sorted(found, key=lambda own: _place_among(own.alignment.corners, found[0].alignment.corners))

    def _best_in(self, grey: np.ndarray) -> _Found | None:
        if _is_blank(grey):
            return None
        scan = Scan(grey)
        tried = [(page, page.blank.align(scan)) for page in self.pages]
        fitting = [_Found(page, alignment) for page, alignment in tried if alignment and alignment.fits]
        return max(fitting, key=lambda own: own.alignment.fit, default=None)

    def _best_in_a_part(self, grey: np.ndarray, found: list[_Found]) -> _Found | None:
        """Two copies of a form match each of its features equally well, so that neither is found."""
        if found:
            return None
        height, width = grey.shape
        cut = round(0.56 * max(grey.shape))
        first_part = np.s_[:, :cut] if width > height else np.s_[:cut]
        rest = np.full_like(grey, paper_grey(grey))
        rest[first_part] = grey[first_part]
        return self._best_in(rest)


def _place_among(corners: np.ndarray, first: np.ndarray) -> tuple[int, int]:
    """Row and column, as the first form lies."""
    sides = np.column_stack([first[1] - first[0], first[3] - first[0]])
    column, row = np.linalg.lstsq(sides, corners.mean(axis=0) - first.mean(axis=0))[0]
    return round(row), round(column)


def _is_blank(grey: np.ndarray) -> bool:
    """Light paper with no clear ink, but for specks and the scanner's rim."""
    small, _ = shrink(grey, 1200)
    rim = min(small.shape) // 25
    ink = ink_of(small, 15)[rim : len(small) - rim, rim : small.shape[1] - rim]
    return paper_grey(small) > 128 and float(np.mean(ink > _FAINTEST_PRINT)) < 2e-4
