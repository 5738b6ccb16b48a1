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
_SIDEWAYS = (5, 6, 7, 8)  # EXIF orientations.


class PagePicture(NamedTuple):
    """Its functions and its file can be used only while its document is open."""

    grey: np.ndarray  # What is read, whatever the output's format.
    size: tuple[int, int]  # The width and height that boxes refer to. A scan in a PDF is drawn at another.
    dpi: float | None  # At that size.
    shown: Callable[[], Image.Image]  # The same as `grey` in colour, where it has any, and with no metadata.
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
            pdf = pdf_pages.pdf_in(stream)
            if pdf is not None:
                loaders = [partial(_pdf_page, pdf, index, unit) for index, unit in enumerate(pdf_pages.user_units(pdf))]
            else:
                image = stack.enter_context(open_image(stream))
                frames = list(range(image.n_frames)) if image.format == "HEIF" else page_frames(image)  # type: ignore[attr-defined]
                loaders = [
                    partial(_image_page, stream, image, frame, len(frames) == 1, true_proportions) for frame in frames
                ]

        def load(index: int) -> PagePicture:
            with naming_faults(f"{name}, page {index + 1}" if len(loaders) > 1 else name):
                return loaders[index]()

        yield [partial(load, index) for index in range(len(loaders))]


def _size_of(grey: np.ndarray) -> tuple[int, int]:
    return grey.shape[1], grey.shape[0]


def _given_page(picture: np.ndarray | Image.Image, name: str) -> PagePicture:
    grey = decode(picture, name)

    def shown() -> Image.Image:
        if isinstance(picture, Image.Image):
            return _coloured(picture, grey)
        is_in_colour = picture.dtype == np.uint8 and picture.shape[2:] in ((3,), (4,))
        return _coloured(Image.fromarray(picture), grey) if is_in_colour else Image.fromarray(grey)

    return PagePicture(grey, _size_of(grey), None, shown)


def _pdf_page(pdf: IO[bytes], index: int, user_unit: float) -> PagePicture:
    def in_colour() -> Image.Image:
        return pdf_pages.rendered(pdf, index, user_unit, in_colour=True).image

    drawn = pdf_pages.rendered(pdf, index, user_unit, in_colour=False)
    return PagePicture(to_grey(drawn.image), drawn.size, drawn.dpi, in_colour, pdf, "PDF")


def _image_page(
    stream: IO[bytes], image: Image.Image, frame: int, is_alone: bool, true_proportions: bool
) -> PagePicture:
    if image.format in ("JPEG", "MPO"):
        image.draft("L", image.size)
    else:
        image.seek(frame)
    orientation = image.getexif().get(EXIF_ORIENTATION, 1)
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if orientation in _SIDEWAYS:
        across, down = down, across
    grey = to_grey(image)
    coarser, finer = sorted([across, down])
    is_stretched = true_proportions and 0 < 1.05 * coarser < finer < _MOST_STRETCH * coarser
    if is_stretched:
        grey = _stretched(grey, finer / across, finer / down)
    dpi = finer if 100 <= finer <= 4800 else None  # Cameras say 72, which means nothing.
    is_as_stored = is_alone and orientation not in range(2, 9) and not is_stretched
    shown = partial(_in_colour, stream, image, frame, grey)
    return PagePicture(grey, _size_of(grey), dpi, shown, stream, image.format, is_as_stored)


def _stretched(grey: np.ndarray, across: float, down: float) -> np.ndarray:
    width = round(grey.shape[1] * across)
    height = round(grey.shape[0] * down)
    if width * height > MAX_PIXELS:
        raise Image.DecompressionBombError
    return np.asarray(Image.fromarray(grey).resize((width, height), Image.Resampling.BILINEAR))


def _in_colour(stream: IO[bytes], image: Image.Image, frame: int, grey: np.ndarray) -> Image.Image:
    if image.format in ("JPEG", "MPO"):  # It was decoded in grey.
        stream.seek(0)
        image = open_image(io.BytesIO(stream.read()))
    else:
        image.seek(frame)
    return _coloured(image, grey)


def _coloured(image: Image.Image, grey: np.ndarray) -> Image.Image:
    if image.mode not in ("RGB", "RGBA", "CMYK", "YCbCr", "P") or _is_see_through(image):
        return Image.fromarray(grey)
    coloured = ImageOps.exif_transpose(image).convert("RGB").resize(_size_of(grey), Image.Resampling.BILINEAR)
    # Pillow would write the rest, such as a comment, into any file that is saved from this.
    coloured.info = {name: value for name, value in image.info.items() if name == "icc_profile"}
    return coloured


def _is_see_through(image: Image.Image) -> bool:
    return image.has_transparency_data and image.convert("RGBA").getchannel("A").getextrema() != (255, 255)


def jpeg_to_show(picture: PagePicture, longest_side: int) -> bytes:
    image = picture.shown().copy()
    image.thumbnail((longest_side, longest_side))
    jpeg = io.BytesIO()
    image.save(jpeg, "JPEG", quality=82)
    return jpeg.getvalue()
