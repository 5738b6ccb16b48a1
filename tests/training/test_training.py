import json
import shutil

import numpy as np
import pytest
from PIL import Image
from support import TINY, cli, write_folder

import devnet
from devnet.base.errors import DevnetError, UsageError
from devnet.base.framework import keras, tf
from devnet.data.synthetic.character_builder import DevnetSynthetic
from devnet.models.runs.folder import open_run
from devnet.models.runs.recipe import Recipe
from devnet.training.characters.calibration import fit_temperature
from devnet.training.characters.corpus import CharacterCorpus
from devnet.training.characters.examples import Examples, Part
from devnet.training.characters.objective import Classification
from devnet.training.characters.pipeline import Pipeline
from devnet.training.loop.descent import Descent
from devnet.training.planning import recipe_for


def test_a_run_holds_everything_and_has_learned(trained):
    record = json.loads((trained.folder / "run.json").read_text(encoding="utf-8"))
    assert (record["format"], record["labels"], record["finished"]) == (1, list("०४कगट"), True)
    assert record["data"][0]["examples"] == 180
    assert len(json.loads((trained.folder / "history.json").read_text())["cnn"]) == TINY["epochs"]
    assert Image.open(trained.folder / "curves.png").width > 500
    assert trained.export.path == trained.folder / "model.tflite"
    assert trained.test.count == 50
    assert trained.test.accuracy >= 0.9


def test_the_same_seed_gives_the_same_file_and_another_seed_another(trained, letters, tmp_path):
    options = ["--data", letters, "--layers", TINY["layers"], "--epochs", TINY["epochs"], "--batch-size", 64]
    result = cli("train", "cnn", *options, "--out", tmp_path / "same")
    assert [line.split()[0] for line in result.stdout.splitlines()][1:] == ["accuracy", "size", "latency", "model"]
    assert all(
        line.startswith((str(letters), "  ", "Device: the processor", "Training", "epoch"))
        for line in result.stderr.splitlines()
    ), result.stderr
    assert (tmp_path / "same/model.tflite").read_bytes() == trained.export.path.read_bytes()
    other = devnet.train("cnn", letters, out=tmp_path / "same", seed=1, overwrite=True, **TINY)
    assert other.export.path.read_bytes() != trained.export.path.read_bytes()


def test_a_recipe_file_beats_the_defaults_of_fine_tuning_and_a_flag_beats_both(trained, letters, tmp_path):
    def tuning(**settings):
        recipe, _ = recipe_for("cnn", {"start": str(trained.folder), "data": [str(letters)], **settings})
        return recipe.epochs, recipe.refit, recipe.optimizer, recipe.layers

    path = tmp_path / "recipe.json"
    path.write_text('{"epochs": 4, "refit": true}')
    assert tuning() == tuning(recipe=trained.folder / "run.json") == (10, False, "adamw", TINY["layers"])
    assert tuning(recipe=path) == (4, True, "adamw", TINY["layers"])
    assert tuning(recipe=path, epochs=2)[0] == 2


@pytest.mark.parametrize("content", ["[]", '{"recipe": 3}'])
def test_a_file_without_settings_is_no_recipe(content, tmp_path):
    (tmp_path / "odd.json").write_text(content)
    with pytest.raises(DevnetError, match=r"odd\.json is not a recipe"):
        recipe_for("cnn", {"recipe": tmp_path / "odd.json"})


def test_nothing_is_overwritten_unasked(trained, letters, tmp_path):
    with pytest.raises(DevnetError, match="already holds a run"):
        devnet.train("cnn", letters, out=trained.folder)
    (tmp_path / "thesis.txt").write_text("years of work")
    with pytest.raises(DevnetError, match="is not a run"):
        devnet.train("cnn", letters, out=tmp_path, overwrite=True)


