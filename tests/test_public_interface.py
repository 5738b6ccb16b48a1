"""A program written against any release: every name, flag and JSON field that its docs list as public."""

import subprocess
import sys

import numpy as np
import pytest
import typer.main
from PIL import Image
from support import TINY, cli, json_lines, need, written

import devnet
from devnet.apps import litertjs
from devnet.cli import app

FLAGS = {
    "predict": "--model --top --only --json",
    "read": "--model --only --json --language --format --out --romanize --speak --words --language-model --stages "
    "--again --jobs",
    "edit": "--out --model --language --jobs --host --port --no-browser",
    "find": "--json",
    "form new": "--out",
    "form read": "--out --model --language --again --jobs",
    "train": "--data --epochs --batch-size --learning-rate --seed --augment --recipe --out --overwrite --resume --from "
    "--layers --hidden --zoning --kernel --features --trees --unlabelled --limit",
    "evaluate": "--data --split --only --bare --report --conditions --json",
    "export": "--quantize --input --out --android --web",
    "bench": "--device --data --report --budget --quantize --input --threads --delegate --benchmark-binary --samples "
    "--host --port --json --reader",
    "pad": "--collect --model --host --port",
    "models": "--json",
    "papers": "--out",
    "data list": "--json",
    "data prepare": "",
    "data show": "--out --each --features",
    "data slice": "--labels --out --per-row",
}
EVALUATION = (
    "model data split accuracy count errors no_ink left_out class_sizes interval top per_class confused "
    "true_accept_rate false_reject_rate false_accept_rate rejection calibration_error stages"
)
RECIPE = {
    "repeats": {}, "classes": "all", "balance": False, "clean": [], "conditions": 0, "validate_on": [],
    "normaliser": "light-1", "seed": 1, "optimizer": "adamw", "learning_rate": 0.01, "momentum": 0.9,
    "weight_decay": 0, "schedule": "constant", "loss": "softmax", "smoothing": 0, "augment": 0, "mixup": 0,
    "averaging": 0, "settling": 0, "teacher": None, "views": False, "hidden": None, "zoning": None, "kernel": None,
    "features": None, "trees": None,
}  # fmt: skip


def has(found, names):
    return set(names.split()) <= set(found if isinstance(found, dict) else dir(found))


@pytest.fixture
def picture(tmp_path):
    Image.fromarray(written("क", 1)).save(tmp_path / "letter.png")
    return tmp_path / "letter.png"


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_takes_its_flags(command):
    found = typer.main.get_command(app)
    for word in command.split():
        found = found.commands[word]
    assert has(dict.fromkeys(flag for parameter in found.params for flag in parameter.opts), FLAGS[command])


def test_the_python_names(letters, picture, tmp_path):
    recognizer = devnet.Recognizer(model=None)
    for image in (picture, str(picture), picture.read_bytes(), Image.open(picture), np.asarray(Image.open(picture))):
        prediction = recognizer.predict(image=image, top=2, only="letters")
        assert (prediction.text, prediction.unsure, len(prediction.candidates)) == ("क", False, 2)
    best = prediction.candidates[0]
    assert (best.text, best.name, best.iast, best.confidence) == ("क", "ka", "ka", prediction.confidence)
    assert "क" in recognizer.labels

    options = {"out": tmp_path / "run", "resume": False, "overwrite": False, "start": None}
    trained = devnet.train(model="cnn", data=[letters], **options, **TINY, **RECIPE)
    assert has(trained, "folder export test fell_back_on_synthetic") and has(trained.test, EVALUATION)
    assert has(devnet.evaluate(model=trained.folder, data=letters, split="test", only="digits", bare=True), EVALUATION)
    exported = devnet.export(run=trained.folder, quantize="float16", input="glyph", out=tmp_path / "m.tflite")
    assert has(exported, "path bytes agreement accuracy keras_accuracy note")
    with pytest.raises(devnet.DevnetError):
        recognizer.predict(tmp_path / "missing.png")


def test_the_json_fields(letters, picture):
    found, missing = json_lines(cli("predict", picture, "missing.png", "--model", "dhcd-nano-glyph", "--json"))
    assert has(found, "path text confidence unsure candidates") and has(missing, "path error")
    assert has(found["candidates"][0], "text name iast confidence")
    for options in ([], ["--model", "alphabet-base"]):
        (found,) = json_lines(cli("read", picture, *options, "--json"))
        assert has(found, "path text warnings characters") and found["text"] == "क"
        assert has(found["characters"][0], "text confidence unsure line box")
    (scored,) = json_lines(cli("evaluate", "dhcd-base", "--data", letters, "--json"))
    assert has(scored, EVALUATION) and has(scored["rejection"][0], "threshold rejected accuracy")
    kept = json_lines(cli("evaluate", "dhcd-nano", "--data", picture_folder(picture), "--conditions", "--json"))
    assert has(kept[0], "kind name count kept")
    (timed,) = json_lines(cli("bench", "dhcd-nano", "--data", letters, "--budget", "1s", "--json"))
    assert has(
        timed,
        "format model device bytes median_us p95_us load_ms threads delegate delegate_applied memory_mb data count "
        "accuracy accuracy_from best_in_budget",
    )
    assert has(json_lines(cli("models", "--json"))[0], "name paper summary released")
    assert has(json_lines(cli("data", "list", "--json"))[0], "name status summary terms")


def picture_folder(picture):
    (picture.parent / "set/क").mkdir(parents=True)
    for number in range(4):
        (picture.parent / f"set/क/{number}.png").write_bytes(picture.read_bytes())
    return picture.parent / "set"


def test_the_command_that_fetches_litertjs():
    need(litertjs.folder().exists(), "LiteRT.js")
    assert subprocess.run([sys.executable, "-m", "devnet.apps.litertjs"]).returncode == 0
