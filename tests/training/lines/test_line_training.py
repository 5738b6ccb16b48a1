import json

import pytest
from support import cli, json_lines, printed, printed_page, save, train_on_two_workers, write_lines

import devnet
from devnet.base.errors import UsageError
from devnet.training.loop.checkpoint import Checkpoint

TINY_LINE = {"width": 3, "epochs": 2, "steps": 12, "batch_size": 4, "generated": 40}


@pytest.fixture(scope="module")
def lines(tmp_path_factory):
    return write_lines(tmp_path_factory.mktemp("lines"), ["मेरा नाम", "भारत", "आज", "घर", "नया दिन"] * 2)


def test_from_scratch_the_loss_falls_and_an_interruption_changes_nothing(lines, tmp_path, monkeypatch):
    whole = devnet.train("line", lines, out=tmp_path / "whole", **TINY_LINE)
    first, second = json.loads((whole.folder / "history.json").read_text())["line"]
    assert second["loss"] < first["loss"]
    assert json.loads((whole.folder / "run.json").read_bytes())["task"] == "lines"

    def save_and_stop(checkpoint, really_save=Checkpoint.save):
        really_save(checkpoint)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Checkpoint, "save", save_and_stop)
        devnet.train("line", lines, out=tmp_path / "broken", **TINY_LINE)
    resumed = devnet.train("line", out=tmp_path / "broken", resume=True)
    assert resumed.export.path.read_bytes() == whole.export.path.read_bytes()


def test_fine_tuning_learns_a_new_symbol_and_keeps_the_old(tmp_path, capsys):
    words = ["घर", "नाम", "आज", "दिन", "भारत", "पानी"]
    data = write_lines(tmp_path / "data", [f"{first} & {second}" for first in words for second in words[:3]])
    settings = {"epochs": 1, "steps": 120, "batch_size": 2, "generated": 150, "learning_rate": 0.004}
    tuned = devnet.train("line", data, start="line-base", out=tmp_path / "run", **settings)
    assert "New symbols: &" in capsys.readouterr().err
    assert devnet.Reader(tuned.folder).read(printed("कमल & सूरज")).text == "कमल & सूरज"


def test_two_workers_train_one_run_from_generated_lines_alone(tmp_path):
    (tmp_path / "tiny.json").write_text(json.dumps(TINY_LINE | {"steps": 2}))
    train_on_two_workers(tmp_path, "line", "--recipe", tmp_path / "tiny.json")
    assert [each.parent.name for each in tmp_path.glob("*/model.tflite")] == ["run0"]


def test_the_released_weights_are_those_of_the_file(tmp_path):
    exported = devnet.export("text-base", "float32", out=tmp_path / "m.tflite")
    assert exported.agreement > 0.9 and exported.accuracy > 0.75
    assert devnet.Reader(exported.path).read(printed("आज का दिन")).text == "आज का दिन"


def test_each_task_refuses_what_is_the_others(lines):
    with pytest.raises(UsageError, match="devnet train line"):
        devnet.train("cnn", "synthetic-lines")
    with pytest.raises(UsageError, match="mixup is a setting of character models"):
        devnet.train("line", lines, mixup=0.2)
    with pytest.raises(devnet.DevnetError, match="use `devnet read`"):
        devnet.Recognizer("line-base")


def test_lines_are_prepared_shown_and_timed(lines, tmp_path):
    assert "10 lines with" in cli("data", "prepare", lines).stdout
    assert cli("data", "show", lines, "--out", tmp_path / "sheet.png").returncode == 0
    (timed,) = json_lines(cli("bench", "line-base", "--data", lines, "--report", tmp_path / "chart.svg", "--json"))
    assert timed["cer"] == pytest.approx(1 - timed["accuracy"]) and timed["cer"] < 0.1
    assert "Character error rate on" in (tmp_path / "chart.svg").read_text(encoding="utf-8")


def test_a_hand_is_learned_from_pages_with_no_transcript(tmp_path, capsys):
    save(printed_page("मेरा नाम", "नया घर", "आज का दिन", "भारत देश", "कमल"), tmp_path / "scans/page.png")
    settings = {"epochs": 1, "steps": 5, "batch_size": 2, "generated": 30}
    tuned = devnet.train("line", start="line-base", unlabelled=[tmp_path / "scans"], out=tmp_path / "run", **settings)
    assert "4 lines are model-labelled" in capsys.readouterr().err
    assert devnet.Reader(tuned.folder).read(printed("सूरज")).text == "सूरज"
