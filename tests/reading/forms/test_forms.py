import csv
import io
import json
import shutil

import numpy as np
import openpyxl
import pytest
from filled_forms import answered, is_found, write_template
from PIL import Image
from rapidfuzz.distance import Levenshtein
from support import ROOT, cli, printed_page, save

import devnet
from devnet.data.synthetic.forms import QUESTIONS, STYLES, photo_of, random_blank
from devnet.data.synthetic.texts import STRUCK
from devnet.reading.forms.rows import Row
from devnet.reading.forms.template import load_template
from devnet.reading.results.pages import Cell

EXAMPLE = ROOT / "docs/example"
ASKED = [each for each in QUESTIONS if each.name in ("name", "village", "pin", "date", "amount", "agrees")]
ANSWERS = ("कमला", "सोनपुर", "०४२७१५", "17/10/2023", "1,250", "yes")
VALUES = ["कमला", "सोनपुर", "042715", "2023-10-17", "1250", "yes"]


def form_in(folder, style="boxes", seed=0, questions=ASKED, choices=("रामपुर", "सोनपुर")):
    blank = random_blank(style, np.random.default_rng(seed), questions)
    return blank, write_template(blank, folder, lambda _: choices)


def scan_of(blank, answers=ANSWERS):
    return np.minimum(blank.pixels, 255 - 215 * answered(blank, answers, 3)).astype(np.uint8)


@pytest.fixture(scope="module")
def form(tmp_path_factory):
    blank, template = form_in(tmp_path_factory.mktemp("form"))
    return blank, devnet.FormReader(template), template


@pytest.mark.parametrize("style", STYLES)
def test_a_photo_on_a_desk_is_read_and_an_empty_form_is_empty(tmp_path, style):
    random, (blank, template) = np.random.default_rng(STYLES.index(style)), form_in(tmp_path, style)
    cover = answered(blank, ANSWERS, 3)
    filled, empty = devnet.FormReader(template).read(
        *(photo_of(blank.pixels, each, random) for each in (cover, 0 * cover))
    )
    wrong = [name for name, value in zip(filled.values, VALUES, strict=True) if filled.values[name] != value]
    assert len(wrong) <= 1 and set(wrong) <= set(filled.unsure)
    assert (list(empty.values.values()), empty.unsure) == ([""] * 5 + ["no"], [])


