"""Draw the pages of a PDF."""

import io
import math
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from PIL import Image

from devnet.base.signals import signals_put_off
from devnet.reading.pictures.decoding import MAX_PIXELS, looks_like_picture, open_image

PDF_DPI = 200
LARGEST_PDF_SIDE = 10_000  # Units of the page, which are usually points: 3.5 metres.
_MOST_RENDERED_PIXELS = 16_000_000
_SCANNED_SHARE = 0.1  # A page is a scan if pictures cover this much of it.
_HEADER_WITHIN = 1024  # Bytes. Viewers allow as many before it.
_PDFIUM = threading.RLock()  # It cannot be called from two threads at once.


def pdf_in(stream: IO[bytes]) -> IO[bytes] | None:
    """The PDF without what stands before its header, or None for any other file."""
    head = stream.read(_HEADER_WITHIN + 5)
    start = -1 if looks_like_picture(head[:12]) else head.find(b"%PDF-")
    stream.seek(max(start, 0))
    return None if start < 0 else io.BytesIO(stream.read()) if start else stream


@contextmanager
def opened(stream: IO[bytes]) -> Iterator[Any]:
    """Opened for each page, because an open document keeps every picture that it has decoded."""
    import pypdfium2

    with _PDFIUM, signals_put_off():
        try:
            document = pypdfium2.PdfDocument(stream)
        except pypdfium2.PdfiumError as error:
            if "password" in str(error).lower() or "security" in str(error).lower():
                raise ValueError("the PDF is encrypted: save a copy without its password") from error
            raise ValueError("the PDF is damaged, or has no pages") from error
        try:
            document.init_forms()  # Or else what is written in a form's fields is not drawn.
            yield document
        finally:
            document.close()


def user_units(stream: IO[bytes]) -> list[float]:
    """For each page, how many points its unit is. PDFium leaves that out of a page's size."""
    import pikepdf

    with opened(stream) as document:
        count = len(document)
    try:
        with pikepdf.open(stream) as pdf:  # type: ignore[arg-type]
            units = [float(page.obj.get("/UserUnit", 1)) for page in pdf.pages]
    except (pikepdf.PdfError, pikepdf.PasswordError, TypeError, ValueError):
        units = []
    return [unit if unit > 0 else 1.0 for unit in units] if len(units) == count else [1.0] * count


class Drawn(NamedTuple):
    image: Image.Image
    size: tuple[int, int]  # That boxes refer to, however finely the page is drawn.
    dpi: float  # At that size.


def rendered(stream: IO[bytes], index: int, user_unit: float, in_colour: bool) -> Drawn:
    with opened(stream) as document:
        page = document[index]
        width, height = page.get_size()
        if max(width, height) > LARGEST_PDF_SIDE:
            raise ValueError(
                f"it is {width:,.0f} by {height:,.0f} points, and the limit is {LARGEST_PDF_SIDE:,} a side"
            )
        largest_scale = (_MOST_RENDERED_PIXELS / (width * height)) ** 0.5
        usual_scale = min(PDF_DPI / 72 * user_unit, largest_scale)
        scale = min(_scale_for(page, usual_scale), largest_scale)
        image = page.render(scale, grayscale=not in_colour).to_pil().copy()
    size = math.ceil(width * usual_scale), math.ceil(height * usual_scale)
    return Drawn(image.convert("RGB") if in_colour else image, size, 72 * usual_scale / user_unit)


def _scale_for(page: Any, usual: float) -> float:
    """Pixels for each unit: those of a scan on the page. Whatever else is on it is never drawn coarser than usual."""
    from pypdfium2 import raw

    objects = list(page.get_objects())
    pictures = [item for item in objects if item.type == raw.FPDF_PAGEOBJ_IMAGE]
    for picture in pictures:
        _require_intact(picture)
    areas = list(map(_area_on_the_page, pictures))
    if sum(areas) < _SCANNED_SHARE * math.prod(page.get_size()):
        return usual
    # A scan may come in strips, or in layers of which the finest holds the text.
    scales = (
        math.sqrt(math.prod(picture.get_px_size()) / area)
        for picture, area in zip(pictures, areas, strict=True)
        if area > max(areas) / 4
    )
    own = max(scales)
    has_more = raw.FPDFPage_GetAnnotCount(page) or any(item.type != raw.FPDF_PAGEOBJ_IMAGE for item in objects)
    is_about_usual = 0.98 < own / usual < 1.02
    return usual if is_about_usual or (has_more and own < usual) else own


def _area_on_the_page(item: Any) -> float:
    area = 1.0
    while item is not None:
        matrix = item.get_matrix()
        area *= abs(matrix.a * matrix.d - matrix.b * matrix.c)
        item = item.container
    return area


def _require_intact(picture: Any) -> None:
    """PDFium draws a damaged picture as nothing, or as far as it goes, and does not say so."""
    import pypdfium2

    width, height = picture.get_px_size()
    if width * height > MAX_PIXELS:
        raise Image.DecompressionBombError
    filters = picture.get_filters()
    try:
        if filters[-1:] == ["DCTDecode"]:
            with open_image(io.BytesIO(bytes(picture.get_data(decode_simple=True)))) as image:
                image.draft("L", (1, 1))
                image.load()
        elif filters == ["FlateDecode"]:
            _require_enough_bytes(bytes(picture.get_data()), width * height // 8)
        else:
            picture.get_bitmap()
    except (OSError, SyntaxError, ValueError, zlib.error, pypdfium2.PdfiumError) as error:
        raise ValueError("a picture on it is damaged") from error


def _require_enough_bytes(deflated: bytes, least: int) -> None:
    # Without the checksum, which many writers get wrong.
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    count = 0
    deflated = deflated[2:]
    while not inflater.eof and (piece := inflater.decompress(deflated, 2**22)) and count < 8 * MAX_PIXELS:
        count = count + len(piece)
        deflated = inflater.unconsumed_tail
    if count < least or not inflater.eof:
        raise ValueError("it is cut short")
