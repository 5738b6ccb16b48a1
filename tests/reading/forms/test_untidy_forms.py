"""All ink is accounted for: it is a cell's value, or it makes a cell or the row doubtful."""

import csv
import io
import json

import cv2
import numpy as np
import pytest
from filled_forms import answered, write_template
from generated_pages import handwritten
from support import cli, printed_page, save

import devnet
from devnet.data.selection import select
from devnet.data.synthetic.forms import QUESTIONS, random_blank
from devnet.reading.forms.patterns import Date
from devnet.reading.forms.template import load_template

ASKED = [question for question in QUESTIONS if question.name in ("name", "village", "pin", "date", "amount", "agrees")]
ANSWERS = ("कमला", "सोनपुर", "042715", "17/10/2023", "", "no")
BLANK = random_blank("boxes", np.random.default_rng(0), ASKED)
AMOUNT = BLANK.fields[4][1]
TICK = BLANK.fields[5][1]


@pytest.fixture(scope="module")
def form(tmp_path_factory):
    return devnet.FormReader(write_template(BLANK, tmp_path_factory.mktemp("form"), lambda _: ["सोनपुर", "कक्षा 7"]))


def scan_of(answers=ANSWERS, strength=215):
    return np.minimum(BLANK.pixels, 255 - strength * answered(BLANK, answers, 3)).astype(np.uint8)


def with_ink(page, text, left, top):
    ink = handwritten(text, 3, 40)
    part = page[top : top + len(ink), left : left + ink.shape[1]]
    np.minimum(part, ink, out=part)
    return page


def is_right_or_flagged(row, name, value):
    return row.values[name] == value or name in row.unsure


@pytest.mark.parametrize(("across", "down"), [(0.85, 0.2), (1.03, 0.2), (0.1, 0.85)], ids=["past", "beside", "below"])
def test_an_answer_outside_its_box(form, across, down):
    x, y, width, height = AMOUNT
    (row,) = form.read(with_ink(scan_of(), "75000", round(x + across * width), round(y + down * height)))
    assert is_right_or_flagged(row, "amount", "75000")


@pytest.mark.parametrize(("written", "value"), [("62.5", "62.50"), ("1250 50", None), ("-40", "-40"), ("12/3", None)])
def test_no_mark_is_explained_away(form, written, value):
    (row,) = form.read(with_ink(scan_of(), written, AMOUNT[0] + 20, AMOUNT[1] + 15))
    assert is_right_or_flagged(row, "amount", value)


def test_a_note_in_the_margin_makes_the_row_doubtful(form):
    plain, noted = form.read(scan_of(), with_ink(scan_of(), "रद्द किया गया", 300, len(BLANK.pixels) - 160))
    assert "other-ink" in noted.unsure and "other-ink" not in plain.unsure


