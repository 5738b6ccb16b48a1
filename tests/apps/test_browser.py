"""The pad, the benchmark page and the reports, in real Chromium."""

import json
import re
import shutil
from itertools import combinations

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from support import cli, need, printed_page, serving, strokes_of_word, write_folder, write_lines, written

import devnet
from devnet.apps import litertjs
from devnet.data.selection import select
from devnet.script.alphabet import CHARACTERS
from devnet.synthetic.handwriting.templates import template_forms

expect.set_options(timeout=40_000)
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    chromium = need(shutil.which("chromium") or shutil.which("google-chrome"), "Chromium")
    need(litertjs.folder().exists(), "LiteRT.js")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def phone(browser):
    page = browser.new_page(viewport={"width": 360, "height": 640}, has_touch=True, is_mobile=True)
    requested, failures = [], []
    page.on("request", lambda request: requested.append(request.url))
    page.on("pageerror", lambda error: failures.append(error))
    yield page
    page.close()
    assert failures == []
    assert all(re.match(r"(blob:)?http://127\.0\.0\.1:|data:|file:", url) for url in requested)


def strokes_of(text, page):
    form, box = template_forms()[text][0], page.locator("canvas").bounding_box()
    strokes = [*form.strokes, np.linspace((form.headline[0], 0), (form.headline[1], 0), 8)]
    return [((0.25 + 0.5 * stroke) * box["width"] + (box["x"], box["y"])).tolist() for stroke in strokes]


def touch(page, text):
    session = page.context.new_cdp_session(page)
    for stroke in strokes_of(text, page):
        for index, (x, y) in enumerate(stroke):
            kind = "touchMove" if index else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_the_pad_on_a_phone(phone, tmp_path):
    best = phone.locator("li b").first
    with serving("pad") as (_, address):
        phone.goto(address)
        expect(phone.locator("#status")).to_have_text("Draw one character.")
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        phone.evaluate("document.body.style.minHeight = '3000px'")
        touch(phone, "क")
        expect(best).to_have_text("क")
        expect(phone.locator("li").first).to_contain_text("ka")
        expect(phone.locator("#status")).to_contain_text(re.compile(r"\d (µs|ms)"))
        assert phone.evaluate("scrollY") == 0

        phone.tap("#clear")
        expect(phone.locator("li")).to_have_count(0)
        phone.tap("#undo")
        expect(best).to_have_text("क")

        ink = 255 - np.asarray(Image.fromarray(written("ह", 2)).resize((900, 700)))
        Image.fromarray(np.dstack([np.full_like(ink, 255), ink])).save(tmp_path / "light on clear.png")
        phone.set_input_files("input[type=file]", tmp_path / "light on clear.png")
        expect(best).to_have_text("ह")
        (tmp_path / "broken.png").write_text("broken")
        phone.set_input_files("input[type=file]", tmp_path / "broken.png")
        expect(phone.locator("#status")).to_contain_text("cannot open broken.png")
        expect(phone.locator("li")).to_have_count(0)
        phone.set_viewport_size({"width": 640, "height": 300})
        assert phone.locator("#photo").evaluate("button => button.scrollWidth <= button.clientWidth")


def drag(page, points):
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points:
        page.mouse.move(*point)
    page.mouse.up()


def test_the_pad_reads_words_and_saves_corrections(phone, tmp_path):
    text, status = phone.locator("#text"), phone.locator("#status")
    with serving("pad", "--collect", tmp_path / "mine") as (_, address):
        phone.goto(address)
        expect(status).to_have_text("Draw one character.")
        phone.tap("#lines")
        expect(status).to_have_text("Write a word or a line.")
        box = phone.locator("canvas").bounding_box()
        for stroke in strokes_of_word("कमल"):
            drag(phone, (stroke * 50 + (box["x"] + 40, box["y"] + 40)).tolist())
        expect(text).to_have_value("कमल")
        expect(phone.locator("#latin")).to_have_text("kamala")
        phone.evaluate("() => { speechSynthesis.speak = (speech) => { window.spoken = [speech.text, speech.lang]; }; }")
        phone.tap("#speak")
        assert phone.evaluate("spoken") == ["कमल", "hi-IN"]
        text.fill("../क्षमा")
        expect(phone.locator("#latin")).to_have_text("../kṣamā")
        phone.tap("#save")
        expect(status).to_have_text("Saved.")

        Image.fromarray(printed_page("मेरा नाम", "भारत", width=440)).save(tmp_path / "page.png")
        phone.set_input_files("input[type=file]", tmp_path / "page.png")
        expect(status).to_contain_text("Drag a box")
        box = phone.locator("canvas").bounding_box()
        drag(phone, [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in ((0.05, 0.5), (0.7, 0.8))])
        expect(text).to_have_value("भारत")
    (sample,) = select(tmp_path / "mine", has_classes=False).samples("all")
    assert (sample.name, sample.label, devnet.Reader().read(sample.pixels).text) == ("00001.png", "../क्षमा", "कमल")


