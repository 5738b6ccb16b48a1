"""The Character and Write views, as `devnet pad` serves them, in real Chromium."""

import re
from contextlib import contextmanager
from urllib.request import urlopen

import numpy as np
import pytest
from browsing import drag, press
from generated_pages import SENTENCES, handwritten, with_margin
from PIL import Image
from playwright.sync_api import expect
from support import save, serving, strokes_of_word, written

import devnet
from devnet.data.selection import select
from devnet.data.synthetic.handwriting.templates import template_forms


def strokes_of(text, page):
    form, box = template_forms()[text][0], page.locator("#character-pad").bounding_box()
    strokes = [*form.strokes, np.linspace((form.headline[0], 0), (form.headline[1], 0), 8)]
    return [((0.25 + 0.5 * stroke) * box["width"] + (box["x"], box["y"])).tolist() for stroke in strokes]


def touch(page, text):
    session = page.context.new_cdp_session(page)
    for stroke in strokes_of(text, page):
        for index, (x, y) in enumerate(stroke):
            kind = "touchMove" if index else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def write(page, word):
    page.locator("#word-pad").scroll_into_view_if_needed()
    box = page.locator("#word-pad").bounding_box()
    for stroke in strokes_of_word(word):
        drag(page, (stroke * 50 + (box["x"] + 40, box["y"] + 40)).tolist())


def test_characters_on_a_phone(phone, tmp_path):
    best = phone.locator("li b").first
    with serving("pad") as (_, address):
        phone.goto(address)
        expect(phone.locator("#offline")).to_contain_text("no network")
        expect(phone.locator("#status")).to_have_text("Draw one character.")
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        phone.evaluate("document.body.style.minHeight = '3000px'")
        touch(phone, "क")
        expect(best).to_have_text("क")
        expect(phone.locator("li").first).to_contain_text("ka")
        expect(phone.locator("#status")).to_contain_text(re.compile(r"\d ms"))
        assert phone.evaluate("scrollY") == 0

        phone.tap("#clear")
        expect(phone.locator("li")).to_have_count(0)
        phone.tap("#undo")
        expect(best).to_have_text("क")

        ink = 255 - np.asarray(Image.fromarray(written("ह", 2)).resize((900, 700)))
        Image.fromarray(np.dstack([np.full_like(ink, 255), ink])).save(tmp_path / "light on clear.png")
        phone.set_input_files("#character-file", tmp_path / "light on clear.png")
        expect(best).to_have_text("ह")
        (tmp_path / "broken.png").write_text("broken")
        phone.set_input_files("#character-file", tmp_path / "broken.png")
        expect(phone.locator("#status")).to_contain_text("cannot open broken.png")
        expect(phone.locator("li")).to_have_count(0)


def test_written_words_build_a_text_and_nothing_is_lost(phone):
    word, text, suggestions = phone.locator("#text"), phone.locator("#written"), phone.locator("#suggestions button")
    with serving("pad") as (_, address):
        phone.goto(address)
        expect(phone.locator("#offline")).to_contain_text("no network")
        expect(phone.locator("#status")).to_have_text("Draw one character.")
        touch(phone, "ग")
        phone.tap("#lines")
        write(phone, "कमल")
        expect(word).to_have_value("कमल")
        expect(suggestions).to_have_count(5)
        expect(phone.locator("#latin")).to_have_text("kamala")
        suggestions.first.tap()
        expect(text).to_have_value("कमल")
        word.fill("क्षमा")
        write(phone, "नगर")
        expect(suggestions.first).to_have_text("नगर")
        expect(word).to_have_value("क्षमा")
        phone.tap("#add")
        expect(text).to_have_value("कमल क्षमा")
        phone.tap("#undo-word")
        phone.tap("#characters")
        expect(phone.locator("li b").first).to_have_text("ग")
    phone.reload()  # The server has stopped.
    expect(phone.locator("li b").first).to_have_text("ग")
    phone.tap("#lines")
    expect(suggestions.first).to_have_text("नगर")
    assert (text.input_value(), word.input_value()) == ("कमल", "क्षमा")
    phone.evaluate("() => { speechSynthesis.speak = (speech) => { window.spoken = [speech.text, speech.lang]; }; }")
    phone.get_by_role("button", name="Speak").tap()
    assert phone.wait_for_function("window.spoken").json_value() == ["कमल क्षमा", "hi-IN"]


def test_a_correction_is_saved_even_after_the_server_was_down(phone, tmp_path):
    with serving("pad", "--collect", tmp_path / "mine") as (_, address):
        phone.goto(address)
        expect(phone.locator("footer")).to_contain_text("unless you save them")
        expect(phone.locator("#characters-view")).to_be_visible()
        phone.tap("#lines")
        write(phone, "कमल")
        expect(phone.locator("#text")).to_have_value("कमल")
        phone.fill("#text", "../क्षमा")
        expect(phone.locator("#latin")).to_have_text("../kṣamā")
        phone.context.set_offline(True)
        phone.tap("#save")
        expect(phone.locator("#problems")).to_contain_text("Not saved: the computer that runs devnet pad")
        expect(phone.locator("#save")).to_be_enabled()
        expect(phone.locator("#written")).to_have_value("../क्षमा")
        phone.context.set_offline(False)
        phone.get_by_role("button", name="Try again").tap()
        expect(phone.locator("#status")).to_have_text("Saved.")
    (sample,) = select(tmp_path / "mine", has_classes=False).samples("all")
    assert (sample.name, sample.label, devnet.Reader().read(sample.pixels).text) == ("00001.png", "../क्षमा", "कमल")


