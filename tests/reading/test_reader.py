import io
import json
import pickle
import shutil
import subprocess

import cv2
import numpy as np
import pytest
from composing import digit_row, photographed
from generated_pages import handwritten, with_margin
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from support import DEVNET, ROOT, cli, json_lines, printed, printed_page, save

import devnet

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


def test_the_stages_can_be_run_apart(reader):
    lines = reader.find_lines(PAGE)
    assert reader.read(PAGE, lines=lines) == (whole := reader.read(PAGE))
    assert [line.box[1] // 110 for line in lines] == [0, 1, 2]
    assert reader.read(PAGE, lines=lines[:0:-1]).text == f"{LINES[2]}\n{LINES[1]}"
    assert reader.read(PAGE, lines=[whole.lines[2], (30, 60, 500, 85)]).text == f"{LINES[2]}\n{LINES[0]}"
    with pytest.raises(devnet.DevnetError, match="page 2"):
        reader.read(PAGE, lines=[devnet.FoundLine.in_box((0, 0, 90, 30), page=2)])


def test_a_line_that_cannot_be_read_stays_in_the_result_as_unsure(reader):
    (word,) = reader.read(PAGE, lines=[(600, 370, 250, 60)]).words
    assert (word.text, word.unsure, word.box[0] > 590) == ("\ufffd", True, True)


def test_a_result_has_blocks_and_loads_back(reader, tmp_path):
    page = np.vstack(
        [np.pad(title := printed("सूचना", 150), ((0, 0), (0, 900 - title.shape[1])), constant_values=255), PAGE]
    )
    assert cli("read", save(page, tmp_path / "page.png"), "--out", tmp_path / "result.json").returncode == 0
    document, stored = (
        devnet.Document.load(tmp_path / "result.json"),
        json.loads((tmp_path / "result.json").read_bytes()),
    )
    assert document == reader.read(page) and [block.text for block in document.blocks] == ["सूचना", TEXT]
    assert (stored["format"], [block["lines"] for block in stored["pages"][0]["blocks"]]) == (2, [[0], [1, 2, 3]])
    stored["pages"][0]["lines"][1]["text"] = "मेरा नाम श्याम था"
    (tmp_path / "page.png").unlink()
    (tmp_path / "result.json").write_text(json.dumps(stored, indent=2))
    assert 'CONTENT="श्याम"' in cli("read", tmp_path / "result.json", "--format", "alto").stdout
    message = cli("read", tmp_path / "result.json", "--format", "html").stderr
    assert "page.png: No such file" in message and "result.json" in message


@pytest.mark.parametrize(
    ("text", "cause"), [("", "damaged"), ("[1]", "damaged"), ("{}", "lacks"), ('{"format": 9}', "upgrade")]
)
def test_a_file_that_is_no_result_is_refused(tmp_path, text, cause):
    (tmp_path / "other.json").write_text(text)
    with pytest.raises(devnet.DevnetError, match=f"other.json.*{cause}"):
        devnet.Document.load(tmp_path / "other.json")


def test_a_flag_draws_what_each_stage_saw(tmp_path):
    assert cli("read", save(PAGE, tmp_path / "page.png"), "--stages", tmp_path / "stages").stdout == f"{TEXT}\n"
    drawn = {each.stem: np.asarray(Image.open(each)) for each in sorted((tmp_path / "stages").iterdir())}
    assert list(drawn) == ["page-1-points", "page-2-segments", "page-3-order", "page-4-crops", "page-5-words"]
    assert drawn.pop("page-4-crops").min() < 50
    assert all(np.ptp(each, axis=2).max() > 100 for each in drawn.values())


@pytest.mark.parametrize("margin", [8, 500])
def test_suggestions_for_one_word_however_small_it_is_drawn(reader, margin):
    picture = with_margin(handwritten("किताब", 1, 40), margin)
    found = reader.suggest(picture, before="यह मेरी")
    assert found[0].text == "किताब" and len({each.text for each in found}) == 5
    assert [each.confidence for each in found] == sorted((each.confidence for each in found), reverse=True)
    assert len(reader.suggest(picture, top=2)) == 2 and reader.suggest(np.full((90, 200), 255, np.uint8)) == []


def test_a_users_words_settle_a_blurred_name(reader, tmp_path):
    picture = cv2.GaussianBlur(printed("धनश्याम"), (0, 0), 4)
    other = reader.read(picture).words[0].alternatives[0].text  # A name that this smudge could just as well be.
    (tmp_path / "names.txt").write_text(f"{other}\r\n", encoding="utf-16")
    assert reader.read(picture, words=[other]).text == other
    assert cli("read", save(picture, tmp_path / "a.png"), "--words", tmp_path / "names.txt").stdout == f"{other}\n"


def test_a_file_gives_the_same_result_under_any_name(tmp_path):
    shutil.copy(ROOT / "export/line-base.tflite", tmp_path / "mine.tflite")
    row = digit_row([handwritten(digit, 4, 40) for digit in "९५८१०३"], "spaced", np.random.default_rng(0))
    assert devnet.Reader(tmp_path / "mine.tflite").read(row, "digits") == devnet.Reader("line-base").read(row, "digits")


SIDES = st.sampled_from([1, 2, 7, 8, 9, 33, 150, 700, 4000, 60_000])


@settings(max_examples=40)
@given(SIDES, SIDES, st.sampled_from([0, 3, 255]))
def test_any_shape_and_noise_gets_an_answer_with_boxes_inside_it(reader, height, width, noise):
    height, width = (height, min(width, 600_000 // height))
    picture = (255 - np.random.default_rng(0).integers(0, noise + 1, (height, width))).astype(np.uint8)
    assert devnet.Recognizer().predict(picture).confidence < 0.9
    for document in (reader.read(picture), devnet.Reader("alphabet-base").read(picture)):
        assert all(0 <= word.box[0] <= width and 0 <= word.box[1] <= height for word in document.words)
