"""The plain Java, on a desktop JVM with TFLite's own interpreter."""

import json
import os
import re
import shutil

import golden
import jvm
import numpy as np
import pytest
from generated_pages import SENTENCES, handwritten, stacked, with_margin
from golden import checks
from PIL import Image, ImageOps
from support import cli, need

import devnet


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    need(shutil.which("javac"), "a JDK")
    need(os.environ.get("DEVNET_JVM_TOOLS"), "TFLite for a JVM")
    folder = tmp_path_factory.mktemp("jvm")
    jvm.compile_plain_java(folder)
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
