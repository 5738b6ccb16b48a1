"""`devnet edit` on a work folder, in real Chromium."""

import json
import shutil
import subprocess
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

import numpy as np
import pypdfium2
import pytest
from browsing import drag_on_the_picture, press, texts_in
from generated_pages import REGISTER, SENTENCES, handwritten, ruled_table, stacked, with_margin
from playwright.sync_api import expect
from support import cli, need, save, serving

import devnet
from devnet.data.selection import select

CORRECTED = "आज हमारे नगर में मेला है"


@pytest.fixture(scope="module")
def read_scans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("letters")
    for name, texts in (("a", SENTENCES[:4]), ("b", [*SENTENCES[4:6], "मीरा का घर"])):
        save(with_margin(stacked([handwritten(text, 3) for text in texts], 30)), folder / f"scans/{name}.png")
    assert cli("read", folder / "scans", "--out", f"{folder}/work/", "--format", "json").returncode == 0
    return folder


@pytest.fixture
def work(read_scans, tmp_path):
    """The scans and their work folder, moved together."""
    return shutil.copytree(read_scans, tmp_path / "moved") / "work"


def editing(*arguments):
    return serving("edit", *arguments, "--no-browser")


def lines_in(result):
    return json.loads(result.read_bytes())["pages"][0]["lines"]


def line(page, place):
    return page.locator("li textarea").nth(place)


def wait_until_saved(page):
    expect(page.locator(".saving")).to_have_text("All saved")


def mend(page, place, name, caret=None):
    line(page, place).click()
    if caret is not None:
        line(page, place).evaluate("(box, caret) => box.setSelectionRange(caret, caret)", caret)
    if not page.locator(".mending").is_visible():
        press(page, "Mend")
    press(page, name)


@pytest.mark.parametrize("screen", ["phone", "desktop"])
def test_the_whole_loop(request, screen, work, tmp_path):
    page = request.getfixturevalue(screen)
    x, y, width, height = lines_in(work / "a.json")[2]["box"]
    with editing(work.parent / "scans", "--out", work) as (server, address):
        page.goto(address)
        expect(page.locator("li textarea")).to_have_count(4)
        assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
        mend(page, 2, "Delete line")
        press(page, "Draw a line")
        drag_on_the_picture(page, (x - 8, y - 6), (x + width + 8, y + height + 6))
        expect(line(page, 2)).to_have_value(SENTENCES[2])
        mend(page, 1, "Split at the caret", len("सब बच्चे"))
        expect(line(page, 2)).to_have_value("सुबह से खुश हैं")
        press(page, "Join with the next")
        expect(line(page, 1)).to_have_value(SENTENCES[1])
        mend(page, 3, "Move up")
        line(page, 0).fill(CORRECTED)
        page.keyboard.press("Enter")
        wait_until_saved(page)
        server.kill()
        server.wait()
        page.keyboard.insert_text(" आज")
        expect(page.locator("#problems")).to_contain_text("does not answer")
    expected = [CORRECTED, f"{SENTENCES[1]} आज", SENTENCES[3], SENTENCES[2]]
    with editing(work) as (_, address):
        page.reload()
        expect(page.locator("body")).to_contain_text("Your work is kept")
        page.goto(address)
        expect(line(page, 1)).to_have_value(expected[1])
        wait_until_saved(page)
        assert texts_in(page) == expected
        expect(page.locator(".progress")).to_contain_text("1 of 7 lines checked")
    before = lines_in(work / "a.json")
    assert [(own.get("checked"), own.get("edited")) for own in before] == [(True, True), (None, True)] + [
        (None, None)
    ] * 2

    assert cli("read", work, "--again", "--model", "line-base", "--out", f"{work}/").returncode == 0
    after = lines_in(work / "a.json")
    assert after[:2] == before[:2] and after[2]["words"] != before[2]["words"]
    assert [own["outline"] for own in after] == [own["outline"] for own in before]
    assert sorted(path.name for path in work.iterdir()) == ["a.json", "b.json"]
    assert cli("read", work, "--out", tmp_path / "book.pdf").returncode == 0
    command = [need(shutil.which("pdftotext"), "poppler"), "-raw", tmp_path / "book.pdf", "-"]
    assert CORRECTED.replace(" ", "") in "".join(subprocess.check_output(command, text=True).split())
    assert np.ptp(pypdfium2.PdfDocument(tmp_path / "book.pdf")[0].render().to_numpy()) > 100
    assert [sample.label for sample in select(work, has_classes=False).samples("all")] == [CORRECTED]


