"""The benchmark page and the reports, in real Chromium."""

import json
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect
from support import cli, serving, write_folder, write_lines

import devnet
from devnet.base.script.alphabet import CHARACTERS
from devnet.data.selection import select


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


def test_the_whole_reader_is_timed_in_the_browser(phone, tmp_path):
    data = write_lines(tmp_path, ["भारत", "मेरा नाम"])
    (data / "0.gt.txt").write_text("भारती", encoding="utf-8")
    with serving("bench", "text-base", "--reader", "--device", "browser", "--data", data, "--json") as (
        process,
        address,
    ):
        phone.goto(address)
        phone.tap("#start")
        result = json.loads(process.communicate(timeout=120)[0])
    assert result["cer"] == pytest.approx(1 / 13) and min(result["stages_ms"].values()) > 0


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
        ("browser: <i>Test</i>", 230),
        ("browser: <i>Test</i>", 230),
    ]
    shared = devnet.Recognizer(models[1]).labels
    for model, line, result in zip(models, lines, posted.value.post_data_json["results"], strict=True):
        recognizer = devnet.Recognizer(model)
        samples = [each for each in select(data).samples("all") if each.label in shared]
        ours = [recognizer.predict(each.pixels) for each in samples]
        differing = [p for p, (n,) in zip(ours, result["answers"], strict=True) if p.text != recognizer.labels[n]]
        assert all(each.confidence < 0.55 for each in differing) and len(differing) <= 3  # Only a near tie may turn.
        assert line["accuracy"] == pytest.approx(
            np.mean([a.text == b.label for a, b in zip(ours, samples, strict=True)]), abs=0.015
        )
        assert line["median_us"] > 1


def test_the_evaluation_report_keeps_names_as_text(phone, trained, tmp_path):
    recognizer = devnet.Recognizer(trained.folder)
    # The report is to show one error. The tiny model's own would add to it.
    for picture in list(write_folder(tmp_path / "data", "कग", each=6).glob("*/*.png")):
        if recognizer.predict(picture).text != picture.parent.name:
            picture.unlink()
    min((tmp_path / "data/क").iterdir()).rename(tmp_path / "data/ग/<img src=x onerror=fail()>.png")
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
