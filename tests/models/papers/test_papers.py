import zipfile

import numpy as np
import pytest
from sklearn.datasets import load_digits
from sklearn.ensemble import RandomForestClassifier
from sklearn.svm import SVC
from support import cli, json_lines

import devnet
from devnet.base.errors import UsageError
from devnet.models.papers.classifiers.hog_svm import as_layers
from devnet.models.papers.fitted_layers import Forest, VoteOrReject
from devnet.models.runs.registry import MODELS

QUICK = {
    "logreg": {"epochs": 10, "learning_rate": 0.02},
    "forest": {"trees": 15},
    "ann": {"epochs": 12},
    "cnn-classic": {"epochs": 10, "batch_size": 32},
    "pixel-mlp": {"epochs": 25, "hidden": "100-50", "learning_rate": 0.3},
    "gradient-mlp": {"epochs": 2, "augment": 0.5},
    "hog-mlp": {"epochs": 20},
    "hog-svm": {"kernel": "rbf"},
    "skeleton-mlp": {"epochs": 40},
    "stroke-mlp": {"epochs": 30},
    "rbf": {"features": "stroke", "hidden": "40"},
    "cascade": {"epochs": 15},
}


@pytest.mark.parametrize("model", [name for name, entry in MODELS.items() if entry.paper])
def test_each_method_learns_and_exports(model, letters, tmp_path):
    trained = devnet.train(model, letters, out=tmp_path / "run", **QUICK[model])
    assert trained.export.agreement >= 0.95
    assert trained.test.accuracy >= 0.6  # Chance is 0.2.
    stored = [file.name for file in trained.folder.iterdir()]
    stored += zipfile.ZipFile(trained.folder / "network.keras").namelist()
    assert {name.rsplit(".")[-1] for name in stored} <= {"json", "keras", "h5", "npz", "png", "tflite", "lock"}
    if model in ("forest", "hog-mlp"):  # A float classifier and an int8 one, each behind features.
        glyph = devnet.export(trained.folder, "int8", "glyph")
        assert devnet.evaluate(glyph.path, letters).accuracy == pytest.approx(trained.test.accuracy, abs=0.05)
    if model == "cascade":
        assert list(trained.test.stages) == ["shadow", "centroid", "view", "chain-code", "vote", "svm", "cascade"]
        assert trained.test.stages["cascade"] == pytest.approx(trained.test.accuracy, abs=0.021)


def digits(classes):
    table, labels = load_digits(n_class=classes, return_X_y=True)
    return (table * 15).astype(np.float32), labels


@pytest.mark.parametrize("classes", [2, 10])
def test_the_forest_layer_answers_as_scikit_learn_does(classes):
    table, labels = digits(classes)
    forest = RandomForestClassifier(9, random_state=0).fit(table[::2], labels[::2])
    votes = np.exp(Forest.of(forest)(table)) - 0.5
    np.testing.assert_allclose(votes / 9, forest.predict_proba(table), atol=1e-5)


@pytest.mark.parametrize("classes", [2, 10])
@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_the_svm_layers_answer_as_scikit_learn_does(classes, kernel):
    table, labels = digits(classes)
    svm = SVC(kernel=kernel, gamma=0.2).fit(table[::4] / 240, labels[::4])
    scores = as_layers(svm)(table / 240).numpy()
    votes = np.sort(scores.round())
    is_clear = votes[:, -1] > votes[:, -2]  # scikit-learn gives a tie to the first class, and we to the better margin.
    assert is_clear.mean() > 0.98
    assert np.array_equal(scores.argmax(axis=1)[is_clear], svm.predict(table / 240)[is_clear])


def test_only_a_close_vote_goes_to_the_svm():
    first, second = np.array([[9, -9], [9, -9]], np.float32), np.array([[9, -9], [-9, 9]], np.float32)
    svm = np.array([[-1, 1], [-1, 1]], np.float32)
    assert np.argmax(VoteOrReject.of(np.array([0.55, 0.45]), 0.2)([first, second, svm]), axis=1).tolist() == [0, 1]
    assert np.argmax(VoteOrReject.of(np.array([0.7, 0.3]), 0.2)([first, second, svm]), axis=1).tolist() == [0, 0]


def test_models_are_listed_with_their_papers_and_variants():
    listed = {line["name"]: line["paper"] for line in json_lines(cli("models", "--json"))}
    assert listed["hog-svm"] == "Kamble and Hegadi 2015" and set(MODELS) <= set(listed)
    assert "standard, global, local" in " ".join(cli("train", "--help").stdout.split())


def test_a_variant_of_another_model_is_refused(letters):
    with pytest.raises(UsageError, match="only of gradient-mlp"):
        devnet.train("ann", letters, zoning="local")
