"""A searchable PDF: the original pages, or the pictures, under an invisible layer of their text.

Each source becomes a part in a temporary folder, and qpdf joins the parts without holding them in memory.
"""

import shutil
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, groupby, islice
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
import pikepdf

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.reading.formats import Sheet
from devnet.reading.formats.pdf_pictures import add_picture
from devnet.reading.formats.pdf_text import ToPage, add_text, box_font
from devnet.reading.pictures import pdf_pages
from devnet.reading.results.pages import Page
from devnet.reading.stages.results import Line, Word, corners_of

_PICTURES_A_PART = 8
_COVERED = 0.25  # A word is already text if this much of its box is.
_AS_IT_IS: dict[str, Any] = {"fix_metadata_version": False, "stream_decode_level": pikepdf.StreamDecodeLevel.none}


class _Part(NamedTuple):
    path: Path
    pictures: list[int]  # How many each of its pages must show.


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        parts: list[_Part] = []
        for pdf_file, of_one_file in groupby(sheets, _pdf_file_of):
            for first in of_one_file:
                target = Path(folder, f"{len(parts)}.pdf")
                if pdf_file:
                    parts.append(_with_text(pdf_file, first, chain([first], of_one_file), target))  # noqa: B031
                else:
                    parts.append(_from_pictures(chain([first], islice(of_one_file, _PICTURES_A_PART - 1)), target))  # noqa: B031
        whole = _joined([part.path for part in parts], Path(folder)) if len(parts) > 1 else parts[0].path
        with whole.open("rb") as written:
            if _pictures_on_each_page(written) != [count for part in parts for count in part.pictures]:
                raise DevnetError("the searchable PDF has lost a page or a page's picture, so it is not kept")
            written.seek(0)
            shutil.copyfileobj(written, stream)


def _pdf_file_of(sheet: Sheet) -> IO[bytes] | None:
    return sheet.picture.file if sheet.picture and sheet.picture.format == "PDF" else None


def _pictures_on_each_page(file: IO[bytes]) -> list[int]:
    """As a viewer finds them. It and the library that writes may each make something else of a damaged file."""
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    with pdf_pages.opened(file) as document:
        page_count = len(document)
    counts = []
    for first in range(0, page_count, _PICTURES_A_PART):
        with pdf_pages.opened(file) as document:
            for index in range(first, min(first + _PICTURES_A_PART, page_count)):
                pictures = document[index].get_objects([FPDF_PAGEOBJ_IMAGE])
                counts.append(sum(len(picture.get_data()) > 0 for picture in pictures))
    return counts


def _from_pictures(sheets: Iterable[Sheet], target: Path) -> _Part:
    with pikepdf.new() as pdf:
        font = box_font(pdf)
        for sheet in sheets:
            assert sheet.picture
            added, to_page = add_picture(pdf, sheet.picture, sheet.page.angle)
            add_text(pdf, added, font, sheet.page.lines, to_page)
        pdf.save(target, **_AS_IT_IS)
        return _Part(target, [1] * len(pdf.pages))


def _with_text(file: IO[bytes], first: Sheet, sheets: Iterable[Sheet], target: Path) -> _Part:
    original = target.with_suffix(".original")  # The source is closed after its last sheet, before this is saved.
    with original.open("wb") as copy:
        file.seek(0)
        shutil.copyfileobj(file, copy)
    try:
        with original.open("rb") as source, pikepdf.open(original) as pdf:
            pictures = _pictures_on_each_page(source)
            indexes = _add_text_to_pages(pdf, source, sheets)
            if first.is_rearranged:
                pdf.pages[:] = [pdf.pages[index] for index in indexes]
                pictures = [pictures[index] for index in indexes]
            if pdf.Root.get("/AcroForm", pikepdf.Dictionary()).get("/SigFlags") in (1, 3):
                say(f"warning: {first.source} is signed, and its signature does not hold for the searchable copy")
            pdf.save(target, **({"encryption": True} if pdf.is_encrypted else _AS_IT_IS))
    except (pikepdf.PdfError, IndexError) as error:
        raise DevnetError(f"{first.source} is too damaged for text to be added to it: {error}") from error
    original.unlink()
    return _Part(target, pictures)


