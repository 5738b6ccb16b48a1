"""The Photo view of an export, and the same editor in one file, in real Chromium."""

import json
import re
import shutil
import zipfile

import pytest
from browsing import downloaded, hosting, press, texts_in
from generated_pages import SENTENCES, handwritten, stacked, turned, with_margin
from PIL import Image
from playwright.sync_api import expect
from support import cli, save, unpacked_fixture

import devnet
from devnet.data.selection import select
from devnet.data.synthetic.texts import STRUCK

NAME = "<img src=x onerror=fail()>.png"
TEXTS = SENTENCES[:2]


@pytest.fixture
def photo(tmp_path):
    lines = [handwritten(text, 1) for text in (TEXTS[0], f"नया कलमदान{STRUCK} लाओ", TEXTS[1])]
    return save(turned(with_margin(stacked(lines, 24)), 10), tmp_path / NAME)


def correct_the_struck_word(page):
    expect(page.locator("li textarea")).to_have_count(3)
    first, struck, last = texts_in(page)
    assert [first, last] == TEXTS and struck.startswith("नया ") and struck.endswith(" लाओ")
    marks = page.locator("li").nth(1).locator("mark", has_text=struck[4:-4])
    expect(marks).to_have_count(1)
    for _ in range(page.locator("mark").count()):
        press(page, "Next doubt")
        if page.evaluate("[document.activeElement.value, document.activeElement.selectionStart]") == [struck, 4]:
            break
    page.keyboard.insert_text("<b>कलमदान")
    assert texts_in(page)[1] == "नया <b>कलमदान लाओ"
    expect(marks).to_have_count(0)


def read(page, address, *photos):
    if page.url != address:
        page.goto(address)
        expect(page.locator("#offline")).not_to_be_empty()
    page.set_input_files("#files", photos)
    expect(page.locator("#status")).to_have_text(f"Read {photos[-1].name}.")


def test_correct_take_away_and_teach(phone, site, photo, tmp_path):
    with hosting(site) as server:
        read(phone, server.address, photo)
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        correct_the_struck_word(phone)
        first = phone.locator("li").first
        first.locator("textarea").tap(position={"x": 12, "y": 20})
        expect(phone.locator(".bar .choices button").first).to_have_text("आज")
        expect(phone.locator("li input:checked")).to_have_count(0)
        first.locator("textarea").fill("कल मेला है")
        press(phone, "Undo")
        first.locator("input").check()
    assert sum((site / each.split("?")[0][11:]).stat().st_size for each in set(server.asked)) < 20e6
    expect(phone.locator(".saving")).to_have_text("All saved")
    phone.reload()  # The host has gone.
    corrected = [TEXTS[0], "नया <b>कलमदान लाओ", TEXTS[1]]
    expect(phone.locator("li textarea")).to_have_count(3)
    assert texts_in(phone) == corrected
    assert downloaded(phone, "Download text", tmp_path).read_text(encoding="utf-8") == "\n".join([*corrected, ""])
    assert devnet.Document.load(downloaded(phone, "Download JSON", tmp_path)).text == "\n".join(corrected)
    press(phone, "Romanise")
    expect(phone.locator("#editor .result")).to_have_value(re.compile("^āja hamāre"))
    phone.locator("li textarea").last.fill("कल")
    expect(phone.locator("#editor .result")).to_have_value(re.compile("kala$"))
    press(phone, "Undo")
    phone.evaluate(
        "() => { window.Translator = undefined; navigator.share = async (data) => { window.shared = data; }; }"
    )
    press(phone, "Translate")
    assert phone.wait_for_function("window.shared").json_value() == {"text": "\n".join(corrected)}

    (sample,) = select(downloaded(phone, "Download lines for training", tmp_path), has_classes=False).samples("all")
    assert sample.label == devnet.Reader().read(sample.pixels).text == TEXTS[0]
    phone.get_by_label("Also lines").check()
    assert zipfile.ZipFile(archive := downloaded(phone, "Download lines for training", tmp_path)).testzip() is None
    assert [each.label for each in select(archive, has_classes=False).samples("all")] == corrected

    press(phone, "Remove")
    expect(phone.locator("#welcome")).to_be_visible()
    phone.wait_for_function("document.querySelector('.saving').textContent === 'All saved'")
    press(phone, "Undo")
    expect(phone.locator("li textarea")).to_have_count(3)
    read(phone, server.address, shutil.copy(photo, tmp_path / "offline.png"))
    phone.tap("#labels")
    expect(phone.locator("#take")).to_have_text("फ़ोटो लें")


