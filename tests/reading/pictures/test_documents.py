"""Files as they come from faxes, phones and PDF writers."""

import io
import zlib

import numpy as np
import pikepdf
import pillow_heif
import pypdfium2
import pytest
from PIL import Image
from support import cli, printed_page

LINES = ["मेरा नाम राम था", "आज का दिन"]
PAGE, TEXT = printed_page(*LINES), "\n".join(LINES)


def as_pdf(*pictures, resolution=200):
    first, *rest = map(Image.fromarray, pictures)
    first.save(stream := io.BytesIO(), "PDF", save_all=True, append_images=rest, resolution=resolution)
    return stream


def saved(pdf):
    pdf.save(stream := io.BytesIO())
    return stream


def test_a_fax_is_read_and_written_at_its_true_proportions(reader, tmp_path):
    Image.fromarray(PAGE).resize((900, 158)).convert("1", dither=Image.Dither.NONE).save(
        tmp_path / "fax.tif", dpi=(204, 98)
    )
    (page,) = reader.read(tmp_path / "fax.tif").pages
    assert (page.text, page.width, page.height) == (TEXT, 900, 329)
    cli("read", tmp_path / "fax.tif", "--out", tmp_path / "fax.pdf")
    assert pypdfium2.PdfDocument(tmp_path / "fax.pdf")[0].get_size() == pytest.approx(
        (900 / 204 * 72, 158 / 98 * 72), abs=0.5
    )


def test_a_user_unit_counts(reader):
    with pikepdf.open(as_pdf(PAGE, resolution=2000)) as pdf:
        pdf.pages[0].UserUnit = 10
        (page,) = reader.read(saved(pdf)).pages
    assert (page.text, page.width) == (TEXT, pytest.approx(900, abs=1))


def test_writing_inside_a_form_field_is_seen(reader):
    with pikepdf.open(as_pdf(PAGE)) as pdf:
        page, name = pdf.pages[0], pikepdf.Name
        look = page.as_form_xobject()
        look.write(page.Contents.read_bytes())
        field = pikepdf.Dictionary(
            Subtype=name.Widget, FT=name.Btn, Ff=65536, T="answer", F=4, Rect=page.MediaBox, AP={"/N": look}
        )
        page.Annots, page.Contents = [pdf.make_indirect(field)], pdf.make_stream(b"")
        pdf.Root.AcroForm = pikepdf.Dictionary(Fields=page.Annots)
        assert reader.read(saved(pdf)).text == TEXT


def test_every_picture_of_a_heic_file_is_read(reader):
    both = pillow_heif.from_pillow(Image.fromarray(printed_page(LINES[0])))
    both.add_from_pillow(Image.fromarray(printed_page(LINES[1], width=700)))
    both.save(stream := io.BytesIO(), quality=80, primary_index=1)
    assert [page.text for page in reader.read(stream).pages] == LINES


def test_bytes_before_a_pdfs_header_are_allowed(reader, tmp_path):
    (tmp_path / "a.pdf").write_bytes(b"HTTP/1.1 200 OK\r\n\r\n" + as_pdf(PAGE).getvalue())
    assert reader.read(tmp_path / "a.pdf").text == TEXT
    assert cli("read", tmp_path / "a.pdf", "--out", tmp_path / "b.pdf").returncode == 0


@pytest.mark.parametrize("damage", ["no JPEG", "half a JPEG", "half a deflated picture"])
def test_a_page_whose_picture_is_damaged_is_an_error(tmp_path, damage):
    with pikepdf.open(as_pdf(*(printed_page(line) for line in [LINES[0], "घर", LINES[1]]))) as pdf:
        (picture,) = pdf.pages[1].Resources.XObject.values()
        content, encoding = picture.read_raw_bytes(), pikepdf.Name.DCTDecode
        if "deflated" in damage:
            content, encoding = zlib.compress(np.asarray(printed_page("घर")).tobytes()), pikepdf.Name.FlateDecode
        picture.write(content[: len(content) // 2] if "half" in damage else bytes(len(content)), filter=encoding)
        pdf.save(tmp_path / "scan.pdf")
    result = cli("read", tmp_path / "scan.pdf")
    assert (result.returncode, result.stdout.splitlines()) == (1, LINES)
    assert "scan.pdf, page 2: a picture on it is damaged" in result.stderr
    cli("read", tmp_path / "scan.pdf", "--out", tmp_path / "out.pdf")
    assert len(pypdfium2.PdfDocument(tmp_path / "out.pdf")) == 3
