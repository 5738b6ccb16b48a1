"""The pages of a PDF, a TIFF or a single picture, one at a time, so that memory does not grow with their number."""

import io
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import IO, NamedTuple

import numpy as np
from PIL import Image, ImageOps

from devnet.reading.pictures import pdf_pages
from devnet.reading.pictures.decoding import (
    EXIF_ORIENTATION,
    MAX_PIXELS,
    Picture,
    decode,
    naming_faults,
    open_image,
    page_frames,
    stream_of,
    to_grey,
)

_MOST_STRETCH = 4.5  # A fax has about 2. Beyond this, a resolution is taken to be wrong.


class PagePicture(NamedTuple):
    """Its functions and its file can be used only while its document is open."""

    grey: np.ndarray  # What is read, whatever the output's format.
    dpi: float | None
    shown: Callable[[], Image.Image]  # The same in colour, where it has any.
    file: IO[bytes] | None = None
    format: str | None = None  # Pillow's name for it, or "PDF".
    is_as_stored: bool = False  # Whether the file holds just this picture, neither turned nor stretched.


PageLoader = Callable[[], PagePicture]


@contextmanager
def opened_pages(picture: Picture, name: str, true_proportions: bool = True) -> Iterator[list[PageLoader]]:
    """A function for each page, which decodes it or raises a `PictureError`."""
    if isinstance(picture, np.ndarray | Image.Image):
        yield [partial(_given_page, picture, name)]
        return
    with ExitStack() as stack:
        with naming_faults(name):
            stream = stack.enter_context(stream_of(picture))
            if (pdf := pdf_pages.pdf_in(stream)) is not None:
                loaders = [partial(_pdf_page, pdf, *each) for each in enumerate(pdf_pages.user_units(pdf))]
            else:
                image = stack.enter_context(open_image(stream))
                frames = list(range(image.n_frames)) if image.format == "HEIF" else page_frames(image)  # type: ignore[attr-defined]
                loaders = [
                    partial(_image_page, stream, image, frame, len(frames) == 1, true_proportions) for frame in frames
                ]

        def load(number: int) -> PagePicture:
            with naming_faults(f"{name}, page {number + 1}" if len(loaders) > 1 else name):
                return loaders[number]()

        yield [partial(load, number) for number in range(len(loaders))]


def _given_page(picture: np.ndarray | Image.Image, name: str) -> PagePicture:
    grey = decode(picture, name)
    return PagePicture(grey, None, partial(Image.fromarray, grey))


def _pdf_page(pdf: IO[bytes], number: int, user_unit: float) -> PagePicture:
    image, dpi = pdf_pages.rendered(pdf, number, user_unit, in_colour=False)
    return PagePicture(
        to_grey(image), dpi, lambda: pdf_pages.rendered(pdf, number, user_unit, in_colour=True)[0], pdf, "PDF"
    )


def _image_page(
    stream: IO[bytes], image: Image.Image, frame: int, is_alone: bool, true_proportions: bool
) -> PagePicture:
    if image.format in ("JPEG", "MPO"):
        image.draft("L", image.size)
    else:
        image.seek(frame)
    orientation, resolution = (
        image.getexif().get(EXIF_ORIENTATION, 1),
        [float(each) for each in image.info.get("dpi", (0, 0))],
    )
    grey, (across, down) = to_grey(image), resolution[:: -1 if orientation in (5, 6, 7, 8) else 1]
    is_stretched = true_proportions and 0 < 1.05 * min(across, down) < max(across, down) < _MOST_STRETCH * min(
        across, down
    )
    if is_stretched:
        size = round(grey.shape[1] * max(1, down / across)), round(len(grey) * max(1, across / down))
        if size[0] * size[1] > MAX_PIXELS:
            raise Image.DecompressionBombError
        grey = np.asarray(Image.fromarray(grey).resize(size, Image.Resampling.BILINEAR))
    dpi, shown = max(across, down), partial(_in_colour, stream, image, frame, grey)
    is_as_stored = is_alone and orientation not in range(2, 9) and not is_stretched
    # Cameras say 72, which means nothing.
    return PagePicture(grey, dpi if 100 <= dpi <= 4800 else None, shown, stream, image.format, is_as_stored)


def _in_colour(stream: IO[bytes], image: Image.Image, frame: int, grey: np.ndarray) -> Image.Image:
    if image.format in ("JPEG", "MPO"):  # It was decoded in grey.
        stream.seek(0)
        image = open_image(io.BytesIO(stream.read()))
    else:
        image.seek(frame)
    if image.mode not in ("RGB", "RGBA", "CMYK", "YCbCr", "P") or (
        image.has_transparency_data and image.convert("RGBA").getchannel("A").getextrema() != (255, 255)
    ):
        return Image.fromarray(grey)
    return ImageOps.exif_transpose(image).convert("RGB").resize(grey.shape[::-1], Image.Resampling.BILINEAR)
