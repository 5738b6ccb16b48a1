import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image
from support import ROOT, cli, need, written

from devnet.reading.characters.framing import scale
from devnet.reading.pictures.decoding import decode

BUNDLE = ROOT / "android_demo_assets"


@pytest.fixture(scope="module")
def java(tmp_path_factory):
    classes = tmp_path_factory.mktemp("classes")
    sources = [
        BUNDLE / "java/devnet/Pixels.java",
        BUNDLE / "java/devnet/Candidate.java",
        ROOT / "tests/apps/PixelsCheck.java",
    ]
    subprocess.run([need(shutil.which("javac"), "a JDK"), "--release", "8", "-d", classes, *sources], check=True)

    def run(given, *arguments):
        command = ["java", "-cp", classes, "PixelsCheck", *map(str, arguments)]
        return subprocess.run(command, input=given, capture_output=True, check=True).stdout

    return run


def tensor(java, image):
    argb = np.roll(np.asarray(image.convert("RGBA")), 1, axis=2)
    return np.frombuffer(java(argb.tobytes(), "pixels", *image.size, 96), np.uint8).reshape(96, 96)


def test_the_committed_bundle_is_what_export_writes(tmp_path):
    assert cli("export", "alphabet-base", "--android", tmp_path).returncode == 0
    ours, committed = ({f.relative_to(top): f for f in top.rglob("*") if f.is_file()} for top in (tmp_path, BUNDLE))
    assert ours.keys() == committed.keys()
    for name, file in ours.items():
        if name.suffix == ".png":  # Another zlib packs the same pixels differently.
            assert np.array_equal(Image.open(file), Image.open(committed[name]))
        elif name.suffix == ".json":
            new, old = (json.loads(each.read_bytes()) for each in (file, committed[name]))
            assert all(new[picture] == pytest.approx(old[picture], abs=0.02) for picture in new | old)
    # The rest is copied from the committed bundle, so only the model can be out of date.
    assert (BUNDLE / "assets/model.tflite").read_bytes() == (ROOT / "export/alphabet-base.tflite").read_bytes()
    assert (BUNDLE / "assets/labels.txt").read_bytes() == (tmp_path / "assets/labels.txt").read_bytes()


def test_the_last_releases_bundle_is_replaced(tmp_path):
    (tmp_path / "gradle/wrapper").mkdir(parents=True)
    wrapper = tmp_path / "gradle/wrapper/gradle-wrapper.properties"
    wrapper.write_text("distributionUrl=https\\://services.gradle.org/distributions/gradle-8.13-bin.zip\n")
    assert cli("export", "text-base", "--android", tmp_path).returncode == 0
    assert "8.13" not in wrapper.read_text()


def test_a_run_gets_a_bundle_and_an_edited_class_is_kept(trained, tmp_path):
    assert cli("export", trained.export.path, "--android", tmp_path).returncode == 0
    assert (tmp_path / "assets/labels.txt").read_text(encoding="utf-8").split() == list("०४कगट")
    (tmp_path / "java/devnet/Pixels.java").write_text("mine")
    assert "moved aside" in cli("export", "dhcd-nano", "--android", tmp_path).stderr
    assert (tmp_path / "java/devnet/Pixels.java.kept").read_text() == "mine"
    assert len(list(tmp_path.rglob("*.kept"))) == 1


@pytest.mark.parametrize("size", [(28, 28), (97, 40), (300, 700)])
def test_javas_tensor_is_pythons(java, size):
    grey = np.asarray(Image.fromarray(written("क")).resize(size))
    zeros, full = np.zeros_like(grey), np.full_like(grey, 255)
    corners = full.copy()
    corners[:5, :5] = 0
    for channels in ([grey, full, 255 - grey], [zeros, 255 - grey], [full, 255 - grey], [grey, corners]):
        image = Image.fromarray(np.dstack(channels))
        difference = np.abs(tensor(java, image).astype(int) - scale(decode(image)))
        assert (
            difference.max() <= 4 and difference.mean() < 0.2
        )  # Pillow may round between the passes in another order.


def test_java_ranks_and_sees_no_ink(java):
    assert java(np.array([0.15, 0.8, 0.05], ">f4").tobytes(), "rank", *"abc").split() == [b"b", b"false", b"a", b"true"]
    assert java(bytes(12), "rank", *"abc") == b""
