"""`devnet.js`, from a plain static host, in real Chromium."""

import base64
import io
import json
import shutil
import subprocess

import golden
import numpy as np
import pytest
from browsing import hosting
from generated_pages import SENTENCES, handwritten, stacked, with_margin
from golden import checks
from PIL import Image
from support import cli, need, written

import devnet
from devnet.reading.pictures.decoding import decode
from devnet.reading.pictures.drawing import png_bytes


@pytest.fixture(scope="module")
def call(browser, site):
    """A function that runs JavaScript, with `reader`, `picture` and `given` at hand."""
    with hosting(site) as server:
        page = browser.new_page()
        page.goto(f"{server.address}empty.html")

        def run(body, picture=b"", given=None):
            content = picture if isinstance(picture, bytes) else png_bytes(picture)
            start = """const { Reader, asJson } = await import("./devnet.js");
                const given = JSON.parse(text);
                const reader = (window.loaded ??= await Reader.load());
                const picture = new File([Uint8Array.fromBase64(encoded)], "a.png");"""
            script = f"async ([encoded, text]) => {{ {start} return JSON.stringify({body}); }}"
            return json.loads(page.evaluate(script, [base64.b64encode(content).decode(), json.dumps(given)]))

        yield run
        page.close()


@pytest.mark.parametrize("name", golden.NAMES)
def test_each_stage_gives_the_golden_outputs(call, name):
    outputs = call('await (await import("./golden_stages.js")).outputs(given)', given=checks.inputs(name))
    for stage in checks.STAGES:
        checks.check(name, stage, outputs)


def test_the_result_is_pythons_and_loads_there(call, reader, tmp_path):
    grey = with_margin(stacked([handwritten(text, 3) for text in SENTENCES[:3]]))
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(np.rot90(grey)).convert("RGB").save(tmp_path / "turned.jpg", exif=exif, quality=95)
    found = call("asJson(await reader.read(picture))", (tmp_path / "turned.jpg").read_bytes())
    (tmp_path / "result.json").write_text(json.dumps(found))
    ours, theirs = reader.read(tmp_path / "turned.jpg"), devnet.Document.load(tmp_path / "result.json")
    assert theirs.text == ours.text == "\n".join(SENTENCES[:3])
    assert np.abs(np.subtract([each.box for each in theirs.words], [each.box for each in ours.words])).max() <= 4
    expected = ours.as_json()
    assert found.keys() == expected.keys()
    assert found["pages"][0].keys() == expected["pages"][0].keys()


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpegs_greys_are_exactly_pythons(call, orientation):
    colours, stored = np.random.default_rng(orientation).integers(256, size=(137, 51, 3), dtype=np.uint8), io.BytesIO()
    (exif := Image.Exif())[0x0112] = orientation
    Image.fromarray(colours).save(stored, "JPEG", exif=exif, subsampling=orientation % 3, progressive=orientation > 4)
    rows = "({ grey }) => [[grey.height, grey.width], [...grey.levels[0].data]]"
    shape, greys = call(f'await (await import("./engine/decoding.js")).decode(picture).then({rows})', stored.getvalue())
    assert np.array_equal(np.reshape(greys, shape), decode(stored.getvalue()))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("७४२०९१", {"only": "digits"}),
        ("कमल 20", {"only": "letters"}),
        ("गऱ्यो", {"language": "ne"}),
        ("कमल", {"language": "none"}),
    ],
)
def test_pythons_options(call, reader, text, options):
    grey = with_margin(handwritten(text, 2, 30))
    in_the_browser = call("(await reader.read(picture, given)).text", grey, options).split()
    for read, word in zip(in_the_browser, reader.read(grey, **options).words, strict=True):
        # The runtimes round differently, which can turn a tie, as among letters that stand in for digits.
        tied = [other.text for other in word.alternatives if other.confidence > 0.9 * word.confidence]
        assert read in [word.text, *tied]


def test_own_words_and_suggestions(call, reader):
    grey, options = with_margin(handwritten("कमला", 4, 30)), {"top": 3, "before": "मेरा नाम", "words": ["कसला"]}
    found, expected = call("await reader.suggest(picture, given)", grey, options), reader.suggest(grey, **options)
    assert {each["text"] for each in found[:2]} == {each.text for each in expected[:2]} == {"कमला", "कसला"}
    assert len(found) == 3
    assert call("await reader.suggest(picture, { character: true, top: 1 })", written("ह", 2))[0]["text"] == "ह"


def test_stages_apart_with_progress_and_any_kind_of_picture(call):
    grey = with_margin(stacked([handwritten(text, 3) for text in SENTENCES[:2]]))
    body = """await (async () => {
        const [lines, seen] = [await reader.findLines(picture), []];
        const canvas = Object.assign(document.createElement("canvas"), given);
        canvas.getContext("2d").drawImage(await createImageBitmap(picture), 0, 0);
        const image = Object.assign(new Image(), { src: URL.createObjectURL(picture) });
        const onProgress = (each) => seen.push(each.line?.text);
        const back = await reader.read(canvas, { lines: lines.toReversed(), onProgress });
        return [seen, (await reader.read(image, { lines: [back.lines[1], lines[1].box] })).text];
    })()"""
    seen, again = call(body, grey, {"width": grey.shape[1], "height": len(grey)})
    assert seen == [None, SENTENCES[1], SENTENCES[0]] and again.split("\n")[0] == SENTENCES[0]
    light_on_clear = np.dstack([np.full_like(grey, 255), 255 - grey])
    assert call("(await reader.read(picture)).text", light_on_clear) == "\n".join(SENTENCES[:2])