def test_a_page_is_checked_without_the_mouse_and_only_by_a_key(desktop, work):
    with editing(work) as (_, address):
        desktop.goto(address)
        expect(line(desktop, 0)).to_be_focused()
        desktop.keyboard.type(" 1")
        desktop.keyboard.press("ArrowDown")
        desktop.keyboard.press("Enter")
        desktop.keyboard.type(" 2")  # It must replace nothing.
        assert texts_in(desktop) == [f"{SENTENCES[0]} 1", SENTENCES[1], f"{SENTENCES[2]} 2", SENTENCES[3]]
        desktop.keyboard.press("Enter")
        desktop.keyboard.press("Enter")
        expect(line(desktop, 0)).to_have_value(SENTENCES[4])
        for _ in range(3):
            desktop.keyboard.press("Control+z")
            expect(line(desktop, 0)).to_have_value(f"{SENTENCES[0]} 1")
        expect(line(desktop, 2)).to_have_value(SENTENCES[2])
        expect(line(desktop, 2)).to_be_focused()
        desktop.keyboard.press("Control+Shift+z")
        expect(line(desktop, 2)).to_have_value(f"{SENTENCES[2]} 2")
        wait_until_saved(desktop)
    assert [bool(own.get("checked")) for own in lines_in(work / "a.json")] == [False, True, False, False]


def test_two_tabs_lose_nothing(desktop, work):
    other = desktop.context.new_page()
    other.add_init_script("BroadcastChannel = class { postMessage() {} }")  # As on another device.
    with editing(work) as (_, address):
        for page in (desktop, other):
            page.goto(address)
            expect(line(page, 0)).to_have_value(SENTENCES[0])
        line(desktop, 0).fill("एक")
        line(desktop, 1).fill("दो")
        wait_until_saved(desktop)
        other.evaluate("""() => {
            const boxes = document.querySelectorAll("li textarea");
            for (const [place, text] of [[1, "बीस"], [2, "तीन"]]) {
                boxes[place].value = text;
                boxes[place].dispatchEvent(new Event("input"));
            }
        }""")
        expect(other.locator("#problems")).to_contain_text("What you typed here was: बीस")
        wait_until_saved(other)
    assert [own["text"] for own in lines_in(work / "a.json")] == ["एक", "दो", "तीन", SENTENCES[3]]


def test_find_move_and_remove_pages(phone, work):
    with editing(work) as (_, address):
        phone.goto(address)
        phone.get_by_role("searchbox").fill("Meera")
        phone.keyboard.press("Enter")
        phone.locator(".found button").click()
        expect(line(phone, 2)).to_be_focused()
        press(phone, "Move page up")
        wait_until_saved(phone)
        assert cli("read", work).stdout.index("मीरा") < cli("read", work).stdout.index("मेला")
        phone.get_by_role("button", name="Remove").dblclick()
        expect(line(phone, 0)).to_have_value(SENTENCES[0])
        wait_until_saved(phone)
        text = cli("read", work).stdout
        assert "मेला" in text and "मीरा" not in text
        press(phone, "Undo")
        expect(line(phone, 0)).to_have_value(SENTENCES[4])


