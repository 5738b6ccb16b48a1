"""What users stored with release 2 still opens, whole. `tests/fixtures/make_release_2.py` made these files."""

import json
import shutil

import pytest
from support import LABELS, cli, holds, json_lines, printed, steps, unpacked_fixture

import devnet
from devnet.data.selection import select
from devnet.reading.language_files import language_content
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.language import Language, LanguageModel
from devnet.reading.stages.search import Search
from devnet.reading.stages.settings import LineSettings
from devnet.training.lines.pools import training_pool

TEXTS = ["मेरा नाम", "भारत", "आज", "घर", "नया दिन"]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return unpacked_fixture("release-2", tmp_path_factory.mktemp("release-2"))


def test_a_line_run_and_its_file_read_as_they_did(stored, tmp_path):
    then = json.loads((stored / "scores.json").read_bytes())
    exported = devnet.export(stored / "line", out=tmp_path / "again.tflite")
    for model in (stored / "line", stored / "line/model.tflite", exported.path):
        assert devnet.evaluate(model, stored / "lines.zip", bare=True).cer == pytest.approx(then["cer"], abs=0.05)
    assert then["cer"] < 0.25  # It was trained on four of the five lines.
    assert devnet.evaluate(stored / "line/model.tflite", stored / "lines.zip").cer < then["cer"] + 0.05
    assert len(devnet.Reader(stored / "line/model.tflite").read(stored / "page.png").lines) == 5


def test_a_line_run_is_fine_tuned_on_the_pads_pairs(stored, tmp_path):
    assert [each.label for each in select(stored / "collected", has_classes=False).samples("all")] == TEXTS
    settings = {"epochs": 1, "steps": 10, "batch_size": 2, "generated": 30}
    tuned = devnet.train("line", stored / "collected", start=stored / "line", out=tmp_path / "run", **settings)
    assert devnet.evaluate(tuned.folder, stored / "lines.zip").cer < 0.3


def test_an_unfinished_line_run_is_resumed(stored, capsys):
    resumed = devnet.train("line", out=stored / "unfinished", resume=True)
    assert "Resuming after epoch 1" in capsys.readouterr().err
    first, second = json.loads((resumed.folder / "history.json").read_text())["line"]
    assert second["loss"] < first["loss"]


def test_a_cache_with_its_prepared_strips_still_serves(stored, empty_cache):
    shutil.copytree(stored / "cache", empty_cache)
    source = select(stored / "lines.zip", has_classes=False).source
    pool = training_pool(source, source.is_validation([f"{n}.png" for n in range(5)], TEXTS), "line-1")
    assert set(pool.texts) <= set(TEXTS) and len(pool[0].pixels) == 40


def test_a_version_1_ngram_file_still_helps(stored):
    model, doubtful = LanguageModel(language_content(stored / "ngrams.npz")), steps({"म": 0.5, "भ": 0.5}, *"ारत")
    for name, text in (("hi", "भारत"), ("mr", "मारत"), ("all", "भारत"), ("sa", "भारत")):
        search = Search(LABELS, Language(model, name, None, LineSettings()), Spelling(), LineSettings())
        assert search.readings(doubtful, range(len(doubtful)), search.start)[0].text == text
    assert devnet.Reader(language_model=stored / "ngrams.npz").read(printed("नया घर")).text == "नया घर"


@pytest.mark.parametrize("name", ["page.json", "rows.json"])
def test_a_saved_result_loads_whole_and_becomes_another_format(stored, name, tmp_path):
    then = json.loads((stored / name).read_bytes())
    (now,) = json_lines(cli("read", stored / name, "--json"))
    assert then["characters"] and holds(now | {"path": then["path"]}, then)
    assert devnet.Document.load(stored / name).text == then["text"]
    assert cli("read", stored / name, "--out", tmp_path / "again.pdf").returncode == 0