def test_without_dhcd_the_default_is_synthetic_and_says_so(empty_cache, tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("DEVNET_DATA_DIR", raising=False)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(DevnetSynthetic, "PER_CHARACTER", {"train": 8, "test": 2})
    with pytest.raises(DevnetError, match="Get it from"):
        devnet.train("cnn", "dhcd")
    result = devnet.train("cnn", **TINY)
    assert "trains on SYNTHETIC" in capsys.readouterr().err
    assert result.fell_back_on_synthetic
    assert (result.test.data, result.test.count, result.folder.as_posix()) == ("synthetic", 120, "runs/cnn-1")


def test_test_only_collections_take_no_part_in_training(letters):
    with pytest.raises(UsageError, match="testing only"):
        devnet.train("cnn", "nhcd")
    with pytest.raises(UsageError, match="testing only"):
        devnet.train("cnn", letters, validate_on=["nhcd"])


def test_a_run_from_a_later_devnet_is_refused(trained, tmp_path):
    shutil.copytree(trained.folder, tmp_path / "run")
    (tmp_path / "run/run.json").write_text('{"format": 99}')
    with pytest.raises(DevnetError, match=r"format 99.*upgrade"):
        devnet.Recognizer(tmp_path / "run")


def test_wrong_labels_are_left_out(letters, tmp_path, capsys):
    doubtful = write_folder(tmp_path / "doubtful", "०४", each=3, seed=3)
    (doubtful / "०").rename(doubtful / "क")
    sources = [str(letters), str(doubtful)]
    options = {"conditions": 0.3, "settling": 1, "balance": True}
    result = devnet.train(
        "cnn",
        sources,
        out=tmp_path / "run",
        clean=sources[1:],
        repeats={sources[1]: 0.1},
        **options,
        **TINY | {"epochs": 6},
    )
    assert result.test.accuracy >= 0.9
    assert "implausible labels left out" in capsys.readouterr().err
    assert list(open_run(result.folder).history) == ["cnn", "cnn-settling"]


def test_letters_cut_from_words_join_the_data_for_the_classes_that_it_has(letters):
    plain, more = (CharacterCorpus(Recipe("cnn", data=[str(letters)], generated=count)) for count in (None, 24))
    assert more.labels == plain.labels and len(more.validation) == len(plain.validation)
    assert sorted(set(more.train.classes[len(plain.train) :])) == list(range(len(plain.labels)))
    assert len(more.train) == len(plain.train) + 24


def objective_for(network, **settings):
    rows = np.arange(2)
    pipeline = Pipeline(Examples([Part(None, rows, rows)]), None, 1, 2, 0)
    return Classification(Recipe("cnn", **settings), network, pipeline, ([], []), True)


def test_mixup_and_a_teacher_change_the_targets():
    # The network passes its input on, so each example starts with a sure and right answer.
    network = keras.Sequential([keras.Input((2,)), keras.layers.Identity()])
    batch = (tf.eye(2) * 20, tf.range(2), tf.range(2), tf.constant([0, 1], tf.int64))
    taught = objective_for(network)
    taught.teacher = lambda inputs: -inputs
    plain, mixed, taught = (
        float(each.loss(batch, tf.ones(2))[0])
        for each in (objective_for(network), objective_for(network, mixup=1), taught)
    )
    assert plain < 1e-6 and mixed > 0.3
    assert taught == pytest.approx(0.6 * 20)


def test_a_sure_teacher_gives_sure_targets(trained, letters, tmp_path):
    student = devnet.train("cnn", letters, out=tmp_path / "student", teacher=str(trained.folder), **TINY)
    taught, alone = (
        json.loads((run.folder / "history.json").read_text())["cnn"][-1]["loss"] for run in (student, trained)
    )
    # The loss cannot fall below the targets' entropy, so vague targets would keep it high.
    assert taught == pytest.approx(alone, abs=0.2)
    assert taught != alone


def test_averaging_gives_the_mean_of_the_last_epochs_weights(tmp_path):
    class Climbing:
        """A loss that raises one weight by 1 in each epoch."""

        network = keras.Sequential([keras.Input((1,)), keras.layers.Dense(1, None, False, "zeros")])
        steps = steps_a_call = 1

        def dataset(self, epochs, context):
            return tf.data.Dataset.from_tensors(tf.ones((1, 1))).repeat()

        def start_epoch(self, epoch):
            return tf.zeros(())

        def loss(self, batch, epoch_value):
            return -tf.reduce_sum(self.network(batch)), epoch_value

        def validate(self):
            return {}, ""

    recipe = Recipe("cnn", epochs=6, optimizer="sgd", learning_rate=1, momentum=0, averaging=0.5)
    Descent(recipe, Climbing(), tmp_path / "checkpoint.npz").run()
    assert Climbing.network.get_weights()[0].item() == pytest.approx((4 + 5 + 6) / 3)


def test_an_epoch_shows_each_example_as_often_as_its_weight():
    rows = np.arange(10)
    examples = Examples([Part(None, rows, rows * 0, 3), Part(None, rows, rows * 0 + 1, 1)])
    assert np.bincount(examples.epoch_order(40, [0])).tolist() == [3] * 10 + [1] * 10
    examples.balance()
    assert examples.weights.tolist() == [3] * 10 + [2] * 10


def test_calibration_finds_the_temperature_that_was_applied():
    random = np.random.default_rng(0)
    logits = random.normal(0, 3, (5000, 6))
    classes = (logits + random.gumbel(size=logits.shape)).argmax(axis=1)
    assert fit_temperature(logits * 2.5, classes) == pytest.approx(2.5, rel=0.06)


@pytest.mark.parametrize(("holdout", "count"), [(None, 3), (0.5, 15), (0.0, 0)])
def test_a_recipe_sets_how_much_is_held_out(tmp_path, holdout, count):
    data = write_folder(tmp_path / "data", "कखग", each=10)
    corpus = CharacterCorpus(recipe_for("cnn", {"data": [str(data)], "holdout": holdout})[0])
    assert (len(corpus.validation), len(corpus.train)) == (count, 30 - count)
