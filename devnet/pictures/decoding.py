"""Any picture a user has, as upright 8-bit grey."""

import io
import os
import warnings
from pathlib import Path
from typing import IO, Any

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from devnet.base.errors import PictureError, cause_of

Picture = str | os.PathLike[str] | bytes | Image.Image | np.ndarray

MAX_PIXELS = 200_000_000
# Decoding a JPEG at half size is much faster, and a small character still keeps its detail.
ENOUGH_PIXELS = 1400
SUFFIXES = frozenset(
    {".png", ".jpg", ".jpeg", ".jfif", ".webp", ".bmp", ".gif", ".tif", ".tiff", ".heic", ".heif", ".pgm", ".pbm"}
)
_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "TIFF", "WEBP")
_CLUTTER = frozenset({"thumbs.db", "desktop.ini", "__macosx"})
_EXIF_ORIENTATION = 0x0112

# Pillow's own guard starts below our limit. Raised, never lowered or removed.
if Image.MAX_IMAGE_PIXELS is not None:
    Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, MAX_PIXELS)


def is_clutter(name: str) -> bool:
    """Whether a file or folder name is one that an operating system leaves behind."""
    return name.startswith(".") or name.lower() in _CLUTTER


def looks_like_picture(head: bytes) -> bool:
    """Whether a file's first twelve bytes are those of a format that devnet reads."""
    signatures = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"BM", b"II*\0", b"MM\0*")
    return head.startswith(signatures) or head[8:12] == b"WEBP" or _is_heic(head)


def decode(picture: Picture, name: str | None = None, enough: int | None = None) -> np.ndarray:
    """Grey `uint8` pixels. A JPEG may come back smaller, with at least `enough` pixels on its shorter side."""
    if name is None:
        name = os.fspath(picture) if isinstance(picture, str | os.PathLike) else "the picture"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of odd EXIF data, and of sizes that we check ourselves.
            if isinstance(picture, np.ndarray):
                return _from_array(picture)
            if isinstance(picture, Image.Image):
                return _to_grey(picture)
            if isinstance(picture, bytes | bytearray | memoryview):
                return _from_stream(io.BytesIO(picture), enough)
            if not isinstance(picture, str | os.PathLike):
                raise ValueError(f"expected a path, bytes, a PIL image or an array, not {type(picture).__name__}")
            with Path(picture).open("rb") as stream:
                return _from_stream(stream, enough)
    except UnidentifiedImageError:
        cause = "not a picture, or a damaged one (PNG, JPEG, WebP, BMP, GIF, TIFF and HEIC are read)"
    except Image.DecompressionBombError:
        cause = f"larger than the limit of {MAX_PIXELS // 10**6} megapixels"
    except MemoryError:
        cause = "too large for the memory that is free"
    except Exception as error:  # A damaged file surfaces as almost any type from Pillow's decoders.
        cause = cause_of(error)
    raise PictureError(f"{name}: {cause}")


def _is_heic(head: bytes) -> bool:
    return head[4:8] == b"ftyp" and head[8:11] in (b"hei", b"hev", b"mif", b"msf")


def _from_stream(stream: IO[bytes], enough: int | None) -> np.ndarray:
    if not stream.seekable():
        stream = io.BytesIO(stream.read())
    head = stream.read(12)
    if not head:
        raise ValueError("the file is empty")
    stream.seek(0)
    formats: tuple[str, ...] = _FORMATS
    if _is_heic(head):
        import pillow_heif

        pillow_heif.register_heif_opener()
        formats = ("HEIF",)
    with Image.open(stream, formats=formats) as image:
        _check_size(*image.size)
        if image.format in ("JPEG", "MPO"):
            image.draft("L", (enough, enough) if enough and min(image.size) > enough else image.size)
        return _to_grey(image)


def _check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise Image.DecompressionBombError
    if width * height == 0:
        raise ValueError("it has no pixels")


def _to_grey(image: Image.Image) -> np.ndarray:
    _check_size(*image.size)
    image.load()  # TIFF turns itself upright here, and then drops the tag.
    if image.getexif().get(_EXIF_ORIENTATION, 1) != 1:
        image = ImageOps.exif_transpose(image)
    if image.mode in ("I", "F") or image.mode.startswith("I;16"):
        return _to_eight_bits(np.asarray(image))
    if image.has_transparency_data:
        grey_and_alpha = np.asarray(image.convert("RGBA").convert("LA"))
        return _flatten(grey_and_alpha[..., 0], grey_and_alpha[..., 1])
    return np.asarray(image if image.mode == "L" else image.convert("L"))


def _flatten(grey: np.ndarray, alpha: np.ndarray) -> np.ndarray:
    """Put a ground behind transparent pixels that leaves the ink visible, whatever its colour."""
    if alpha.min() == 255:
        return grey
    if not alpha.any():
        return np.full_like(grey, 255)
    solid = grey[alpha > alpha.max() // 2]
    ground = int(np.median(solid))
    is_paper_with_ink = solid.size > 0.4 * grey.size and np.mean(np.abs(solid.astype(np.int16) - ground) > 40) > 0.001
    if not is_paper_with_ink:
        ground = 255 if ground < 128 else 0
    flat = Image.composite(Image.fromarray(grey), Image.new("L", grey.shape[::-1], ground), Image.fromarray(alpha))
    return np.asarray(flat)


def _to_eight_bits(values: np.ndarray) -> np.ndarray:
    if not np.isfinite(values).all():
        raise ValueError("it holds values that are not finite")
    lowest, highest = min(float(values.min()), 0.0), float(values.max())
    span = highest - lowest
    # Small numbers are fractions of white or standardised values, and large ones are levels of 8 bits or more.
    full_scale = max(span, 1.0 if span < 16 else 255.0)
    return np.rint((values.astype(np.float32) - lowest) * (255 / full_scale)).astype(np.uint8)


def _from_array(array: np.ndarray[Any, Any]) -> np.ndarray:
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[..., 0]
    if array.dtype.kind not in "buif" or not (array.ndim == 2 or (array.ndim == 3 and array.shape[2] in (2, 3, 4))):
        raise ValueError(f"expected numbers shaped [height, width] or [height, width, 1 to 4], not {array.shape}")
    _check_size(*array.shape[:2])
    if array.dtype != np.uint8 or array.max() == 1:
        array = _to_eight_bits(array)
    return array if array.ndim == 2 else _to_grey(Image.fromarray(array))