def test_bad_photos_and_a_full_store_get_a_message_and_the_app_goes_on(phone, site, photo, tmp_path):
    (tmp_path / "broken.jpg").write_bytes(b"\xff\xd8\xff nothing more")
    word = Image.fromarray(with_margin(handwritten("भारत", 1, 60), 300))
    word.resize((8160, 6120)).save(tmp_path / "huge.jpg", quality=60)
    with hosting(site) as server:
        quota = {"origin": server.address.rsplit("/", 3)[0], "quotaSize": 100_000}
        phone.context.new_cdp_session(phone).send("Storage.overrideQuotaForOrigin", quota)
        read(phone, server.address, tmp_path / "broken.jpg", tmp_path / "huge.jpg")
        for message in ("cannot open broken.jpg", "huge.jpg has 50 megapixels", "storage is full"):
            expect(phone.locator("#problems")).to_contain_text(message)
        expect(phone.locator("#offline")).to_contain_text("needs the network")
        assert texts_in(phone) == ["भारत"]
        read(phone, server.address, photo)
        expect(phone.locator("li textarea")).to_have_count(3)


def test_a_new_export_replaces_the_stored_one_whole_or_not_at_all(phone, site, photo, tmp_path):
    folder = shutil.copytree(site, tmp_path / "a" / "b")
    with hosting(folder) as server:
        read(phone, server.address, photo)
        old = (folder / "lines.tflite").read_bytes()
        assert cli("export", "line-base", "--web", folder).returncode == 0
        new = (folder / "lines.tflite").read_bytes()
        (folder / "lines.tflite").write_bytes(old)  # As on a host that is still being written to.
        outcome = """async () => {
            const { installing } = await (await navigator.serviceWorker.ready).update();
            while (installing.state === "installing") await new Promise((resume) => setTimeout(resume, 50));
            return installing.state;
        }"""
        assert phone.evaluate(outcome) == "redundant"
        phone.reload()
        expect(phone.locator("#status")).to_have_text("Ready.")
        expect(phone.locator("#model")).to_contain_text("text-base")
        phone.wait_for_function("navigator.serviceWorker.ready.then((each) => !each.installing)")
        (folder / "lines.tflite").write_bytes(new)
        phone.reload()
        press(phone, "Update")
        expect(phone.locator("#model")).to_contain_text("line-base")
        expect(phone.locator("li textarea")).to_have_count(3)
        assert len(phone.evaluate("caches.keys()")) == 1
    assert json.loads((folder / "app.webmanifest").read_bytes())["display"] == "standalone"


def test_an_update_reaches_every_tab_while_the_old_worker_is_busy(phone, site, tmp_path):
    folder = shutil.copytree(site, tmp_path / "a" / "b")
    with hosting(folder) as server:
        phone.goto(server.address)
        expect(phone.locator("#status")).to_have_text("Ready.")
        assert cli("export", "line-base", "--web", folder).returncode == 0
        other = phone.context.new_page()
        other.goto(server.address)
        expect(other.get_by_role("button", name="Update")).to_be_visible()
        busy = phone.context.new_page()
        busy.goto(f"{server.address}empty.html")
        busy.evaluate("async () => void setInterval(() => fetch('manifest.json'), 5)")
        press(other, "Update")
        for tab in (phone, other):
            expect(tab.locator("#model")).to_contain_text("line-base")
            expect(tab.locator("#status")).to_have_text("Ready.")
            expect(tab.get_by_role("button", name="Update")).to_have_count(0)
        busy.close()
        server.asked.clear()
        phone.reload()
        expect(phone.locator("#status")).to_have_text("Ready.")
        assert not [path for path in server.asked if path.endswith(".tflite")]


def test_the_editor_in_one_file(phone, photo, tmp_path):
    assert cli("read", photo, "--out", tmp_path / "page.html").returncode == 0
    phone.goto((tmp_path / "page.html").as_uri())
    correct_the_struck_word(phone)
    expect(phone.get_by_label("Pictures")).to_contain_text(NAME)
    other = phone.context.new_page()
    other.goto(phone.url)
    other.locator("li input").first.check()
    expect(other.locator(".saving")).to_have_text("All saved")
    phone.locator("li input").last.check()
    expect(phone.locator("li input:checked")).to_have_count(2)
    phone.reload()
    expect(phone.locator("li textarea").nth(1)).to_have_value("नया <b>कलमदान लाओ")
    phone.get_by_label("Also lines").check()
    samples = list(select(downloaded(phone, "Download lines for training", tmp_path), has_classes=False).samples("all"))
    assert devnet.Reader().read(samples[2].pixels).text == samples[2].label == TEXTS[1]