def test_a_ring_is_no_sure_no_and_a_smudge_is_no_sure_yes(form):
    x, y, width, height = TICK
    middle = (x + width // 2, y + height // 2)
    ringed = cv2.circle(scan_of(), middle, width, 50, 3)
    smudge = cv2.GaussianBlur(cv2.circle(np.zeros(BLANK.pixels.shape), middle, width // 3, 0.4, -1), (0, 0), 7)
    first, second = form.read(ringed, (scan_of() * (1 - smudge)).astype(np.uint8))
    assert is_right_or_flagged(first, "agrees", "yes") and is_right_or_flagged(second, "agrees", "no")


def test_pale_pencil_a_date_that_does_not_exist_and_a_choice_in_other_digits(form):
    pale, other = form.read(scan_of(strength=35), scan_of(("कमला", "कक्षा ७", "", "29/02/2021", "", "no")))
    assert pale.values["pin"] == "042715"
    assert other.values["village"] == "कक्षा 7" and "date" in other.unsure


def test_one_answer_in_faint_pencil_among_answers_in_pen_is_not_taken_for_none(form):
    x, y, _, _ = AMOUNT
    pencil = with_ink(np.full_like(BLANK.pixels, 255), "24000", x + 30, y + 15)
    page = np.minimum(scan_of(), 255 - 0.08 * (255 - pencil)).astype(np.uint8)
    with_pencil, without = form.read(page, scan_of())
    assert is_right_or_flagged(with_pencil, "amount", "24000")
    assert "amount" not in without.unsure


def test_a_short_bikram_year_is_never_in_the_future():
    assert Date("dmy", "bikram-sambat").value_of("15/04/95") == "1995-04-15"


def test_two_forms_in_one_photo_are_two_rows(form):
    second = scan_of(("मीरा", "सोनपुर", "226010", "", "", "no"))
    rows = form.read(np.hstack([np.pad(page, 60, constant_values=90) for page in (scan_of(), second)]))
    assert [row.values["pin"] for row in rows] == ["042715", "226010"]


def test_a_filled_form_as_the_blank_is_named(tmp_path):
    template = write_template(BLANK, tmp_path, lambda _: ["सोनपुर"])
    scan = save(scan_of(), tmp_path / "blank.png")
    assert "filled" in cli("form", "read", template, save(scan_of(), scan.with_name("scan.png"))).stderr


def test_bubbles_are_found_and_two_marks_where_one_is_allowed_are_flagged(tmp_path):
    rows = [[(40, label), (420, "हाँ"), (700, "नहीं")] for label in ("बिजली", "पानी", "सड़क")]
    blank = np.vstack([printed_page("गाँव की सुविधाओं का सर्वेक्षण", "हर पंक्ति में एक गोला भरें"), printed_page(*rows)])
    middles = [[(x, 430 + 110 * row) for x in (380, 660)] for row in range(3)]
    for middle in np.reshape(middles, (-1, 2)).tolist():
        cv2.circle(blank, middle, 20, 0, 2)
    devnet.new_form(save(blank, tmp_path / "blank.png"), tmp_path / "form.json")
    reader = devnet.FormReader(tmp_path / "form.json")
    assert [field.type for field in load_template(tmp_path / "form.json").fields] == ["option"] * 3
    for middle in (middles[0][1], *middles[1]):
        cv2.circle(blank, middle, 17, 50, -1)
    (row,) = reader.read(blank)
    first, second, third = row.cells.values()
    assert (first.value, first.unsure, second.unsure, third.value, third.unsure) == ("नहीं", False, True, "", False)


def test_a_checked_cell_outlives_a_mended_template_and_is_training_data(tmp_path):
    template = write_template(BLANK, tmp_path, lambda _: ["सोनपुर"])
    save(scan_of(), tmp_path / "scans/1.png")
    work = f"{tmp_path}/work/"
    assert cli("form", "read", template, tmp_path / "scans", "--out", work).returncode == 0
    stored = json.loads((result := tmp_path / "work/1.json").read_bytes())
    stored["pages"][0]["forms"][0]["cells"]["name"] |= {"value": "कमली", "checked": True}
    result.write_text(json.dumps(stored))
    mended = json.loads(template.read_bytes())
    mended["fields"][0]["box"][2] -= 10
    template.write_text(json.dumps(mended))
    save(scan_of(), tmp_path / "scans/2.png")
    assert cli("form", "read", template, tmp_path / "scans", "--out", work).returncode == 0
    rows = csv.DictReader(io.StringIO(cli("form", "read", template, work).stdout))
    assert [row["name"] for row in rows] == ["कमली", "कमला"]
    assert [sample.label for sample in select(work, has_classes=False).samples("all")] == ["कमली"]


@pytest.mark.parametrize(
    ("changes", "choices", "message"),
    [({"format": "1"}, 2, "number"), ({}, 1_000_000, "limit is 100,000")],
)
def test_a_template_is_refused_with_its_cause(tmp_path, changes, choices, message):
    template = write_template(BLANK, tmp_path, lambda _: "choices.txt")
    (tmp_path / "choices.txt").write_text("\n".join(map(str, range(choices))))
    template.write_text(json.dumps(json.loads(template.read_bytes()) | changes))
    with pytest.raises(devnet.DevnetError, match=f"form.json.*{message}"):
        devnet.FormReader(template)


def test_choices_that_a_spreadsheet_saved(tmp_path):
    template = write_template(BLANK, tmp_path, lambda _: "choices.csv")
    (tmp_path / "choices.csv").write_text('"रामपुर, पूर्व"\r\n"सोनपुर"\r\n', encoding="utf-8-sig")
    (row,) = devnet.FormReader(template).read(scan_of())
    assert row.values["village"] == "सोनपुर" and "village" not in row.unsure