def test_two_fingers_zoom_and_a_dragged_line_is_read_again(phone, work):

    last_word = lines_in(work / "a.json")[0]["words"][-1]["box"]
    with editing(work) as (_, address):
        phone.goto(address)
        line(phone, 0).click()
        handle = phone.locator("[data-side=right]")
        end = [float(handle.get_attribute(name)) for name in ("x1", "y1")]
        drag_on_the_picture(phone, end, (last_word[0] - 10, end[1]))
        expect(line(phone, 0)).to_have_value(SENTENCES[0].rsplit(" ", 1)[0])
        phone.evaluate("scrollTo(0, 0)")
        before = phone.locator("figure").bounding_box()
        session = phone.context.new_cdp_session(phone)
        for kind, spread in (("touchStart", 30), ("touchMove", 45), ("touchMove", 60)):
            fingers = [{"x": 180 + side * spread, "y": before["y"] + 80, "id": side + 1} for side in (-1, 1)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        assert phone.locator("figure").bounding_box()["width"] == pytest.approx(2 * before["width"], rel=0.05)
        wait_until_saved(phone)
    assert max(x for x, _ in lines_in(work / "a.json")[0]["outline"]) == pytest.approx(last_word[0] - 10, abs=4)


def test_the_language_menu_reads_only_unchecked_lines_again(desktop, work):
    before = lines_in(work / "a.json")
    with editing(work) as (_, address):
        desktop.goto(address)
        expect(line(desktop, 0)).to_be_focused()
        desktop.keyboard.press("Enter")
        desktop.select_option("#language", "none")
        expect(desktop.locator("#status")).to_contain_text("Read 3 unchecked")
        wait_until_saved(desktop)
    after = lines_in(work / "a.json")
    confidences = [[[word["confidence"] for word in own["words"]] for own in lines] for lines in (before, after)]
    assert confidences[0][0] == confidences[1][0] and confidences[0][1] != confidences[1][1]


def test_a_table_is_a_grid_whose_borders_can_be_mended(desktop, tmp_path):
    save(ruled_table(REGISTER), tmp_path / "register.png")

    def table():
        wait_until_saved(desktop)
        assert cli("read", tmp_path / "work", "--out", tmp_path / "table.csv").returncode == 0
        return [row.split(",") for row in (tmp_path / "table.csv").read_text(encoding="utf-8-sig").splitlines()]

    with editing(tmp_path / "register.png", "--out", tmp_path / "work") as (_, address):
        desktop.goto(address)
        expect(desktop.locator(".grid td")).to_have_count(15)
        desktop.locator(".grid td textarea").nth(7).click()
        desktop.keyboard.type("x y")
        assert table()[2] == ["मीरा", "x y", "७००"]
        mend(desktop, 0, "Delete the border on the right")
        assert table()[2] == ["मीरा x y", "७००"]
        mend(desktop, 0, "Add a column border")
        expect(desktop.locator(".grid td")).to_have_count(15)
        assert table()[1] == REGISTER[1]
        drag_on_the_picture(desktop, (340, 200), (570, 200))
        mend(desktop, 0, "Add a row border")
        expect(desktop.locator(".grid tr")).to_have_count(6)
        assert table()[2] == ["कमला देवी रामपुर", "", "२४५०"]
    assert devnet.Document.load(tmp_path / "work/register.json").tables[0].rows == 6


def test_no_request_reaches_another_file(work):
    with editing(work) as (_, address):
        base = address.rsplit("/", 2)[0]
        for asked in (
            f"{base}/sheets",
            f"{address}picture?id=../scans/a.png",
            f"{address}../a.json",
            f"{address}a.json",
        ):
            with pytest.raises(HTTPError):
                urlopen(asked)


@pytest.mark.parametrize("seed", [1, 2])
def test_random_edits_undos_and_readings_lose_no_checked_line(work, site, seed):
    script = shutil.copy(Path(__file__).with_name("random_edits.js"), site / f"random_edits_{seed}.js")
    with editing(work) as (_, address):
        command = [need(shutil.which("node"), "Node"), script, address, str(seed)]
        finished = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert finished.returncode == 0, finished.stderr
    checked = [own for own in lines_in(work / "a.json") if own.get("checked")]
    assert json.loads(finished.stdout) == [own["text"] for own in checked] != []
    assert cli("read", work.parent / "scans", "--again", "--out", f"{work}/").returncode == 0
    assert [own for own in lines_in(work / "a.json") if own.get("checked")] == checked
