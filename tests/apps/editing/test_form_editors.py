"""`devnet edit` on a folder of read forms and on a template, in real Chromium."""

import csv
import json
import shutil

import pytest
from browsing import drag_on_the_picture, press
from playwright.sync_api import expect
from support import ROOT, cli, serving

from devnet.base.script.spelling import LATIN_DIGITS, in_digits
from devnet.data.selection import select


@pytest.fixture
def example(tmp_path):
    return shutil.copytree(ROOT / "docs/example", tmp_path / "example")


def table_of(example, source):
    assert cli("form", "read", example / "form.json", source, "--out", example / "table.csv").returncode == 0
    return list(csv.DictReader((example / "table.csv").read_text(encoding="utf-8-sig").splitlines()))


def test_checked_cells_reach_the_table_and_training_and_outlast_a_mended_template(desktop, example):
    work = example / "work"
    template = example / "form.json"
    assert cli("form", "read", template, example / "filled/1.jpg", "--out", f"{work}/").returncode == 0
    result = json.loads((work / "1.json").read_bytes())
    cells = result["pages"][0]["forms"][0]["cells"]
    for name, cell in cells.items():
        cell["unsure"] = name in ("village", "mobile", "amount")
    cells["village"]["alternatives"] = ["सोनपुर", "देवगढ़"]
    true_number = cells["mobile"]["value"]
    cells["mobile"] |= {"value": "0000000000", "written_for": "0000000000"}
    (work / "1.json").write_text(json.dumps(result))

    with serving("edit", work, "--no-browser") as (_, address):
        desktop.goto(address)
        title = desktop.locator(".card h2")
        expect(title).to_have_text("village")
        expect(desktop.locator(".cell-picture canvas")).to_be_visible()
        desktop.keyboard.press("Alt+2")
        expect(title).to_have_text("mobile")
        desktop.keyboard.type("12x")
        desktop.keyboard.press("Enter")
        expect(desktop.locator(".card .misfit")).to_contain_text("'12x' is not")
        desktop.fill("#value", true_number)
        desktop.keyboard.press("Enter")
        expect(title).to_have_text("amount")
        desktop.keyboard.press("Enter")
        expect(desktop.locator(".progress")).to_contain_text("0 cell(s) to check")
        expect(desktop.locator(".saving")).to_have_text("All saved")

    (row,) = table_of(example, work)
    assert (row["village"], row["mobile"], row["unsure"]) == ("देवगढ़", true_number, "")
    labels = [sample.label for sample in select(work, has_classes=False).samples("all")]
    assert len(labels) == 3 and cells["mobile"]["written"] in labels
    assert in_digits(cells["mobile"]["written"], LATIN_DIGITS) == true_number
    template.write_text(template.read_text(encoding="utf-8").replace('"village"', '"gaon"'), encoding="utf-8")
    assert cli("form", "read", template, example / "filled", "--out", f"{work}/").returncode == 0
    rows = table_of(example, work)
    assert len(rows) == 3 and rows[0]["gaon"] == "देवगढ़"


@pytest.mark.parametrize("screen", ["phone", "desktop"])
def test_a_template_is_mended_on_its_blank(request, screen, example):
    page = request.getfixturevalue(screen)
    template = example / "form.json"
    (expected,) = table_of(example, example / "filled/1.jpg")

    def fields():
        expect(page.locator(".saving")).to_have_text("All saved")
        return {field["name"]: field for field in json.loads(template.read_bytes())["fields"]}

    with serving("edit", template, "--no-browser") as (_, address):
        page.goto(address)
        page.locator(".found button", has_text="village").click()
        press(page, "Delete field")
        assert "village" not in fields()
        press(page, "Draw a field")
        drag_on_the_picture(page, (700, 523), (1400, 626))
        page.keyboard.type("gaon")
        drag_on_the_picture(page, (1400, 575), (1520, 575))
        page.get_by_label("Type").select_option("choice")
        expect(page.locator(".saving")).to_contain_text("Not saved")
        page.get_by_label("Choices").fill(f"नगर\r\n{expected['village']}\n\n")
        assert fields()["gaon"]["choices"] == ["नगर", expected["village"]]
        assert fields()["gaon"]["box"] == pytest.approx([700, 523, 820, 103], abs=12)
        page.set_input_files("#scan", example / "filled/1.jpg")
        expect(page.locator(".trial tr", has_text="gaon")).to_contain_text(expected["village"])

        page.locator(".found button", has_text="agrees").click()
        page.get_by_label("Type").select_option("option")
        press(page, "Draw another option")
        drag_on_the_picture(page, (900, 1204), (950, 1250))
        page.get_by_label("This option").fill("नहीं")
        page.keyboard.press("Tab")
        assert list(fields()["agrees"]["options"]) == ["1", "नहीं"]
        press(page, "Undo")
        assert list(fields()["agrees"]["options"]) == ["1", "2"]

        template.write_bytes(template.read_bytes().replace(b'"amount", "type"', b'"rakam", "type"'))
        press(page, "Undo")
        expect(page.locator(".saving")).to_contain_text("was changed elsewhere")
    assert b"rakam" in template.read_bytes()
