"""The pages of a PDF, a TIFF or a single picture, one at a time, so that memory does not grow with their number."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import IO, Any, NamedTuple

import numpy as np
from PIL import Image, ImageOps

from devnet.pictures.decoding import (
    MAX_PIXELS,
    Picture,
    decode,
    naming_faults,
    open_image,
    page_frames,
    stream_of,
    to_grey,
)

PDF_DPI = 200
LARGEST_PDF_SIDE = 10_000  # Points, which is 3.5 metres.
_MOST_RENDERED_PIXELS = 16_000_000
_PDFIUM = threading.RLock()  # It cannot be called from two threads at once.


class PagePicture(NamedTuple):
    grey: np.ndarray
    dpi: float | None
    colour: Image.Image | None  # Only when asked for, and where the page has any.


PageLoader = Callable[[], PagePicture]


@contextmanager
def opened_pages(picture: Picture, name: str, in_colour: bool = False) -> Iterator[list[PageLoader]]:
    """A function for each page, which decodes it or raises a `PictureError`."""
    if isinstance(picture, np.ndarray | Image.Image):
        yield [lambda: PagePicture(decode(picture, name), None, None)]
        return
    with ExitStack() as stack:
        with naming_faults(name):
            stream = stack.enter_context(stream_of(picture))
            head = stream.read(1024)
            stream.seek(0)
            if head.lstrip(b"\xef\xbb\xbf \r\n\0").startswith(b"%PDF-"):
                loaders = [partial(_pdf_page, stream, number) for number in range(_pdf_page_count(stream))]
            else:
                image = stack.enter_context(open_image(stream))
                loaders = [partial(_image_page, image, frame) for frame in page_frames(image)]

        def load(number: int) -> PagePicture:
            with naming_faults(f"{name}, page {number + 1}" if len(loaders) > 1 else name):
                return loaders[number](in_colour)

        yield [partial(load, number) for number in range(len(loaders))]


def _image_page(image: Image.Image, frame: int, in_colour: bool) -> PagePicture:
    if image.format not in ("JPEG", "MPO"):
        image.seek(frame)
    elif not in_colour:
        image.draft("L", image.size)
    grey, dpi = to_grey(image), float(image.info.get("dpi", (0,))[0])
    has_colour = in_colour and image.mode in ("RGB", "CMYK", "YCbCr", "P") and not image.has_transparency_data
    colour = ImageOps.exif_transpose(image).convert("RGB") if has_colour else None
    return PagePicture(grey, dpi if 100 <= dpi <= 4800 else None, colour)  # Cameras say 72, which means nothing.


@contextmanager
def _pdf(stream: IO[bytes]) -> Iterator[Any]:
    """Opened for each page, because an open document keeps every picture that it has decoded."""
    import pypdfium2

    with _PDFIUM:
        try:
            document = pypdfium2.PdfDocument(stream)
        except pypdfium2.PdfiumError as error:
            if "password" in str(error).lower() or "security" in str(error).lower():
                raise ValueError("the PDF is encrypted: save a copy without its password") from error
            raise ValueError("the PDF is damaged, or has no pages") from error
        try:
            yield document
        finally:
            document.close()


def _pdf_page_count(stream: IO[bytes]) -> int:
    with _pdf(stream) as document:
        return len(document)


def _pdf_page(stream: IO[bytes], number: int, in_colour: bool) -> PagePicture:
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    with _pdf(stream) as document:
        page = document[number]
        width, height = page.get_size()
        if max(width, height) > LARGEST_PDF_SIDE:
            raise ValueError(
                f"it is {width:,.0f} by {height:,.0f} points, and the limit is {LARGEST_PDF_SIDE:,} a side"
            )
        if any(
            np.prod(each.get_px_size(), dtype=float) > MAX_PIXELS for each in page.get_objects([FPDF_PAGEOBJ_IMAGE])
        ):
            raise Image.DecompressionBombError
        scale = min(PDF_DPI / 72, (_MOST_RENDERED_PIXELS / (width * height)) ** 0.5)
        image = page.render(scale, grayscale=not in_colour).to_pil().copy()
    return PagePicture(to_grey(image), 72 * scale, image.convert("RGB") if in_colour else None)
