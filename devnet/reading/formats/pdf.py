"""A searchable PDF: the original pages, or the pictures, under an invisible layer of their text.

Each source becomes a part in a temporary folder, and qpdf joins the parts without holding them in memory.
"""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, groupby, islice
from pathlib import Path
from typing import IO, Any

import numpy as np
import pikepdf

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.reading.formats import Sheet
from devnet.reading.formats.pdf_pictures import add_picture
from devnet.reading.formats.pdf_text import ToPage, add_text, box_font
from devnet.reading.pictures import pdf_pages
from devnet.reading.stages.results import Line, Page, Word

_PICTURES_A_PART = 8
_COVERED = 0.25  # A word is already text if this much of its box is.
_AS_IT_IS: dict[str, Any] = {"fix_metadata_version": False, "stream_decode_level": pikepdf.StreamDecodeLevel.none}


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        parts: list[Path] = []
        for _, of_one_file in groupby(
            sheets, lambda each: each.picture and each.picture.format == "PDF" and each.picture.file
        ):
            group = iter(of_one_file)
            while first := next(group, None):
                parts.append(Path(folder, f"{len(parts)}.pdf"))
                if first.picture and first.picture.format == "PDF":
                    _with_text(first, chain([first], group), parts[-1])
                else:
                    _from_pictures(chain([first], islice(group, _PICTURES_A_PART - 1)), parts[-1])
        with (_joined(parts, Path(folder)) if len(parts) > 1 else parts[0]).open("rb") as whole:
            shutil.copyfileobj(whole, stream)


def _from_pictures(sheets: Iterable[Sheet], target: Path) -> None:
    with pikepdf.new() as pdf:
        font = box_font(pdf)
        for _, page, picture, _ in sheets:
            assert picture
            added, to_page = add_picture(pdf, picture, page.angle)
            add_text(pdf, added, font, page.lines, to_page)
        pdf.save(target, **_AS_IT_IS)


def _with_text(first: Sheet, sheets: Iterable[Sheet], target: Path) -> None:
    assert first.picture and first.picture.file
    first.picture.file.seek(0)
    with (original := target.with_suffix(".original")).open("w+b") as source:
        shutil.copyfileobj(first.picture.file, source)
        try:
            with pikepdf.open(original) as pdf:
                font = box_font(pdf)
                for _, page, *_ in sheets:
                    to_page, typed = _geometry(source, page)
                    if lines := list(_not_yet_text(page, to_page, typed)):
                        add_text(pdf, pdf.pages[page.number - 1], font, lines, to_page)
                if pdf.Root.get("/AcroForm", pikepdf.Dictionary()).get("/SigFlags") in (1, 3):
                    say(f"warning: {first.source} is signed, and its signature does not hold for the searchable copy")
                pdf.save(target, **({"encryption": True} if pdf.is_encrypted else _AS_IT_IS))
        except (pikepdf.PdfError, IndexError) as error:
            raise DevnetError(f"{first.source} is too damaged for text to be added to it: {error}") from error
    original.unlink()


def _geometry(source: IO[bytes], page: Page) -> tuple[ToPage, np.ndarray]:
    """The way from the pixels to the page, and the left, bottom, right and top of each letter that the page has."""
    with pdf_pages.opened(source) as document:
        shown = document[page.number - 1]
        (left, bottom, right, top), turns, text = shown.get_bbox(), shown.get_rotation() // 90, shown.get_textpage()
        letters = [n for n in range(text.count_chars()) if text.get_text_range(n, 1) not in " .,_-…·\r\n"]
        typed = np.array([text.get_charbox(n, loose=True) for n in letters]).reshape(-1, 4)
    corners = np.roll([complex(left, top), complex(right, top), complex(right, bottom), complex(left, bottom)], turns)
    across, down = (corners[1] - corners[0]) / page.width, (corners[3] - corners[0]) / page.height
    return lambda point: complex(corners[0] + point.real * across + point.imag * down), typed


def _not_yet_text(page: Page, to_page: ToPage, typed: np.ndarray) -> Iterator[Line]:
    def is_new(word: Word) -> bool:
        x, y, width, height = word.box
        corners = np.array(
            [(each.real, each.imag) for each in map(to_page, (complex(x, y), complex(x + width, y + height)))]
        )
        low, high = corners.min(axis=0), corners.max(axis=0)
        shared = np.clip(np.minimum(typed[:, 2:], high) - np.maximum(typed[:, :2], low), 0, None).prod(axis=1)
        is_of_its_size = (typed[:, 2:] - typed[:, :2]).min(axis=1) < 2 * (high - low).max()  # Not a watermark's letter.
        return shared[is_of_its_size].sum() < _COVERED * (high - low).prod()

    return (replace(line, words=words) for line in page.lines if (words := tuple(filter(is_new, line.words))))


def _joined(parts: list[Path], folder: Path) -> Path:
    """With the first part's metadata, and the bookmarks of them all."""
    pages, target = folder / "pages.pdf", folder / "whole.pdf"
    options = ["--no-warn", "--warning-exit-0", "--decode-level=none", "--keep-files-open=n"]
    pikepdf.Job(["qpdf", *options, str(parts[0]), "--pages", ".", *map(str, parts[1:]), "--", str(pages)]).run()
    with pikepdf.open(pages) as pdf:
        bookmarks, count = [], 0
        for part in parts:
            with pikepdf.open(part) as added, part.open("rb") as source:
                bookmarks += _bookmarks(source, count) if count and "/Outlines" in added.Root else []
                count += len(added.pages)
        if bookmarks:
            with pdf.open_outline() as outline:
                outline.root.extend(bookmarks)
        pdf.save(target, **_AS_IT_IS)
    return target


def _bookmarks(source: IO[bytes], first_page: int) -> list[pikepdf.OutlineItem]:
    levels: list[list[pikepdf.OutlineItem]] = [[]]
    with pdf_pages.opened(source) as document:
        for each in document.get_toc():
            number = (each.get_dest() and each.get_dest().get_index()) or 0
            levels[each.level].append(item := pikepdf.OutlineItem(each.get_title(), first_page + number))
            levels[each.level + 1 :] = [item.children]
    return levels[0]
