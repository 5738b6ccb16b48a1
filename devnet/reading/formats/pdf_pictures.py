"""A picture as a PDF's page, with no loss: a JPEG keeps its compressed pixels, and loses its metadata."""

import io
import zlib
from typing import Any

import numpy as np
from pikepdf import Array, Dictionary, Name, Pdf
from PIL import Image

from devnet.reading.formats.pdf_text import ToPage
from devnet.reading.pictures.decoding import EXIF_ORIENTATION
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.pictures.jpeg import without_metadata

_USUAL_DPI = 200
_LARGEST_SIDE = 14_400  # Points: the format's limit.
_COLOURS = {"L": Name.DeviceGray, "RGB": Name.DeviceRGB, "CMYK": Name.DeviceCMYK}
_LOSSY = ("JPEG", "MPO", "HEIF", "AVIF")  # Photos, which would be many times larger without compression of their kind.
# For each EXIF orientation, the matrix that turns a unit square upright.
_UPRIGHT = {
    2: "-1 0 0 1 1 0", 3: "-1 0 0 -1 1 1", 4: "1 0 0 -1 0 1", 5: "0 -1 -1 0 1 1", 6: "0 -1 1 0 0 1", 7: "0 1 1 0 0 0",
    8: "0 1 -1 0 1 0",
}  # fmt: skip


def add_picture(pdf: Pdf, picture: PagePicture, angle: float) -> tuple[Any, ToPage]:
    """The new page is turned so that writing at this angle is upright."""
    width, height = picture.size
    scale = min(72 / (picture.dpi or _USUAL_DPI), _LARGEST_SIDE / max(height, width))
    image, orientation = _as_it_is(pdf, picture) or (_encoded(pdf, picture), 1)
    upright = _UPRIGHT.get(orientation, "1 0 0 1 0 0")
    page = pdf.add_blank_page()
    page.MediaBox = Array([0, 0, width * scale, height * scale])
    page.Rotate = -90 * round(angle / 90) % 360
    page.Resources = Dictionary(XObject=Dictionary(Picture=image))
    page.Contents = pdf.make_stream(
        f"{width * scale:.4f} 0 0 {height * scale:.4f} 0 0 cm {upright} cm /Picture Do".encode()
    )
    return page, lambda point: (point - 1j * height).conjugate() * scale


def _stream(pdf: Pdf, content: bytes, image: Image.Image, encoding: Name, bits: int = 8) -> Any:
    stream = pdf.make_stream(b"", Type=Name.XObject, Subtype=Name.Image, Width=image.width, Height=image.height)
    stream.write(content, filter=encoding)
    stream.ColorSpace = _COLOURS[image.mode]
    stream.BitsPerComponent = bits
    if (profile := image.info.get("icc_profile")) and profile[16:20] == {"L": b"GRAY", "RGB": b"RGB "}.get(
        image.mode, b"CMYK"
    ):
        stream.ColorSpace = Array([Name.ICCBased, pdf.make_stream(profile, N=len(image.getbands()))])
    return stream


def _as_it_is(pdf: Pdf, picture: PagePicture) -> tuple[Any, int] | None:
    """A JPEG's stream, and its EXIF orientation."""
    if picture.file is None or picture.format not in ("JPEG", "MPO"):
        return None
    picture.file.seek(0)
    content = picture.file.read()
    with Image.open(io.BytesIO(content)) as image:
        stream = _stream(pdf, without_metadata(content), image, Name.DCTDecode)
        if image.mode == "CMYK" and "adobe" in image.info:  # Adobe stores it inverted.
            stream.Decode = Array([1, 0] * 4)
        return stream, image.getexif().get(EXIF_ORIENTATION, 1)


def _encoded(pdf: Pdf, picture: PagePicture) -> Any:
    image = picture.shown()
    if picture.format in _LOSSY:
        image.save(jpeg := io.BytesIO(), "JPEG", quality=92)
        return _stream(pdf, jpeg.getvalue(), image, Name.DCTDecode)
    pixels = np.asarray(image)
    if image.mode == "L" and not any(image.histogram()[1:255]):
        return _stream(pdf, zlib.compress(np.packbits(pixels > 0, axis=1).tobytes()), image, Name.FlateDecode, bits=1)
    # Each pixel as its difference from the one to its left, which is PDF's predictor 2.
    stream = _stream(
        pdf, zlib.compress(np.diff(pixels, axis=1, prepend=np.uint8(0)).tobytes()), image, Name.FlateDecode
    )
    stream.DecodeParms = Dictionary(Predictor=2, Colors=len(image.getbands()), Columns=image.width)
    return stream
