import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image
from support import ROOT, cli, need, written

from devnet.characters.framing import scale
from devnet.characters.model import CharacterModel
from devnet.pictures.decoding import decode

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
        else:
            assert file.read_bytes() == committed[name].read_bytes(), name


def test_a_run_gets_a_bundle_and_an_edited_class_is_kept(trained, tmp_path):
    assert cli("export", trained.export.path, "--android", tmp_path).returncode == 0
    assert (tmp_path / "assets/labels.txt").read_text(encoding="utf-8").split() == list("०४कगट")
    (tmp_path / "java/devnet/Pixels.java").write_text("mine")
    assert "Pixels.java exists with other content" in cli("export", "dhcd-nano", "--android", tmp_path).stderr
    assert (tmp_path / "java/devnet/Pixels.java").read_text() == "mine"


def test_java_gives_the_samples_their_expected_answers(java):
    model = CharacterModel.open(BUNDLE / "assets/model.tflite")
    for name, expected in json.loads((BUNDLE / "samples/expected.json").read_bytes()).items():
        output = model.graph.run(tensor(java, Image.open(BUNDLE / "samples" / name)))
        assert (model.labels[output.argmax()] if output.any() else None) == expected["text"]
        assert output.max() == pytest.approx(expected["confidence"], abs=0.02)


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
