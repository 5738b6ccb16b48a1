"""Pages as a format's writer takes them: with their pictures, and with names that give nothing away."""

import hashlib
import io
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from devnet.base.checksums import sha256_of
from devnet.base.errors import PictureError
from devnet.base.files import is_stream, path_from, read_bytes
from devnet.base.outputs import write_output
from devnet.base.script.romanisation import romanised
from devnet.reading.batch.running import Batch, SourceReading
from devnet.reading.formats import Sheet
from devnet.reading.pictures.documents import PagePicture
from devnet.reading.pictures.jpeg import without_metadata
from devnet.reading.results.pages import Page
from devnet.reading.results.resizing import resized

XML_FORMATS = ("alto", "page")
_SHOWING_PICTURES = ("pdf", "html")
_SHOWN_BY_EDITORS = ("PNG", "JPEG", "TIFF")


def sheet_of(batch: Batch, reading: SourceReading, page: Page, format: str, language: str) -> Sheet:
    """It raises a `PictureError` if the format shows a picture that is gone or has changed."""
    source = reading.source
    sheet = Sheet(source.shown, page.without_empty_lines(), None, language, is_rearranged=source.numbers is not None)
    is_wanted = format in (*XML_FORMATS, "hocr") or (
        format == "xlsx" and any(cell.unsure for table in page.tables for cell in table.cells)
    )
    if format in _SHOWING_PICTURES:
        return sheet._replace(picture=picture_for(batch, reading, page))
    if is_wanted:
        with suppress(PictureError):
            return sheet._replace(picture=picture_for(batch, reading, page))
    return sheet


def picture_for(batch: Batch, reading: SourceReading, page: Page) -> PagePicture:
    source = reading.source
    if source.origin == source.path:
        raise PictureError(f'{source.path} does not name its picture, which this format shows: add its "source"')
    try:
        picture = batch.picture_of(reading, page.number)
    except PictureError as error:
        raise PictureError(f"{error} (the picture of {source.origin})" if source.origin else str(error)) from error
    if picture.size != (page.width, page.height):
        raise PictureError(f"{source.path} is not the picture that {source.origin} was read from")
    return picture


def has_changed(reading: SourceReading) -> bool:
    """Whether a result that stands as it was saved is of another picture than is there now."""
    if reading.steps is not None or not reading.head.sha256 or not reading.source.path.is_file():
        return False
    return reading.source.origin != reading.source.path and sha256_of(reading.source.path) != reading.head.sha256


def in_latin(sheet: Sheet, scheme: str) -> Sheet:
    lines = []
    for line in sheet.page.lines:
        words = tuple(replace(word, text=romanised(word.text, scheme)) for word in line.words)
        lines.append(replace(line, text=romanised(line.text, scheme), words=words))
    return sheet._replace(page=sheet.page.with_lines(lines))


def linked(sheet: Sheet, picture: Path, target: Path | None, format: str) -> Sheet:
    """An XML file names its picture, so that editors and training find it.

    Where an editor could not show the source, or the way to it would tell of other folders, a copy goes beside it.
    """
    if target is None or is_stream(target):
        return sheet._replace(link=sheet.source)
    link = path_from(target.parent, picture)
    names = [part for part in PurePosixPath(link).parts if part != ".."]
    is_discreet = picture.is_file() and len(names) <= max(2, len(Path(sheet.source).parts))
    is_shown = sheet.picture is None or (sheet.picture.is_as_stored and sheet.picture.format in _SHOWN_BY_EDITORS)
    if format not in XML_FORMATS or sheet.picture is None or (is_discreet and is_shown):
        return sheet._replace(link=link if is_discreet else sheet.source)
    return _with_a_copy(sheet, sheet.picture, target)


def _with_a_copy(sheet: Sheet, picture: PagePicture, target: Path) -> Sheet:
    page = sheet.page
    if picture.file and picture.is_as_stored and picture.format == "JPEG":
        picture.file.seek(0)
        content = without_metadata(picture.file.read())
        ending = ".jpg"
    else:
        image = picture.shown()
        png = io.BytesIO()
        image.save(png, "PNG", compress_level=3)
        content = png.getvalue()
        ending = ".png"
        page = resized(page, *image.size)
    copy = target.with_name(Path(sheet.source).name)
    if not picture.is_as_stored or copy.suffix.lower() != ending or (copy.exists() and read_bytes(copy) != content):
        # Named by its content, so that it never takes the place of the picture of a file that was corrected.
        copy = target.with_name(f"{target.stem}-page-{page.number}-{hashlib.sha256(content).hexdigest()[:8]}{ending}")
    write_output(copy, content)
    return sheet._replace(page=page, link=copy.name)
