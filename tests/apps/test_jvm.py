"""The Java, on TFLite's own interpreter: its core on a plain JVM, and the rest under Robolectric."""

import json
import os
import re
import shutil
import zipfile

import golden
import jvm
import numpy as np
import pytest
from generated_pages import SENTENCES, handwritten, stacked, with_margin
from golden import checks
from PIL import Image, ImageOps
from support import cli, need, printed, save, strokes_of_word

import devnet
from devnet.lines.evaluation.metrics import character_error_rate


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    need(shutil.which("javac"), "a JDK")
    need(os.environ.get("DEVNET_JVM_TOOLS"), "TFLite and Android for a JVM")
    jvm.compile_bundle(folder := tmp_path_factory.mktemp("jvm") / "all")
    shutil.copytree(folder, folder.with_name("bundle"))
    jvm.compile_tests(folder)
    return folder


def exported(name, folder):
    assert cli("export", name, "--android", folder).returncode == 0
    return folder


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    return exported("text-base", tmp_path_factory.mktemp("bundle"))


def test_the_core_imports_neither_android_nor_litert():
    sources = "".join(each.read_text(encoding="utf-8") for each in (jvm.BUNDLE / "java/devnet/reading").iterdir())
    assert set(re.findall(r"^import (?:static )?(\w+)", sources, re.MULTILINE)) == {"java", "devnet"}


def test_nothing_is_called_that_the_minimum_sdk_lacks(classes):
    (signature,) = (jvm.tools() / "oldest").glob("*.signature")
    assert "minSdk = 24" in (jvm.BUNDLE / "build.gradle.kts").read_text() and "level-24" in signature.name
    bundle, with_tests = (
        jvm.java(classes, "devnet.MinimumSdk", signature, each, folders=["robolectric"]).decode()
        for each in (classes.with_name("bundle"), classes / "devnet")
    )
    assert bundle == "" and "java.nio.file" in with_tests


def test_each_stage_gives_the_golden_outputs(classes, bundle):
    given = "\n".join(json.dumps(checks.inputs(name)) for name in golden.NAMES).encode()
    lines = jvm.java(classes, "devnet.reading.GoldenStages", bundle, given=given).splitlines()
    for name, line in zip(golden.NAMES, lines, strict=True):
        for stage in checks.STAGES:
            checks.check(name, stage, json.loads(line))


def test_pythons_options(classes, bundle, reader, tmp_path):
    digits, nepali, name = (with_margin(handwritten(*each, 30)) for each in (("७४२०९१", 2), ("गऱ्यो", 2), ("कमला", 4)))
    files = [jvm.write_grey(each, tmp_path / str(n)) for n, each in enumerate((digits, nepali, name))]
    arguments = [
        "before=मेरा नाम",
        "words=कसला",
        f"suggest={files[2]}",
        "language=ne",
        files[1],
        "only=digits",
        files[0],
    ]
    suggested, *pages = map(json.loads, jvm.java(classes, "devnet.OnDesktop", bundle, *arguments).splitlines())
    assert {each["text"] for each in suggested[:2]} == {"कमला", "कसला"}
    assert [each["text"] for each in pages] == [
        reader.read(nepali, language="ne").text,
        reader.read(digits, "digits").text,
    ]


def test_a_12_megapixel_photo_fits_a_heap_of_128_mb_with_an_earlier_model(classes, tmp_path):
    page = with_margin(stacked([handwritten(text, 3) for text in SENTENCES]))
    photo = np.asarray(ImageOps.pad(Image.fromarray(page), (3000, 4000), color=255))
    arguments = [
        "-Xmx128m",
        "devnet.OnDesktop",
        exported("line-base", tmp_path),
        jvm.write_grey(photo, tmp_path / "photo"),
    ]
    assert json.loads(jvm.java(classes, *arguments))["text"] == devnet.Reader("line-base").read(photo).text


def write_apk(path, bundle, compression=zipfile.ZIP_STORED, without="nothing"):
    """Only the assets, where the Android build puts them."""
    with zipfile.ZipFile(path, "w", compression) as archive:
        for folder in (bundle / "assets", bundle / "samples"):
            for file in (each for each in folder.rglob("*.*") if each.parent.name != without):
                archive.write(file, f"assets/{file.relative_to(folder)}")


def test_the_library_and_the_demo_on_android(classes, bundle, reader, tmp_path):
    write_apk(tmp_path / "lines.apk", bundle)
    write_apk(tmp_path / "compressed.apk", bundle, zipfile.ZIP_DEFLATED)
    write_apk(tmp_path / "earlier.apk", bundle, without="devnet")
    write_apk(tmp_path / "characters.apk", jvm.BUNDLE)
    smudged = np.asarray(
        Image.fromarray(handwritten("खटपवर लगझम", 7)).reduce(3).resize((220, 36), Image.Resampling.BICUBIC)
    )
    page = np.pad(
        stacked([handwritten(SENTENCES[0], 3), smudged, handwritten(SENTENCES[1], 3)]), 64, constant_values=255
    )
    page = page[: len(page) // 16 * 16, : page.shape[1] // 16 * 16].copy()  # Whole JPEG blocks turn without a change.
    page[:16, :16] = 0
    stored = [
        page,
        page[:, ::-1],
        page[::-1, ::-1],
        page[::-1],
        page.T,
        np.rot90(page),
        page[::-1, ::-1].T,
        np.rot90(page, 3),
    ]
    for orientation, pixels in enumerate(stored, 1):
        (exif := Image.Exif())[0x0112] = orientation
        save(np.ascontiguousarray(pixels), tmp_path / f"{orientation}.jpg", exif=exif, quality=100)
    text = "  ".join(" ".join(SENTENCES[4:10]).split())
    save(printed(text), tmp_path / "long.png")
    strokes = (" ".join(map(str, (80 + 120 * each).ravel())) for each in strokes_of_word("कमल"))
    texts = {"page.txt": reader.read(tmp_path / "1.jpg").text, "word.strokes": "\n".join(strokes)}
    for name, content in texts.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    options = [
        "--add-opens=java.base/java.io=ALL-UNNAMED",
        "-Drobolectric.offline=true",
        f"-Drobolectric.dependency.dir={jvm.tools() / 'android'}",
    ]
    arguments = [*options, f"-Dfiles={tmp_path}", "org.junit.runner.JUnitCore", "devnet.demo.OnAndroid"]
    assert b"OK (6 tests)" in jvm.java(classes, *arguments, folders=["robolectric", "tflite", "newest"])
    assert character_error_rate([text], [(tmp_path / "long.txt").read_text(encoding="utf-8")]) < 0.03
