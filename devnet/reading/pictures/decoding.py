"""Any picture a user has, as upright 8-bit grey."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import IO, Any

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from devnet.base.errors import PictureError, cause_of

Picture = str | os.PathLike[str] | bytes | IO[bytes] | Image.Image | np.ndarray

MAX_PIXELS = 200_000_000
# Decoding a JPEG at half size is much faster, and a small character still keeps its detail.
ENOUGH_PIXELS = 1400
SUFFIXES = frozenset(
    {".png", ".jpg", ".jpeg", ".jfif", ".webp", ".bmp", ".gif", ".tif", ".tiff", ".heic", ".heif", ".avif"}
    | {".pgm", ".pbm", ".ppm", ".pnm"}
)
# Pictures and documents that `decode` cannot read. In a folder they get a message, where other files are passed over.
OTHER_SUFFIXES = frozenset(
    {
        ".pdf",
        ".svg",
        ".jp2",
        ".j2k",
        ".jpx",
        ".jxl",
        ".psd",
        ".xcf",
        ".eps",
        ".ps",
        ".ai",
        ".ico",
        ".tga",
        ".pcx",
        ".exr",
    }
    | {
        ".dng",
        ".cr2",
        ".cr3",
        ".nef",
        ".arw",
        ".raw",
        ".emf",
        ".wmf",
        ".djvu",
        ".xps",
        ".doc",
        ".docx",
        ".odt",
        ".pptx",
    }
)
_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "TIFF", "WEBP")
_ANIMATED = ("PNG", "GIF", "WEBP", "AVIF")
_JPEG_END = b"\xff\xd9"
_TIFF_SUBFILE_TYPE = 254
_THUMBNAIL_OR_MASK = 0b101
EXIF_ORIENTATION = 0x0112

# Pillow's own guard starts below our limit. Raised, never lowered or removed.
if Image.MAX_IMAGE_PIXELS is not None:
    Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, MAX_PIXELS)


def looks_like_picture(head: bytes) -> bool:
    """Whether a file's first twelve bytes are those of a format that devnet reads."""
    signatures = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"BM", b"II*\0", b"MM\0*")
    return head.startswith(signatures) or head[8:12] in (b"WEBP", b"avif", b"avis") or _is_heic(head)


def name_of(picture: Picture) -> str:
    if isinstance(picture, str | os.PathLike):
        return os.fspath(picture)
    return name if isinstance(name := getattr(picture, "name", None), str) else "the picture"


