import cv2
import numpy as np
import pytest
from composing import compose, photographed, share_of_rows_read
from PIL import Image
from support import cli, json_lines, need_collection

from devnet import Reader, Recognizer
from devnet.base.script import fonts
from devnet.data.selection import select
from devnet.data.synthetic.handwriting.characters import draw
from devnet.data.synthetic.handwriting.templates import template_forms


def neat(text, headline=True):
    form = template_forms()[text][0]
    line = [np.array([(form.headline[0], 0), (form.headline[1], 0)])] if headline and form.headline else []
    return draw([0.25 + 0.6 * stroke for stroke in form.strokes + line], 4, np.random.default_rng(0), 128)


def page_of(*lines, **layout):
    rows = [[None if text == " " else neat(text) for text in line] for line in lines]
    return compose(rows, np.random.default_rng(0), **layout)


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer()


@pytest.fixture(scope="module")
def rows():
    return Reader("alphabet-base")


@pytest.mark.parametrize("degrees", [0, -12, 7])
def test_lines_spaces_and_boxes(degrees, tmp_path):
    lines = ["०४६७२ ३५४०६", "७७३०४५६", "६५ ४३२०७४"]
    page = photographed(page_of(*lines), degrees, np.random.default_rng(0))
    Image.fromarray(page).save(tmp_path / "page.jpg")
    (found,) = json_lines(cli("read", tmp_path / "page.jpg", "--model", "alphabet-base", "--only", "digits", "--json"))
    assert (found["text"].split("\n"), found["warnings"]) == (lines, [])
    unboxed = page < 60
    for character in found["characters"]:
        x, y, width, height = character["box"]
        assert (page[y : y + height, x : x + width] < 90).any() and height < 80 and character["confidence"] > 0.5
        unboxed[y : y + height, x : x + width] = False
    assert not unboxed.any()


def test_ruled_paper_chalk_and_broken_strokes(rows):
    page = page_of("०४६७२३५४०६", "७७३०४५६")
    ruled, broken = page.copy(), page.copy()
    ruled[18::48] = np.minimum(ruled[18::48], 110)
    broken[96:99] = broken[190:193] = 255
    for picture in (ruled, broken, 255 - page):
        assert rows.read(picture, "digits").text == "०४६७२३५४०६\n७७३०४५६"


def test_detached_parts_stay_with_their_letter(rows):
    row = [neat("ङ"), neat("अं"), neat("ग", headline=False), neat("अः"), neat("ण", headline=False), neat("क")]
    assert rows.read(compose([row], np.random.default_rng(0), pitch=(110, 110))).text == "ङअंगअःणक"


def test_a_dash_in_a_telephone_number(rows):
    page = page_of("०४ ६७२")
    gap = np.flatnonzero(page.min(axis=0) < 128)
    start = gap[np.diff(gap).argmax()]
    cv2.line(page, (start + 22, 96), (start + 50, 96), 30, 3)
    assert rows.read(page, "digits").text == "०४-६७२"


def test_one_character_and_none(rows):
    for text in "कट४":
        found = rows.read(neat(text))
        assert (found.text, found.warnings) == (text, [])
    assert rows.read(np.full((300, 400), 200, np.uint8)).text == ""


@pytest.mark.parametrize("word", ["कमल", "नमस्ते", "भारत देश"])
def test_a_word_gets_a_warning(word, tmp_path):
    Image.fromarray(~fonts.render(word, "Kalam", 90)).save(tmp_path / "word.png")
    assert "joined by a headline" in cli("read", tmp_path / "word.png", "--model", "alphabet-base").stderr


def test_rows_of_real_handwriting(rows):
    need_collection("cmaterdb")
    assert share_of_rows_read(rows, list(select("cmaterdb").samples("test")), rows=40) >= 0.6


def sheet(labels, grid, missing=None):
    rows = [[neat(text)] * (5 - (number == missing)) for number, text in enumerate(labels)]
    page = compose(rows, np.random.default_rng(0), pitch=(120, 110))
    if grid:
        for y in range(55, len(page), 110):
            cv2.line(page, (60, y), (page.shape[1] - 60, y), 40, 2)
        for x in range(60, page.shape[1], 120):
            cv2.line(page, (x, 55), (x, len(page) - 55), 40, 2)
    return Image.fromarray(photographed(page, 1.5, np.random.default_rng(0)))


@pytest.mark.parametrize("grid", [False, True])
def test_a_sheet_becomes_a_labelled_folder(recognizer, tmp_path, grid):
    labels = ["क", "ङ", "अः", "ग", "४", "औ"]
    sheet(labels, grid).save(tmp_path / "sheet.png")
    for _ in range(2):
        result = cli("data", "slice", tmp_path / "sheet.png", "--labels", " ".join(labels), "--out", tmp_path / "set")
        assert result.returncode == 0, result.stderr
    samples = list(select(tmp_path / "set").samples("all"))
    assert [recognizer.predict(each.pixels).text for each in samples] == [each.label for each in samples]
    assert (len(samples), len(list((tmp_path / "set-overlays").iterdir()))) == (30, 1)


def test_a_wrong_count_is_reported_and_never_labelled(tmp_path):
    sheet("कखगघ", grid=True, missing=2).save(tmp_path / "sheet.png")
    result = cli("data", "slice", tmp_path / "sheet.png", "--labels", "क,ख,ग,घ", "--out", tmp_path / "set")
    assert result.returncode == 1 and "row 3 (ग) has 4 characters, not 5" in result.stderr
    assert sorted(each.name for each in (tmp_path / "set").iterdir()) == ["क", "ख", "घ"]
    result = cli("data", "slice", tmp_path / "sheet.png", "--labels", "क ख ग", "--out", tmp_path / "other")
    assert "found 4 rows" in result.stderr and not (tmp_path / "other").exists()
