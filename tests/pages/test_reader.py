import io
import pickle
import subprocess

import cv2
import numpy as np
import pytest
from composing import digit_row, photographed
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from support import DEVNET, cli, json_lines, printed, printed_page

import devnet
from devnet.pages.detector.running import Run
from devnet.pages.layout import lines_in_order

LINES = ["मेरा नाम राम था", "आज का दिन अच्छा रहा", "भारत एक बड़ा देश"]
PAGE, TEXT = printed_page(*LINES), "\n".join(LINES)


@pytest.mark.parametrize("quarter_turns", range(4))
def test_a_turned_page_is_read_with_boxes_in_its_own_pixels(reader, quarter_turns):
    page = np.rot90(photographed(PAGE, 6, np.random.default_rng(0)), quarter_turns)
    document = reader.read(page)
    assert document.text == TEXT
    assert (document.pages[0].angle + 6 + 90 * quarter_turns + 180) % 360 - 180 == pytest.approx(0, abs=1.5)
    unboxed = page < 60
    for word in document.words:
        x, y, width, height = word.box
        assert unboxed[y : y + height, x : x + width].mean() > 0.08
        unboxed[y : y + height, x : x + width] = False
    assert unboxed.sum() < 0.03 * np.sum(page < 60)


def test_ruled_paper_on_a_desk(reader):
    paper = (PAGE * 0.85).astype(np.uint8)
    paper[10::55] = paper[:, 25:27] = 140
    assert reader.read(np.pad(paper, 150, constant_values=70)).text == TEXT


def test_two_columns_are_read_in_turn_under_their_title(reader):
    rows = [[(40, line), (760, other)] for line, other in zip(LINES * 2, LINES[::-1] * 2, strict=True)]
    document = reader.read(printed_page([(400, "यह मेरी नई किताब है")], *rows, width=1450))
    assert [line.text for line in document.lines] == ["यह मेरी नई किताब है", *LINES * 2, *LINES[::-1] * 2]


def test_a_table_is_read_by_rows():
    def run(x, y):
        return Run(np.linspace(x, x + 60, 8) + 1j * y, 10, 1)

    rows = lines_in_order([run(x, y + x / 50) for x in (240, 0, 120) for y in (30, 0, 60)])
    assert [[round(each.middle[0].real) for each in row] for row in rows] == [[0, 120, 240]] * 3
    assert [row[0].middle[0].imag for row in rows] == [0, 30, 60]


@pytest.mark.parametrize("kind", ["spaced", "touching", "comb", "line"])
def test_digits_on_a_form(reader, kind):
    page = digit_row([printed(digit) for digit in "४६७०२३"], kind, np.random.default_rng(0))
    assert reader.read(page, only="digits").text == "४६७०२३"


def test_pictures_with_no_writing_give_no_text(reader):
    ruled, form = np.full((2, 900, 700), 225, np.uint8)
    ruled[40::45] = ruled[:, 80:82] = 130
    for y in range(80, 800, 160):
        for x in range(60, 600, 60):
            cv2.rectangle(form, (x, y), (x + 60, y + 70), 40, 2)
    desk = cv2.resize(np.random.default_rng(0).integers(70, 130, (300, 12), np.uint8), (900, 700))
    assert [reader.read(photographed(each, 3, np.random.default_rng(0))).text for each in (ruled, form, desk)] == [
        ""
    ] * 3


@pytest.mark.parametrize("suffix", [".pdf", ".tif"])
def test_every_page_is_read_and_a_blank_one_is_reported(suffix, tmp_path):
    first, *rest = map(Image.fromarray, (PAGE, np.full_like(PAGE, 255), printed_page("नया घर")))
    first.save(tmp_path / f"scan{suffix}", save_all=True, append_images=rest, resolution=200)
    (found,) = json_lines(cli("read", tmp_path / f"scan{suffix}", "--json"))
    assert (found["text"], found["warnings"]) == (f"{TEXT}\nनया घर", ["page 2 has no writing"])
    assert [len(page["lines"]) for page in found["pages"]] == [3, 0, 1]
    assert (found["characters"][0]["text"], found["characters"][-1]["line"]) == ("मे", 3)
    assert "`devnet read` takes" in cli("predict", tmp_path / f"scan{suffix}").stderr


def test_a_broken_page_is_reported_and_the_rest_are_read(tmp_path):
    pages = [Image.fromarray(printed_page(text)) for text in LINES]
    pages[0].save(tmp_path / "scan.tif", save_all=True, append_images=pages[1:], compression="tiff_adobe_deflate")
    with Image.open(tmp_path / "scan.tif") as image:
        image.seek(1)
        start = image.tag_v2[273][0]
    content = bytearray((tmp_path / "scan.tif").read_bytes())
    content[start : start + 30] = bytes(30)
    (tmp_path / "scan.tif").write_bytes(content)
    result = cli("read", tmp_path / "scan.tif")
    assert (result.returncode, result.stdout.splitlines()) == (1, LINES[::2])
    assert "scan.tif, page 2" in result.stderr


def test_an_encrypted_pdf_and_a_huge_page_are_refused(reader):
    Image.new("L", (200, 200)).save(huge := io.BytesIO(), "PDF", resolution=1)
    with pytest.raises(devnet.DevnetError, match="14,400 by 14,400 points"):
        reader.read(huge)
    key = b"<" + b"ab" * 32 + b">"
    lock = b"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O " + key + b" /U " + key + b" >> /Root"
    with pytest.raises(devnet.DevnetError, match="encrypted"):
        reader.read(huge.getvalue().replace(b"/Root", lock))


def test_standard_input_open_files_and_pickles(reader, tmp_path):
    Image.fromarray(printed("क")).save(tmp_path / "a.png")
    for command in ("read", "predict"):
        result = subprocess.run([*DEVNET, command, "-"], input=(tmp_path / "a.png").read_bytes(), capture_output=True)
        assert result.stdout.decode().split()[0] == "क"
    with (tmp_path / "a.png").open("rb") as file:
        assert pickle.loads(pickle.dumps(reader)).read(file).text == "क"
        assert pickle.loads(pickle.dumps(devnet.Recognizer())).predict(file).text == "क"


SIDES = st.sampled_from([1, 2, 7, 8, 9, 33, 150, 700, 4000, 60_000])


@settings(max_examples=40)
@given(SIDES, SIDES, st.sampled_from([0, 3, 255]))
def test_any_shape_and_noise_gets_an_answer_with_boxes_inside_it(reader, height, width, noise):
    height, width = (height, min(width, 600_000 // height))
    picture = (255 - np.random.default_rng(0).integers(0, noise + 1, (height, width))).astype(np.uint8)
    assert devnet.Recognizer().predict(picture).confidence < 0.9
    for document in (reader.read(picture), devnet.Reader("alphabet-base").read(picture)):
        assert all(0 <= word.box[0] <= width and 0 <= word.box[1] <= height for word in document.words)
