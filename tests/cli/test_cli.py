import re
import shutil
import subprocess
import sys

import pytest
from PIL import Image
from support import cli, json_lines

import devnet


@pytest.fixture
def picture(letters):
    return letters / "train/क/0.png"


def test_predict_prints_text_name_and_confidence(trained, picture):
    result = cli("predict", picture, "--model", trained.folder)
    assert re.fullmatch(r"क  ka  [01]\.\d\d\n", result.stdout)
    assert result.stderr == ""


def test_one_bad_file_does_not_stop_the_rest(trained, picture, tmp_path):
    (tmp_path / "a empty.png").touch()
    (tmp_path / "b cut.png").write_bytes(picture.read_bytes()[:90])
    shutil.copy(picture, tmp_path / "c क")
    Image.new("L", (40, 40), 255).save(tmp_path / "d blank.png")
    (tmp_path / "notes.txt").write_text("not a picture, and not an error")
    result = cli("predict", tmp_path, tmp_path / "gone.png", "--model", trained.folder, "--json", "--top", 2)
    empty, cut, good, blank, gone = json_lines(result)
    assert result.returncode == 1
    assert "empty" in empty["error"] and "b cut.png" in cut["error"] and "No such file" in gone["error"]
    assert (good["text"], len(good["candidates"]), blank["text"]) == ("क", 2, None)


def test_a_long_batch_answers_in_order_as_single_calls_do(trained, letters, tmp_path):
    (tmp_path / "empty").mkdir()
    files = sorted(letters.rglob("*.png"))[::2]
    paths = [*files[:20], tmp_path / "missing.png", tmp_path / "empty", *files[20:]]
    result = cli("predict", *paths, "--model", trained.folder, "--json")
    lines, recognizer = json_lines(result), devnet.Recognizer(trained.folder)
    assert result.returncode == 1 and len(files) > 40
    assert [line["path"] for line in lines] == [str(path) for path in paths]
    assert ["error" in line for line in lines] == [path not in files for path in paths]
    answers = [(line["text"], line["confidence"]) for line in lines if "error" not in line]
    assert answers == [(each.text, each.confidence) for each in map(recognizer.predict, files)]


def test_only_limits_the_answers(trained, picture):
    (line,) = json_lines(cli("predict", picture, "--model", trained.folder, "--only", "digits", "--top", 9, "--json"))
    assert {each["text"] for each in line["candidates"]} == {"०", "४"}


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_pipe_gets_utf8_whatever_the_systems_code_page(trained, picture, encoding):
    arguments = ("predict", picture, "--model", trained.folder)
    assert cli(*arguments, PYTHONIOENCODING=encoding).stdout.startswith("क  ka")
    assert json_lines(cli(*arguments, "--json", PYTHONIOENCODING=encoding))[0]["text"] == "क"


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("train cnnn", 2, "Did you mean 'cnn'"),
        ("train cnn --data dhdc", 2, "Did you mean 'dhcd'"),
        ("train cnn --data dhcd:digit", 2, "Did you mean 'digits'"),
        ("train cnn --data no/such", 1, "no/such: no such file"),
        ("train cnn --layers p16k5s2 --out {run} --overwrite", 2, "p is for a first layer with an even kernel"),
        ("train cnn --layers 16-p16k4s2 --out {run} --overwrite", 2, "p is for a first layer"),
        ("train cnn --layers 16-zz --out {run} --overwrite", 2, "--layers has 'zz'"),
        ("train cnn --epochs 0", 2, "--epochs must be at least 1"),
        ("train cnn --data synthetic --out {file}/run", 1, "cannot write"),
        ("train cnn --resume --out nowhere", 1, "no run to resume"),
        ("predict x.png --model {file}", 1, "not a .tflite"),
        ("predict x.png --model gone.tflite", 1, "gone.tflite: no such file"),
        ("export {run} --quantize int4", 2, "Did you mean 'int8'"),
        ("export {run} --out {file}/m.tflite", 1, "cannot write"),
        ("export {file}", 1, "is not a run"),
        ("evaluate {run} --data {file}", 1, "one picture"),
        ("bench", 2, "Missing argument"),
    ],
)
def test_a_mistake_gets_one_clear_message(trained, picture, arguments, code, message):
    result = cli(*(word.format(file=picture, run=trained.folder) for word in arguments.split()))
    assert (result.returncode, result.stdout) == (code, "")
    assert message in result.stderr


def test_a_file_cut_short_is_named(trained, picture, tmp_path):
    (tmp_path / "cut.tflite").write_bytes(trained.export.path.read_bytes()[:5000])
    assert "cut.tflite has no labels inside" in cli("predict", picture, "--model", tmp_path / "cut.tflite").stderr


@pytest.mark.parametrize(
    ("arguments", "unwanted"), [("--help", "numpy"), ("predict {file} --model {run}", "tensorflow")]
)
def test_quick_commands_import_nothing_heavy(trained, picture, arguments, unwanted):
    words = [word.format(file=picture, run=trained.folder) for word in arguments.split()]
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "devnet", *words], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert result.returncode == 0 and "typer" in imported
    assert not imported & {unwanted, "keras"}
