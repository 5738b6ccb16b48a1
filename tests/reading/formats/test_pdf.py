"""A searchable PDF is the original, plus text."""

import io
import re
import shutil
import subprocess

import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image
from support import cli, json_lines, need, printed_page, save

LINES = ["हिन्दी की कक्षा", "सूर्य का प्रकाश"]
PAGE = printed_page(*LINES)
START_OF_SCAN = b"\xff\xda"


def tool(name, *arguments):
    result = subprocess.run([need(shutil.which(name), name), *arguments], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def searchable(*sources):
    out = sources[0].with_name(f"{sources[0].stem}-out.pdf")
    assert cli("read", *sources, "--out", out).returncode == 0
    tool("qpdf", "--check", out)
    return out


def lines_of(pdf):
    return re.split(r"[\n\f]+", tool("pdftotext", pdf, "-").strip())


def shown(pdf, number=0):
    return np.asarray(pypdfium2.PdfDocument(pdf)[number].render(200 / 72).to_pil().convert("L"), int)


def pictures_in(pdf):
    with pikepdf.open(pdf) as opened:
        return [each.read_raw_bytes() for page in opened.pages for each in page.Resources.XObject.values()]


@pytest.mark.parametrize("quarter_turns", range(4))
def test_a_picture_is_shown_upright_and_gives_back_its_words(tmp_path, quarter_turns):
    out = searchable(*[save(np.rot90(PAGE, quarter_turns), tmp_path / "scan.png")] * 2)
    assert lines_of(out) == LINES * 2
    assert pypdfium2.PdfDocument(out)[0].get_textpage().get_text_range().split() == " ".join(LINES).split()
    assert np.abs(shown(out)[:330, :900] - PAGE).mean() < 3


@pytest.mark.parametrize("mode", ["1", "L", "RGB"])
def test_a_lossless_picture_loses_nothing(tmp_path, mode):
    colour = np.stack([PAGE, PAGE // 2 + 100, np.maximum(PAGE, 90)], axis=2)
    (image := Image.fromarray(colour).convert(mode, dither=Image.Dither.NONE)).save(tmp_path / "scan.png")
    tool("pdfimages", "-png", searchable(tmp_path / "scan.png"), tmp_path / "taken")
    assert np.array_equal(Image.open(tmp_path / "taken-000.png").convert("RGB"), image.convert("RGB"))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpeg_is_embedded_as_it_is_and_turned_by_its_tag(tmp_path, orientation):
    stored = [
        PAGE,
        PAGE[:, ::-1],
        PAGE[::-1, ::-1],
        PAGE[::-1],
        PAGE.T,
        np.rot90(PAGE),
        PAGE[::-1, ::-1].T,
        np.rot90(PAGE, 3),
    ]
    (tag := Image.Exif())[0x0112] = orientation
    out = searchable(photo := save(stored[orientation - 1], tmp_path / "photo.jpg", exif=tag))
    (embedded,) = pictures_in(out)
    assert embedded.partition(START_OF_SCAN)[2] == photo.read_bytes().partition(START_OF_SCAN)[2] != b""
    assert lines_of(out) == LINES
    assert np.abs(shown(out)[:330, :900] - PAGE).mean() < 4


def scan_with_typed_text(path, title):
    Image.fromarray(np.pad(PAGE, ((150, 0), (0, 0)), constant_values=255)).save(
        plain := io.BytesIO(), "PDF", resolution=300
    )
    with pikepdf.open(plain) as pdf:
        font = pikepdf.Dictionary(Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name.Helvetica)
        pdf.pages[0].add_resource(font, pikepdf.Name.Font, pikepdf.Name.Typed)
        # It leaves the graphics state changed, as many PDFs do.
        pdf.pages[0].contents_add(b"BT /Typed 12 Tf 12 92 Td (Typed heading) Tj ET 2 0 0 2 50 50 cm")
        note = pikepdf.Dictionary(Subtype=pikepdf.Name.Link, Rect=[0, 0, 9, 9], Border=[0, 0, 0], Contents="a note")
        pdf.pages[0].Annots, pdf.docinfo["/Title"] = [pdf.make_indirect(note)], title
        with pdf.open_outline() as outline:
            outline.root.append(pikepdf.OutlineItem(title, 0))
        pdf.save(path)
    return path


def test_a_pdf_keeps_all_that_it_had_and_no_text_is_doubled(tmp_path):
    first, second = (scan_with_typed_text(tmp_path / f"{name}.pdf", name) for name in ("first", "second"))
    once = searchable(first)
    for out in (once, searchable(once)):
        assert (lines_of(out), pictures_in(out)) == (["Typed heading", *LINES], pictures_in(first))
        assert np.array_equal(shown(out), shown(first))
        with pikepdf.open(out) as pdf:
            assert (pdf.docinfo["/Title"], pdf.pages[0].Annots[0].Contents) == ("first", "a note")
    joined = pypdfium2.PdfDocument(searchable(second, save(PAGE, tmp_path / "between.png"), first))
    assert [(each.get_title(), each.get_dest().get_index()) for each in joined.get_toc()] == [
        ("second", 0),
        ("first", 2),
    ]
    assert joined.get_metadata_value("Title") == "second"


@pytest.mark.parametrize("quarter_turns", range(4))
def test_words_lie_on_their_ink_on_a_rotated_and_cropped_page(tmp_path, quarter_turns):
    stored = np.pad(np.rot90(PAGE, quarter_turns), ((40, 200), (300, 20)), constant_values=255)
    Image.fromarray(stored).save(plain := io.BytesIO(), "PDF", resolution=144)
    with pikepdf.open(plain) as pdf:
        pdf.pages[0].Rotate, pdf.pages[0].CropBox = (
            90 * quarter_turns,
            [150, 100, stored.shape[1] / 2 - 10, len(stored) / 2 - 20],
        )
        pdf.save(tmp_path / "scan.pdf")
    text = pypdfium2.PdfDocument(out := searchable(tmp_path / "scan.pdf"))[0].get_textpage()
    uncovered = stored < 100
    for left, bottom, right, top in 2 * np.array([text.get_charbox(n, loose=True) for n in range(text.count_chars())]):
        uncovered[round(len(stored) - top) : round(len(stored) - bottom), round(left) : round(right)] = False
    assert lines_of(out) == LINES and uncovered.sum() < 0.08 * np.sum(stored < 100)


def test_every_format_has_one_text(tmp_path):
    tinted = np.stack([PAGE // 4 + 190, PAGE // 2 + 60, 255 - PAGE // 5], axis=2)
    save(tinted, tmp_path / "colour.pdf", resolution=70, quality=20)
    (found,) = json_lines(cli("read", tmp_path / "colour.pdf", "--json"))
    confidences = [word["confidence"] for line in found["pages"][0]["lines"] for word in line["words"]]
    assert lines_of(searchable(tmp_path / "colour.pdf")) == found["text"].split("\n")
    cli("read", tmp_path / "colour.pdf", "--out", tmp_path / "out.xml")
    assert list(map(float, re.findall('WC="(.*?)"', (tmp_path / "out.xml").read_text("utf-8")))) == confidences