def test_the_pad_stays_in_place_when_the_download_ends(phone):
    held = []
    with serving("pad") as (_, address):
        phone.add_init_script("delete Navigator.prototype.serviceWorker")  # Its requests cannot be held back.
        phone.context.route("**/*.wasm", lambda route: held.append(route))
        with phone.context.expect_event("request", lambda request: request.url.endswith(".wasm")):
            phone.goto(address)
        expect(phone.locator("#progress")).to_be_visible()
        during = phone.locator("#character-pad").bounding_box()
        held[0].continue_()
        expect(phone.locator("#status")).to_have_text("Draw one character.")
        assert phone.locator("#character-pad").bounding_box() == during


def test_a_notice_in_the_middle_of_a_stroke_does_not_bend_it(phone):
    pad = phone.locator("#character-pad")
    with serving("pad") as (_, address):
        phone.goto(address)
        expect(phone.locator("#status")).to_have_text("Draw one character.")
        before = pad.bounding_box()
        y = before["y"] + 200
        phone.mouse.move(before["x"] + 50, y)
        phone.mouse.down()
        phone.evaluate("import('./app/page.js').then(({ problem }) => { problem('A new version is ready.'); })")
        assert pad.bounding_box()["y"] > before["y"] + 40
        phone.mouse.move(before["x"] + 200, y)
        phone.mouse.up()
        with urlopen(pad.evaluate("(canvas) => canvas.toDataURL()")) as drawn:
            left, top, right, bottom = Image.open(drawn).getbbox()
        assert bottom - top < 0.1 * (right - left)


@pytest.mark.parametrize("lost", ["surface.js", "worker.js", "*.wasm", "characters.tflite"])
def test_any_failure_to_load_shows_a_message(browser, lost):
    page = browser.new_context(service_workers="block").new_page()
    page.context.route(f"**/{lost}", lambda route: route.abort())
    with serving("pad") as (_, address):
        page.goto(address)
        expect(page.locator("#status")).to_contain_text("Failed")
        if lost != "surface.js":
            page.context.unroute_all()
            page.get_by_role("button", name="Try again").click()
            expect(page.locator("#status")).to_have_text("Draw one character.")
            for stroke in strokes_of("ई", page):
                drag(page, stroke)
            expect(page.locator("li b").first).to_have_text("ई")
    page.context.close()


@contextmanager
def writing(page, *options):
    with serving("pad", "--model", "text-base", *options) as (_, address):
        page.goto(address)
        expect(page.locator("#status")).to_have_text("Ready.")
        page.click("#lines")
        yield


def test_writing_works_as_a_keyboard_does(desktop):
    text = desktop.locator("#written")
    suggestions = desktop.locator("#suggestions button")
    with writing(desktop):
        text.fill("एक दो")
        text.evaluate("(box) => box.setSelectionRange(2, 2)")
        write(desktop, "कमल")
        desktop.evaluate("document.querySelector('#add').click()")  # Before any guess can have come.
        expect(text).to_have_value("एक कमल दो")
        write(desktop, "नगर")
        second = suggestions.nth(1).text_content()
        desktop.evaluate("() => { navigator.clipboard.writeText = async (text) => { window.copied = text; }; }")
        press(desktop, "Copy")
        assert desktop.wait_for_function("window.copied").json_value() == "एक कमल दो"
        suggestions.nth(1).click()
        text.press("End")
        desktop.keyboard.insert_text(" तीन")
        desktop.click("#undo-word")
        expect(text).to_have_value("एक कमल दो तीन")
        expect(suggestions.first).to_have_text("नगर")
        expect(desktop.locator("#text")).to_have_value(second)
        desktop.click("#clear-word")
        text.press("End")
        box = desktop.locator("#word-pad").bounding_box()
        drag(desktop, [(box["x"] + 100 + down / 20, box["y"] + 40 + down) for down in range(0, 90, 10)])
        desktop.click("#add")
        expect(text).to_have_value("एक कमल दो तीन।")

        other = desktop.context.new_page()
        other.goto(desktop.url)
        expect(other.locator("#written")).to_have_value("एक कमल दो तीन।")
        text.fill("पहला टैब")
        expect(other.locator("#written")).to_have_value("पहला टैब")


def test_any_suggestion_can_be_saved_and_a_line_that_is_saved_again_is_replaced(desktop, tmp_path):
    photo = save(with_margin(handwritten(SENTENCES[0], 3)), tmp_path / "photo.png")
    with writing(desktop, "--collect", tmp_path / "mine"):
        write(desktop, "कमल")
        expect(desktop.locator("#suggestions button").first).to_have_text("कमल")
        third = desktop.locator("#suggestions button").nth(2)
        chosen = third.text_content()
        third.click()
        desktop.click("#save")
        expect(desktop.locator("#status")).to_have_text("Saved.")
        desktop.click("#photos")
        desktop.set_input_files("#files", photo)
        expect(desktop.locator("#status")).to_have_text("Read photo.png.")
        for text in ("पहली बार", "दूसरी बार"):
            desktop.locator("li textarea").fill(text)
            desktop.locator("li input").check()
            press(desktop, "Save for training")
            expect(desktop.locator("#status")).to_have_text("Saved.")
    assert [sample.label for sample in select(tmp_path / "mine", has_classes=False).samples("all")] == [
        chosen,
        "दूसरी बार",
    ]


def test_a_long_text_is_spoken_by_sentence(desktop):
    with writing(desktop):
        desktop.fill("#written", "आज मेला है। सब खुश हैं। " + "और " * 30)
        desktop.evaluate("() => { window.spoken = []; speechSynthesis.speak = ({ text }) => spoken.push(text); }")
        press(desktop, "Speak")
        desktop.wait_for_function("spoken.length")
        assert [len(part.split()) for part in desktop.evaluate("spoken")] == [3, 3, 25, 5]