def _add_text_to_pages(pdf: pikepdf.Pdf, source: IO[bytes], sheets: Iterable[Sheet]) -> list[int]:
    """Gives the index of each sheet's page."""
    font = box_font(pdf)
    indexes = []
    for sheet in sheets:
        indexes.append(sheet.page.number - 1)
        to_page, typed = _geometry(source, sheet.page)
        if lines := _not_yet_text(sheet.page, to_page, typed):
            add_text(pdf, pdf.pages[indexes[-1]], font, lines, to_page)
    return indexes


def _geometry(source: IO[bytes], page: Page) -> tuple[ToPage, np.ndarray]:
    """The way from the pixels to the page, and the left, bottom, right and top of each letter that the page has."""
    with pdf_pages.opened(source) as document:
        shown = document[page.number - 1]
        left, bottom, right, top = shown.get_bbox()
        turns = shown.get_rotation() // 90
        text = shown.get_textpage()
        letters = [index for index in range(text.count_chars()) if text.get_text_range(index, 1) not in " .,_-…·\r\n"]
        typed = np.array([text.get_charbox(index, loose=True) for index in letters]).reshape(-1, 4)
    corners = np.roll([complex(left, top), complex(right, top), complex(right, bottom), complex(left, bottom)], turns)
    across = (corners[1] - corners[0]) / page.width
    down = (corners[3] - corners[0]) / page.height
    return lambda point: complex(corners[0] + point.real * across + point.imag * down), typed


def _not_yet_text(page: Page, to_page: ToPage, typed: np.ndarray) -> list[Line]:
    """A person's line always counts, since the text that the page has may be an earlier, wrong reading."""

    def is_new(word: Word) -> bool:
        corners = np.array([to_page(complex(*corner)) for corner in corners_of(word.box)])
        low = np.array([corners.real.min(), corners.imag.min()])
        high = np.array([corners.real.max(), corners.imag.max()])
        shared = np.clip(np.minimum(typed[:, 2:], high) - np.maximum(typed[:, :2], low), 0, None).prod(axis=1)
        is_of_its_size = (typed[:, 2:] - typed[:, :2]).min(axis=1) < 2 * (high - low).max()  # Not a watermark's letter.
        return shared[is_of_its_size].sum() < _COVERED * (high - low).prod()

    lines = [line if line.edited else replace(line, words=tuple(filter(is_new, line.words))) for line in page.lines]
    return [line for line in lines if line.words]


def _joined(parts: list[Path], folder: Path) -> Path:
    """With the first part's metadata, and the bookmarks of them all."""
    pages = folder / "pages.pdf"
    options = ["--no-warn", "--warning-exit-0", "--decode-level=none", "--keep-files-open=n"]
    pikepdf.Job(["qpdf", *options, str(parts[0]), "--pages", ".", *map(str, parts[1:]), "--", str(pages)]).run()
    bookmarks = []
    page_count = 0
    for part in parts:
        with pikepdf.open(part) as added, part.open("rb") as source:
            if page_count and "/Outlines" in added.Root:
                bookmarks += _bookmarks(source, page_count)
            page_count += len(added.pages)
    target = folder / "whole.pdf"
    with pikepdf.open(pages) as pdf:
        if bookmarks:
            with pdf.open_outline() as outline:
                outline.root.extend(bookmarks)
        pdf.save(target, **_AS_IT_IS)
    return target


def _bookmarks(source: IO[bytes], first_page: int) -> list[pikepdf.OutlineItem]:
    levels: list[list[pikepdf.OutlineItem]] = [[]]
    with pdf_pages.opened(source) as document:
        for bookmark in document.get_toc():
            destination = bookmark.get_dest()
            index = (destination and destination.get_index()) or 0
            item = pikepdf.OutlineItem(bookmark.get_title(), first_page + index)
            levels[bookmark.level].append(item)
            levels[bookmark.level + 1 :] = [item.children]
    return levels[0]
