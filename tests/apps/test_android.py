import json
import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image
from support import ROOT, cli, need, written

from devnet.characters.framing import scale
from devnet.lite.model import LiteModel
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
    # The rest is copied from the committed bundle, so only the model can be out of date.
    assert (BUNDLE / "assets/model.tflite").read_bytes() == (ROOT / "export/alphabet-base.tflite").read_bytes()
    assert (BUNDLE / "assets/labels.txt").read_bytes() == (tmp_path / "assets/labels.txt").read_bytes()


def test_a_run_gets_a_bundle_and_an_edited_class_is_kept(trained, tmp_path):
    assert cli("export", trained.export.path, "--android", tmp_path).returncode == 0
    assert (tmp_path / "assets/labels.txt").read_text(encoding="utf-8").split() == list("०४कगट")
    (tmp_path / "java/devnet/Pixels.java").write_text("mine")
    assert "Pixels.java exists with other content" in cli("export", "dhcd-nano", "--android", tmp_path).stderr
    assert (tmp_path / "java/devnet/Pixels.java").read_text() == "mine"


@pytest.fixture(scope="module")
def app_classes(tmp_path_factory):
    """All of the bundle's Java, compiled against Android, with the stand-ins that let its readers run here."""
    jar, javac = need(os.environ.get("DEVNET_ANDROID_JAR"), "android.jar"), need(shutil.which("javac"), "a JDK")
    classes, ours = tmp_path_factory.mktemp("app"), ROOT / "tests/apps/java"
    for sources, path in (
        ([*BUNDLE.rglob("*.java"), *ours.glob("org/**/*.java")], jar),
        (ours.glob("off_device/**/*.java"), classes),
    ):
        subprocess.run(
            [javac, "--release", "8", "-encoding", "UTF-8", "-cp", path, "-d", classes, *sources], check=True
        )
    assert (classes / "devnet/demo/MainActivity.class").exists()
    return classes


@pytest.mark.parametrize("name", ["alphabet-base", "line-base"])
def test_java_reads_the_samples_from_hardware_bitmaps_as_python_does(app_classes, tmp_path, name):
    assert cli("export", name, "--android", tmp_path).returncode == 0
    graph = LiteModel.open(tmp_path / "assets/model.tflite").graph
    shapes = [",".join(map(str, each["shape"])) for each in (graph.input, graph.output)]
    expected = json.loads((tmp_path / "samples/expected.json").read_bytes())
    assert sum(bool(each["text"]) for each in expected.values()) == 4
    for sample, answer in expected.items():
        command = ["java", "-cp", app_classes, "ReadCheck", f"samples/{sample}", *shapes]
        with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as java:
            output = graph.run(np.frombuffer(java.stdout.read(graph.input["shape"].prod()), np.uint8))
            assert java.communicate(output.astype(">f4").tobytes())[0].decode() == (answer["text"] or "")
        assert output.max() == pytest.approx(answer.get("confidence", output.max()), abs=0.02)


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
