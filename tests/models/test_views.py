import numpy as np
import pytest
from support import TINY, written

import devnet
from devnet.base.errors import UsageError
from devnet.base.framework import tf
from devnet.models.characters.normalising import normalise
from devnet.models.characters.views import over_views, views_of
from devnet.models.lite.joining import parse
from devnet.models.runs.folder import open_run
from devnet.models.runs.weights import load_network
from devnet.reading.characters.framing import frame
from devnet.reading.characters.model import CharacterModel
from devnet.training.planning import recipe_for


@pytest.fixture(scope="module")
def viewing(letters, tmp_path_factory):
    return devnet.train(
        "cnn", letters, out=tmp_path_factory.mktemp("views") / "run", views=True, normaliser="full-1", **TINY
    )


def test_views_turn_a_glyph_each_way_and_keep_its_ink():
    glyph = np.zeros((1, 32, 32, 1), np.float32)
    glyph[0, 3, 3:29] = 255
    views = views_of(tf.constant(glyph)).numpy()[..., 0]
    assert np.array_equal(views[0], glyph[0, ..., 0])
    assert views.sum(axis=(1, 2)) == pytest.approx([glyph.sum()] * 3, rel=1e-3)
    rows, columns = np.mgrid[:32, :32].reshape(2, -1)
    slopes = [np.polyfit(columns, rows, 1, w=np.sqrt(view.ravel()))[0] for view in views]
    assert slopes == pytest.approx([0, 0.1, -0.1], abs=0.005)


def test_the_image_file_averages_the_views_and_the_glyph_file_does_not(viewing, tmp_path):
    network = load_network(open_run(viewing.folder))
    pictures = np.stack([frame(written(text, 1), 96) for text in "कगटखघछ"])
    glyphs = tf.constant(normalise(pictures), tf.float32)
    expected = {"image": tf.nn.softmax(over_views(network)(glyphs)), "glyph": tf.nn.softmax(network(glyphs))}
    assert np.abs(expected["image"] - expected["glyph"]).max() > 0.02
    for kind, probabilities in expected.items():
        model = CharacterModel.open(devnet.export(viewing.folder, "float32", kind, tmp_path / "m.tflite").path)
        assert np.array([model.probabilities(each) for each in pictures]) == pytest.approx(probabilities, abs=0.005)
        # Behind a rule-based normaliser, a float file holds no int8 at all.
        assert np.int8 not in {tensor["dtype"] for tensor in model.graph.interpreter.get_tensor_details()}


def test_the_views_share_one_int8_network(viewing, trained):
    assert viewing.test.accuracy >= 0.9
    assert viewing.export.bytes < trained.export.bytes + 8000
    (graph,) = parse(viewing.export.path.read_bytes()).subgraphs
    assert [list(each.shape) for each in graph.tensors if each.name == b"logits"] == [[3, 5]]
    assert not CharacterModel.open(viewing.export.path).probabilities(np.full((96, 96), 200, np.uint8)).any()


def test_fine_tuning_keeps_the_views_and_papers_refuse_them(viewing, letters):
    assert recipe_for("cnn", {"start": str(viewing.folder), "data": [str(letters)]})[0].views
    with pytest.raises(UsageError, match="only of cnn"):
        recipe_for("logreg", {"views": True, "data": [str(letters)]})