def test_a_call_can_be_cancelled_and_errors_say_why(call):
    grey = with_margin(stacked([handwritten(text, 3) for text in SENTENCES]))
    body = """await (async () => {
        const [stop, why] = [new AbortController(), (error) => `${error.name}: ${error.message}`];
        let lines = 0;
        const onProgress = ({ line }) => line && ++lines && stop.abort();
        return [
            await reader.read(picture, { signal: stop.signal, onProgress }).catch((error) => error.name), lines,
            await reader.read(new File(["no"], "b.png")).catch(why),
            await reader.read(picture, { language: "fr" }).catch(why),
            (await reader.read(new ImageData(3, 3))).warnings,
            await Reader.load({ folder: "nowhere" }).catch(why),
            (await reader.read(picture)).lines.length,
            await reader.read(Object.assign(new Image(), { src: "data:,no" })).catch((error) => error.name),
            await reader.read("a name").catch((error) => error.name),
        ];
    })()"""
    cancelled, lines, broken, language, tiny, missing, count, *no_pictures = call(body, grey)
    assert no_pictures == ["PictureError"] * 2 and missing.startswith("LoadError")
    assert (cancelled, lines, count) == ("AbortError", 1, 12)
    assert broken == "PictureError: this browser cannot open b.png as a picture"
    assert "must be one of hi, mr" in language and "too small" in tiny[0] and "nowhere/worker.js" in missing


def test_ink_that_differs_from_its_paper_only_in_colour(call):
    cover = 1 - with_margin(handwritten(SENTENCES[0], 3))[..., None] / 255
    red_on_green = np.rint(cover * (230, 50, 60) + (1 - cover) * (40, 150, 48)).astype(np.uint8)
    assert call("(await reader.read(picture)).text", red_on_green) == SENTENCES[0]


def test_an_empty_list_of_words_is_no_list(call):
    grey = with_margin(handwritten("कमला", 4, 30))
    plain, empty = (call("await reader.read(picture, given)", grey, given) for given in ({}, {"words": [" "]}))
    assert plain == empty


def test_another_model_is_exported_over_the_first_and_a_changed_file_is_kept(browser, site, tmp_path):
    folder = shutil.copytree(site, tmp_path / "a" / "b")
    assert cli("export", "line-base", "--web", folder).returncode == 0
    shutil.copy(golden.FOLDER / "word.png", folder)
    with hosting(folder) as server:
        page = browser.new_page()
        page.goto(f"{server.address}empty.html")
        script = """async () => {
            const reader = await (await import("./devnet.js")).Reader.load();
            return (await reader.read(await (await fetch("word.png")).blob())).lines[0].words[0];
        }"""
        found, (expected,) = page.evaluate(script), devnet.Reader("line-base").read(folder / "word.png").words
        page.close()
    assert (found["text"], found["confidence"]) == (expected.text, pytest.approx(expected.confidence, abs=0.03))
    (folder / "index.html").write_text("mine")
    again = cli("export", "text-base", "--web", folder)
    (kept,) = (page for page in folder.glob("index*") if page.read_bytes() == b"mine")
    assert again.returncode == 0 and kept.name in again.stderr and kept.name != "index.html"


IN_NODE = """
import { readFileSync } from "node:fs";
import { Reader } from "devnet-devanagari";

const [width, height] = process.argv.slice(1).map(Number);
const reader = await Reader.load();
const texts = [];
for (const name of ["grey", "rgb"]) texts.push((await reader.read({ width, height, data: readFileSync(name) })).text);
const refused = await reader.read({ width, height, data: new Uint8Array(7) }).catch((error) => error.name);
console.log(JSON.stringify([...texts, refused]));
"""


def test_node_reads_pixels_as_a_browser_does_and_ends_by_itself(call, site, tmp_path):
    grey = with_margin(stacked([handwritten(text, 3) for text in SENTENCES[:3]]))
    (tmp_path / "grey").write_bytes(grey.tobytes())
    (tmp_path / "rgb").write_bytes(np.dstack([grey] * 3).tobytes())
    (tmp_path / "package.json").write_text("{}")
    npm = [need(shutil.which("npm"), "npm"), "install", "--offline", "--no-audit", "--install-links", site]
    subprocess.run(npm, cwd=tmp_path, check=True, capture_output=True)
    node = ["node", "--input-type=module", "-e", IN_NODE, str(grey.shape[1]), str(len(grey))]
    finished = subprocess.run(node, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    in_a_browser = call("(await reader.read(picture)).text", grey)
    assert finished.stderr == ""
    assert json.loads(finished.stdout) == [in_a_browser, in_a_browser, "PictureError"]
