"""What users stored with release 1 still opens, whole. `tests/fixtures/make_release_1.py` made these runs."""

import json
import shutil

import pytest
from support import cli, json_lines, unpacked_fixture

import devnet
from devnet.data.selection import select
from devnet.models.runs.folder import open_run
from devnet.training.characters import glyphs
from devnet.training.planning import recipe_for

FINISHED = ["cnn", "forest", "hog-svm", "cascade", "gradient-mlp", "skeleton-mlp", "rbf"]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return unpacked_fixture("release-1", tmp_path_factory.mktemp("release-1"))


@pytest.mark.parametrize("name", FINISHED)
def test_a_run_scores_as_it_did_and_exports_the_same_model(stored, name, tmp_path):
    then = json.loads((stored / "scores.json").read_text())[name]
    exported = devnet.export(stored / name, out=tmp_path / "again.tflite")
    for model in (stored / name, exported.path):
        now = json.loads(json.dumps(devnet.evaluate(model, stored / "letters.zip").as_json()))
        assert set(then) <= set(now)
        assert (now["count"], now["confused"]) == (then["count"], then["confused"])
        assert now["calibration_error"] == pytest.approx(then["calibration_error"], abs=0.01)
    assert devnet.evaluate(stored / name, stored / "letters.zip").stages == pytest.approx(then["stages"])


@pytest.mark.parametrize("name", FINISHED)
def test_a_stored_recipe_is_replayed_without_todays_defaults(stored, name):
    replayed, _ = recipe_for(name, {"recipe": stored / name / "run.json"})
    assert replayed == open_run(stored / name).recipe
    assert (replayed.refit, replayed.resolution) == (False, None)


def test_a_saved_layer_is_found_by_a_new_process(stored, tmp_path):
    result = cli("export", stored / "rbf", "--quantize", "float32", "--out", tmp_path / "m.tflite")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("name", ["cnn", "gradient-mlp"])
def test_a_run_is_fine_tuned(stored, letters, name, tmp_path):
    tuned = devnet.train(name, letters, start=stored / name, out=tmp_path / "run", epochs=2, learning_rate=0.01)
    assert devnet.Recognizer(tuned.folder).labels == tuple("०१४कगट")
    assert tuned.test.accuracy > 0.4


def test_an_unfinished_run_is_resumed(stored, capsys):
    resumed = devnet.train("cnn", out=stored / "unfinished", resume=True)
    assert "Resuming after epoch" in capsys.readouterr().err
    assert len(json.loads((resumed.folder / "history.json").read_text())["cnn"]) == 12
    assert devnet.evaluate(resumed.folder, stored / "letters.zip").accuracy > 0.9


def test_prepared_glyphs_are_used_as_they_are(stored, empty_cache):
    shutil.copytree(stored / "cache", empty_cache)
    prepared = glyphs.glyphs_of(select(stored / "letters.zip").source, "train", "full-1")
    assert len(prepared.labels) == 36
    assert len(list((empty_cache / "glyphs").glob("v1-*"))) == 1


def test_saved_benchmark_results_are_merged(stored):
    then = json.loads((stored / "bench.jsonl").read_text())
    (now,) = json_lines(cli("bench", stored / "bench.jsonl", "--json"))
    assert now | then == now