@contextmanager
def naming_faults(name: str) -> Iterator[None]:
    """Whatever goes wrong while a picture is decoded becomes a `PictureError` that names it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of odd EXIF data, and of sizes that we check ourselves.
            yield
            return
    except UnidentifiedImageError:
        cause = "not a picture, or a damaged one (PNG, JPEG, WebP, BMP, GIF, TIFF, HEIC and AVIF are read)"
    except Image.DecompressionBombError:
        cause = f"larger than the limit of {MAX_PIXELS // 10**6} megapixels"
    except MemoryError:
        cause = "too large for the memory that is free"
    except Exception as error:  # A damaged file surfaces as almost any type from Pillow's decoders.
        cause = cause_of(error)
    raise PictureError(f"{name}: {cause}")


def decode(picture: Picture, name: str | None = None, enough: int | None = None) -> np.ndarray:
    """Grey `uint8` pixels. A JPEG may come back smaller, with at least `enough` pixels on its shorter side."""
    with naming_faults(name or name_of(picture)):
        if isinstance(picture, np.ndarray):
            return _from_array(picture)
        if isinstance(picture, Image.Image):
            return to_grey(picture)
        with stream_of(picture) as stream, open_image(stream) as image:
            if len(frames := page_frames(image)) > 1:
                raise ValueError(f"it has {len(frames)} pages, where one picture is wanted: `devnet read` takes pages")
            if image.format in ("JPEG", "MPO"):
                image.draft("L", (enough, enough) if enough and min(image.size) > enough else image.size)
            else:
                image.seek(frames[0])
            return to_grey(image)


@contextmanager
def stream_of(picture: Any) -> Iterator[IO[bytes]]:
    """A path, bytes or an open file, as a stream that can seek."""
    if isinstance(picture, str | os.PathLike):
        with Path(picture).open("rb") as stream:
            yield stream if stream.seekable() else io.BytesIO(stream.read())
    elif isinstance(picture, bytes | bytearray | memoryview):
        yield io.BytesIO(picture)
    elif isinstance(picture, io.TextIOBase):
        raise ValueError("it is open as text: open it with mode 'rb'")
    elif hasattr(picture, "read"):
        if getattr(picture, "seekable", bool)():
            picture.seek(0)  # A buffer that has just been written to stands at its end.
        yield io.BytesIO(picture.read())
    else:
        raise ValueError(f"expected a path, a file, bytes, a PIL image or an array, not {type(picture).__name__}")


def _is_heic(head: bytes) -> bool:
    return head[4:8] == b"ftyp" and head[8:11] in (b"hei", b"hev", b"mif", b"msf")


def open_image(stream: IO[bytes]) -> Image.Image:
    head = stream.read(40)
    if not head:
        raise ValueError("the file is empty")
    formats: tuple[str, ...] = _FORMATS
    if b"%PDF-" in head:
        raise ValueError("it is a PDF, where one picture is wanted: `devnet read` takes PDFs")
    if head[4:8] == b"ftyp" and (b"avif" in head or b"avis" in head):
        formats = ("AVIF",)
    elif _is_heic(head):
        import pillow_heif

        pillow_heif.register_heif_opener()
        formats = ("HEIF",)
    stream.seek(0)
    image = Image.open(stream, formats=formats)
    _check_size(*image.size)
    if image.format == "JPEG":
        stream.seek(0)
        return Image.open(io.BytesIO(_with_end_marker(stream.read())), formats=formats)
    return image


def _with_end_marker(jpeg: bytes) -> bytes:
    """A JPEG that lacks only its end marker gets one. One that lacks pixels is left as it is, and so fails."""
    if jpeg.rfind(_JPEG_END) > jpeg.rfind(b"\xff\xda"):
        return jpeg
    # If the pixels are all there, nothing that follows them can change them.
    body = jpeg.removesuffix(b"\xff")
    first, second = (Image.open(io.BytesIO(body + filler * 32 + _JPEG_END)).tobytes() for filler in (b"\0", b"\xaa"))
    is_progressive = Image.open(io.BytesIO(jpeg)).info.get("progressive")
    return body + _JPEG_END if first == second and not (is_progressive and body.count(b"\xff\xda") < 6) else jpeg


def page_frames(image: Any) -> list[int]:
    """The frames to read: each page of a TIFF, the last frame of an animation, and otherwise the main picture."""
    if image.format != "TIFF":
        return [getattr(image, "n_frames", 1) - 1 if image.format in _ANIMATED else image.tell()]
    frames: list[int] = []
    for frame in count():
        try:
            image.seek(frame)
        except EOFError:
            break
        except Exception:  # A damaged page. It is reported when it is read.
            return [*frames, frame]
        if not image.tag_v2.get(_TIFF_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:
            frames.append(frame)
    return frames or [0]


def _check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise Image.DecompressionBombError
    if width * height == 0:
        raise ValueError("it has no pixels")


def to_grey(image: Image.Image) -> np.ndarray:
    _check_size(*image.size)
    image.load()  # TIFF turns itself upright here, and then drops the tag.
    if image.getexif().get(EXIF_ORIENTATION, 1) != 1:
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
    lowest = min(float(values.min()), 0.0)
    highest = float(values.max())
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
    return array if array.ndim == 2 else to_grey(Image.fromarray(array))
