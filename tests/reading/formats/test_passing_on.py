"""Files that get passed on hold the pages, all of them, and nothing private."""

import base64
import io
import re
import zipfile

import numpy as np
import pikepdf
import pytest
from lxml import etree
from PIL import Image, ImageCms
from support import cli, json_lines, printed_page, save
from typer.testing import CliRunner

import devnet
from devnet.cli import app

PAGE = printed_page("नया घर")
SECRET = b"SECRET"


@pytest.mark.parametrize("remainder", [0, 1, 100, 2000, 4096, 4097, 8192, 65_535])
def test_a_pdf_of_any_size_keeps_its_picture(tmp_path, remainder):
    Image.fromarray(PAGE).save(plain := io.BytesIO(), "PDF", resolution=200)
    padding = 65_536
    with pikepdf.open(plain) as pdf:
        for _ in range(4):
            pdf.Root.Padding = pdf.make_stream(b"x" * padding)
            pdf.save(tmp_path / "scan.pdf", compress_streams=False)
            padding += 2 * 65_536 + remainder - (tmp_path / "scan.pdf").stat().st_size
    assert (tmp_path / "scan.pdf").stat().st_size % 65_536 == remainder
    result = CliRunner().invoke(app, ["read", str(tmp_path / "scan.pdf"), "--out", str(tmp_path / "out.pdf")])
    assert result.exit_code == 0
    with pikepdf.open(tmp_path / "out.pdf") as pdf:
        (picture,) = pdf.pages[0].images.values()
        assert np.abs(np.asarray(pikepdf.PdfImage(picture).as_pil_image(), int) - PAGE).mean() < 2


def everything_in(file):
    content = file.read_bytes()
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return content + b"".join(map(base64.b64decode, re.findall(rb"base64,((?:[\w+/]{4})+)", content)))


@pytest.mark.parametrize("format", ["pdf", "html", "docx", "hocr", "alto", "page"])
def test_no_output_tells_where_a_photo_was_taken_or_is_kept(tmp_path, format):
    exif = Image.Exif()
    exif.get_ifd(0x8825)[0x001B] = SECRET
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    private = {"exif": exif, "xmp": SECRET, "comment": SECRET, "icc_profile": profile}
    photo = save(np.dstack([PAGE] * 3), tmp_path / "SECRET/photo.jpg", **private)
    photo.write_bytes(photo.read_bytes() + b"ftypmp42" + SECRET)
    assert photo.read_bytes().count(SECRET) == 4
    out = tmp_path / "SECRET/out"
    assert cli("read", photo, "--format", format, "--out", f"{out}/").returncode == 0
    assert [SECRET in everything_in(file) for file in out.iterdir()] in ([False], [False, False])
    if format == "pdf":
        with pikepdf.open(out / "photo.pdf") as pdf:
            (picture,) = pdf.pages[0].images.values()
            assert picture.ColorSpace[1].read_bytes() == profile


def test_a_sharp_scan_on_a_small_page_is_read_at_its_own_resolution(tmp_path):
    Image.fromarray(PAGE).save(tmp_path / "scan.pdf", resolution=2400)
    (page,) = devnet.Reader().read(tmp_path / "scan.pdf").pages
    assert page.text == "नया घर"


@pytest.mark.parametrize("format", ["alto", "page"])
def test_xml_names_its_schema_and_its_picture_as_escriptorium_needs(tmp_path, format):
    scan = save(PAGE, tmp_path / "scans/leaf.png")
    cli("read", scan, "--format", format, "--out", tmp_path / "xml/leaf.xml")
    root = etree.parse(tmp_path / "xml/leaf.xml").getroot()
    assert root.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").split()[0] == root.nsmap[None]
    assert root.xpath("//*[local-name()='fileName']/text() | //@imageFilename") == ["leaf.png"]
    assert json_lines(cli("read", tmp_path / "xml/leaf.xml", "--again", "--json"))[0]["text"] == "नया घर"