def test_digits_in_faint_ink_are_kept_beside_clear_ones(form):
    blank, reader, _ = form
    cover, (x, y, width, height) = answered(blank, ANSWERS, 3), blank.fields[2][1]
    cover *= 0.22
    cover[y - 20 : y + height + 20, x + width // 3 : x + width] *= 0.4
    (row,) = reader.read((blank.pixels * (1 - cover)).astype(np.uint8))
    assert row.values["pin"] == VALUES[2]


def test_what_does_not_fit_is_flagged(form):
    blank, reader, _ = form
    good, bad = reader.read(
        scan_of(blank), scan_of(blank, (f"कमला{STRUCK}", "देवगढ़", "०४२७", "31/04/2023", "नहीं", "no"))
    )
    assert list(good.values.values()) == VALUES and len(good.unsure) <= 1
    assert bad.unsure == ["name", "village", "pin", "date", "amount"]
    assert (bad.values["village"], bad.values["pin"]) == ("देवगढ़", "0427")


def test_a_choice_among_letters_is_sure_only_of_one_listed_letter(tmp_path):
    blank, template = form_in(tmp_path, choices=("अ", "ब", "क", "ड"))
    written = ["अ", "ब", "क", "ड", "म", "कमल", "की", f"क{STRUCK}"]
    rows = devnet.FormReader(template).read(*(scan_of(blank, (ANSWERS[0], text, *ANSWERS[2:])) for text in written))
    cells = [row.cells["village"] for row in rows]
    assert [cell.value for cell in cells[:4]] == written[:4]
    assert [cell.unsure for cell in cells] == [False] * 4 + [True] * 4
    assert cells[4].alternatives[0] == "म"


def test_a_list_of_100_000_in_a_file(tmp_path):
    blank, template = form_in(tmp_path, choices="villages.txt")
    letters = np.random.default_rng(0).choice(["क", "सो", "न", "मा", "रा", "टी", "ल", "दे", "गु", "ब"], (99_999, 6))
    (tmp_path / "villages.txt").write_text("\r\n".join([*map("".join, letters), "सोनपुर"]), encoding="utf-16")
    assert devnet.FormReader(template).read(scan_of(blank))[0].values["village"] == "सोनपुर"


def test_a_page_that_does_not_fit_gets_a_row_that_says_so(form, tmp_path):
    blank, _, template = form
    relabelled = [each._replace(label=other.label) for each, other in zip(ASKED, QUESTIONS[::-1], strict=False)]
    scans = {
        "1 good": np.rot90(scan_of(blank), 2),
        "2 letter": printed_page("आज का दिन", "बहुत अच्छा रहा", width=1200),
        "3 other labels": scan_of(random_blank("boxes", np.random.default_rng(0), relabelled)),
        "10 cut off": scan_of(blank)[:, :1100],
    }
    for name, pixels in scans.items():
        save(np.ascontiguousarray(pixels), tmp_path / f"scans/{name}.png")
    (tmp_path / "scans/11 broken.jpg").write_text("broken")
    result = cli("form", "read", template, tmp_path / "scans", "--out", tmp_path / "table.csv")
    header, good, *others = csv.reader(io.StringIO((tmp_path / "table.csv").read_text(encoding="utf-8-sig")))
    assert result.returncode == 1 and header == ["file", "page", *(each.name for each in ASKED), "unsure"]
    assert good[1:-1] == ["1", *VALUES]
    assert [(row[-1].startswith("error: "), any(row[2:-1])) for row in others] == [(True, False)] * 4


@pytest.mark.parametrize("style", STYLES)
def test_a_form_with_the_same_boxes_and_other_labels_is_refused(tmp_path, style):
    _, template = form_in(tmp_path, style, seed=3)
    relabelled = [each._replace(label=other.label) for each, other in zip(ASKED, QUESTIONS[::-1], strict=False)]
    (row,) = devnet.FormReader(template).read(scan_of(random_blank(style, np.random.default_rng(3), relabelled)))
    assert "not the form" in row.error and not row.cells


def test_a_form_of_two_pages_from_a_pdf(tmp_path):
    pages = [
        form_in(tmp_path / str(n), style, n, ASKED[3 * n : 3 * n + 3]) for n, style in enumerate(["boxes", "lines"])
    ]
    fields = [
        each | {"page": n} for n, (_, path) in enumerate(pages, 1) for each in json.loads(path.read_bytes())["fields"]
    ]
    (tmp_path / "form.json").write_text(
        json.dumps({"format": 1, "blank": ["0/blank.png", "1/blank.png"], "fields": fields})
    )
    first, second = (Image.fromarray(scan_of(blank, ANSWERS[3 * n : 3 * n + 3])) for n, (blank, _) in enumerate(pages))
    back = Image.new("L", first.size, 250)
    reader = devnet.FormReader(tmp_path / "form.json")

    def rows_of(*sheets):
        sheets[0].save(tmp_path / "scans.pdf", save_all=True, append_images=sheets[1:], resolution=200)
        return reader.read(tmp_path / "scans.pdf")

    (duplex,) = rows_of(first, back, second, back)
    assert (duplex.page, list(duplex.values.values()), duplex.error) == (1, VALUES, None)
    # The second page may be either form's.
    doubtful, half = rows_of(first, second, first)
    assert "different forms" in doubtful.error and {"date", "amount", "agrees"} <= set(doubtful.unsure)
    assert (half.page, half.error) == (3, "page 2 of the form is missing")


def test_text_stays_text_and_doubtful_cells_are_shown(form, tmp_path):
    cells = {
        "name": Cell("=1+1", 0.3, True, ("@A1",), picture=np.zeros((40, 200), np.uint8)),
        "pin": Cell("007", 1, False),
    }
    rows = [Row("-scan.jpg", 1, cells | {"amount": Cell("12.50", 1, False)})]
    for name in ("table.xlsx", "table.csv"):
        form[1].write_table(rows, tmp_path / name)
    table, check = openpyxl.load_workbook(tmp_path / "table.xlsx")
    assert [each.value for each in table[2]] == ["-scan.jpg", 1, "=1+1", None, "007", None, 12.5, None, "name"]
    assert table["C2"].data_type == "s" and table["C2"].fill.fgColor.rgb != table["E2"].fill.fgColor.rgb
    assert (check["A2"].hyperlink.location, check["F2"].value, len(check._images)) == ("Forms!C2", "@A1", 1)
    assert (tmp_path / "table.csv").read_text(encoding="utf-8").splitlines()[
        1
    ] == "'-scan.jpg,1,'=1+1,,007,,12.50,,name"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"type": "number"}, "type"),
        ({"box": [10, 10, 9000, 50]}, "inside the blank"),
        ({"lenght": 6}, "lenght"),
        ({"length": "six"}, "whole number"),
        ({"page": 2}, "1 page"),
    ],
)
def test_a_mistake_in_the_template_names_its_field(form, change, message):
    stored = json.loads(form[2].read_bytes())
    stored["fields"][2] |= change
    (wrong := form[2].with_name("wrong.json")).write_text(json.dumps(stored))
    with pytest.raises(devnet.DevnetError, match=f"wrong.json, the field 'pin': .*{message}"):
        devnet.FormReader(wrong)


@pytest.mark.parametrize("style", STYLES)
def test_new_finds_and_names_the_fields(tmp_path, style):
    blank, _ = form_in(tmp_path, style, seed=1)
    (picture,) = devnet.new_form(tmp_path / "blank.png", tmp_path / "new.json")
    fields = load_template(tmp_path / "new.json").fields
    assert all(is_found(box, fields) for _, box in blank.fields) and len(fields) == 6 and picture.exists()
    assert [each.type for each in fields] == ["text", "text", "digits", "date", "amount", "tick"]
    assert (fields[0].name, fields[2].length) == ("name", 6)


def test_the_example_runs_and_a_corrected_template_is_kept(tmp_path):
    result = cli("form", "read", EXAMPLE / "form.json", EXAMPLE / "filled")
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert result.returncode == 0 and [row["village"] for row in rows[:2]] == ["रामपुर", "देवगढ़"]
    assert rows[0]["mobile"] == "0555012346"
    # The third village is not in the list: it is flagged, and stays as it was read.
    assert "village" in rows[2]["unsure"] and Levenshtein.distance(rows[2]["village"], "काशीपुर") <= 1
    shutil.copy(EXAMPLE / "form.json", tmp_path)
    assert cli("form", "new", EXAMPLE / "blank.png", "--out", tmp_path / "form.json").returncode == 0
    assert (tmp_path / "form.json.kept").read_bytes() == (EXAMPLE / "form.json").read_bytes()