@pytest.mark.parametrize("lost", ["surface.js", "index.js", "*.wasm", "characters.tflite"])
def test_any_failure_to_load_shows_a_message(browser, lost):
    page = browser.new_page()
    page.route(f"**/{lost}", lambda route: route.abort())
    with serving("pad") as (_, address):
        page.goto(address)
        expect(page.locator("#status")).to_contain_text("Failed")
    page.close()


def test_a_line_model_is_scored_in_the_browser_and_two_devices_get_two_names(phone, tmp_path):
    data = write_lines(tmp_path, ["भारत", "मेरा नाम"])
    (data / "0.gt.txt").write_text("भारती", encoding="utf-8")
    with serving("bench", "line-base", "--device", "browser", "--data", data, "--json") as (process, address):
        names = []
        for _ in range(2):
            phone.goto(address)
            expect(phone.locator("#start")).to_be_enabled()
            names.append(phone.input_value("#device"))
        phone.tap("#start")
        result = json.loads(process.communicate(timeout=120)[0])
    assert names[0] != names[1] and result["cer"] == pytest.approx(1 / 13)


def test_the_pad_with_a_mouse(browser):
    page = browser.new_page()
    with serving("pad") as (_, address):
        page.goto(address)
        for stroke in strokes_of("ई", page):
            drag(page, stroke)
        expect(page.locator("li b").first).to_have_text("ई")
    page.close()


def test_the_browser_gives_pythons_answers(phone, tmp_path):
    data = write_folder(tmp_path / "data", CHARACTERS, each=5, seed=9)
    models = ["alphabet-base", "dhcd-nano-glyph"]
    with serving("bench", *models, "--device", "browser", "--data", data, "--json") as (process, address):
        phone.goto(address)
        phone.fill("#device", "<i>Test</i>")
        with phone.expect_request("**/results", timeout=120_000) as posted:
            phone.tap("#start")
        expect(phone.locator("#status")).to_contain_text("Done")
        lines = [json.loads(line) for line in process.communicate(timeout=60)[0].splitlines()]
    assert [(each["device"], each["count"]) for each in lines] == [
        ("browser: <i>Test</i>", 300),
        ("browser: <i>Test</i>", 230),
    ]
    for model, line, result in zip(models, lines, posted.value.post_data_json["results"], strict=True):
        recognizer = devnet.Recognizer(model)
        samples = [each for each in select(data).samples("all") if each.label in recognizer.labels]
        ours = [recognizer.predict(each.pixels) for each in samples]
        differing = [p for p, (n,) in zip(ours, result["answers"], strict=True) if p.text != recognizer.labels[n]]
        assert all(each.confidence < 0.55 for each in differing) and len(differing) <= 3  # Only a near tie may turn.
        assert line["accuracy"] == pytest.approx(devnet.evaluate(model, data).accuracy, abs=0.015)
        assert line["median_us"] > 1


def test_the_evaluation_report_keeps_names_as_text(phone, trained, tmp_path):
    write_folder(tmp_path / "data", "कग", each=2)
    (tmp_path / "data/क/0.png").rename(tmp_path / "data/ग/<img src=x onerror=fail()>.png")
    assert cli("evaluate", trained.folder, "--data", tmp_path / "data", "--report", tmp_path / "r.html").returncode == 0
    phone.goto((tmp_path / "r.html").as_uri())
    expect(phone.locator("figcaption", has_text="<img src=x onerror=fail()>.png")).to_contain_text("ग as क")
    assert phone.locator("td[title='ग read as क']").inner_text() == "1"
    assert phone.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert phone.locator("img[alt^=Loss]").count() == 1
    assert phone.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == ["loaded"]


def test_no_label_of_a_crowded_chart_overlaps_another(phone, tmp_path):
    random = np.random.default_rng(0)
    for device in ("one", "<script>fail()</script>"):
        results = [
            {"format": 1, "model": f"model-{n}", "device": device, "bytes": 250_000, "data": "dhcd", "count": 500}
            | {"median_us": 10 ** random.normal(2, 0.4), "accuracy": random.uniform(0.9, 0.99)}
            for n in range(12)
        ]
        (tmp_path / f"{len(device)}.json").write_text("\n".join(map(json.dumps, results)))
    assert cli("bench", *tmp_path.glob("*.json"), "--report", tmp_path / "r.html").returncode == 0
    phone.goto((tmp_path / "r.html").as_uri())
    boxes = phone.locator(".label").evaluate_all("all => all.map(each => each.getBoundingClientRect().toJSON())")
    assert (len(boxes), phone.locator("polyline").count(), phone.locator("tr").count()) == (24, 2, 25)
    for a, b in combinations(boxes, 2):
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]