def test_two_tabs_follow_each_other_and_a_double_tap_removes_one_photo(phone, site, photo, tmp_path):
    with hosting(site) as server:
        read(phone, server.address, photo, shutil.copy(photo, tmp_path / "second.png"))
        other = phone.context.new_page()
        other.goto(server.address)
        expect(other.locator("li textarea")).to_have_count(3)
        phone.locator("li textarea").first.fill("एक")
        expect(other.locator("li textarea").first).to_have_value("एक")
        other.locator("li textarea").last.fill("तीन")
        expect(phone.locator("li textarea").last).to_have_value("तीन")
        results = json.loads(downloaded(phone, "Download JSON", tmp_path).read_bytes())
        assert [result["path"] for result in results] == [NAME, "second.png"]
        assert devnet.Document.load(tmp_path / "devnet.json").lines[0].edited
        phone.get_by_role("button", name="Remove").dblclick()
        expect(other.get_by_label("Pictures").locator("option")).to_have_count(1)
        press(phone, "Undo")
        expect(other.get_by_label("Pictures").locator("option")).to_have_count(2)
        phone.reload()
        expect(phone.locator("li textarea").first).to_have_value("एक")
        expect(phone.locator("figure canvas")).to_be_visible()


def test_a_word_offers_its_own_readings_after_the_words_have_changed(phone, site, photo):
    with hosting(site) as server:
        read(phone, server.address, photo)
    box = phone.locator("li textarea").first
    box.fill("हमारे गाँव में बड़ा मेला है")  # As many words as before, in other places.
    for caret, offered in ((2, "हमारे"), (8, "गाँव"), (21, "मेला")):
        box.evaluate("(box, caret) => { box.setSelectionRange(caret, caret); box.click(); }", caret)
        choice = phone.locator(".bar .choices button").first
        expect(choice).to_have_text(offered)
        expect(choice).to_be_in_viewport(ratio=1)
    phone.get_by_role("searchbox").fill("bachche")
    phone.keyboard.press("Enter")
    expect(phone.locator(".found button")).to_contain_text("line 3")


def test_a_stopped_batch_says_what_is_missing_and_goes_on(phone, site, tmp_path):
    page = with_margin(stacked([handwritten(text, 3) for text in SENTENCES]))
    photos = [save(page, tmp_path / f"{name}.png") for name in "abcd"]
    with hosting(site) as server:
        phone.goto(server.address)
        expect(phone.locator("#status")).to_have_text("Ready.")
        phone.evaluate("""() => new MutationObserver((_, observer) => {
            if (!document.querySelector("li")) return;
            observer.disconnect();
            setTimeout(() => document.querySelector("#stop").click());
        }).observe(document.querySelector(".list"), { childList: true })""")
        phone.set_input_files("#files", photos)
        expect(phone.locator("#status")).to_have_text("Stopped.")
        expect(phone.get_by_label("Pictures").locator("option")).to_have_count(4)
        phone.locator("li textarea").first.fill("मेरी पंक्ति")
        downloaded(phone, "Download text", tmp_path)
        expect(phone.locator("#problems")).to_contain_text(re.compile("not read to their end: .*d.png"))
        press(phone, "Read on")
        expect(phone.locator("#status")).to_have_text("Read d.png.", timeout=60_000)
    assert texts_in(phone)[0] == "मेरी पंक्ति" and len(texts_in(phone)) == len(SENTENCES)


def test_the_store_of_release_3_opens_with_no_line_checked(phone, site, tmp_path):
    stored = json.loads((unpacked_fixture("release-3", tmp_path) / "store.json").read_bytes())
    with hosting(site) as server:
        phone.goto(f"{server.address}empty.html")
        phone.evaluate(
            """({ version, keys, values }) => new Promise((done) => {
                const opening = indexedDB.open(`devnet ${new URL(".", location.href).pathname}`, version);
                opening.onupgradeneeded = () => {
                    const work = opening.result.createObjectStore("work");
                    for (const [place, value] of values.entries()) {
                        work.put(value.blob ? new Blob([Uint8Array.from(value.blob)], value) : value, keys[place]);
                    }
                };
                opening.onsuccess = () => done(opening.result.close());
            })""",
            stored,
        )
        phone.goto(server.address)
        expect(phone.locator("#written")).to_have_value("नमस्ते दुनिया")
        phone.tap("#photos")
        expect(phone.locator("li textarea").first).to_have_value("मेरा काम")
        expect(phone.locator("figure canvas")).to_be_visible()
        assert len(texts_in(phone)) == 5 and phone.locator("li input:checked").count() == 0
        phone.select_option("#language", "mr")
        expect(phone.locator("#status")).to_contain_text("Read 3 unchecked")
        assert texts_in(phone)[0] == "मेरा काम"


def test_a_store_that_was_closed_in_the_background_is_opened_again(phone, site, photo):
    phone.add_init_script("""const { transaction } = IDBDatabase.prototype;
        IDBDatabase.prototype.transaction = function (...given) {
            window.database = this;
            return transaction.apply(this, given);
        };
        navigator.storage.persist = async () => (window.hasAsked = true);""")
    with hosting(site) as server:
        read(phone, server.address, photo)
        assert phone.evaluate("database.close(), hasAsked")
        phone.locator("li textarea").first.fill("बाद में")
        expect(phone.locator(".saving")).to_have_text("All saved")
        expect(phone.locator("#problems")).to_be_empty()
        phone.reload()
        expect(phone.locator("li textarea").first).to_have_value("बाद में")
