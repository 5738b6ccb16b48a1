"""Convert a character run, and compare the file with the Keras model."""

import numpy as np
from scipy.special import softmax

from devnet.base.errors import DevnetError
from devnet.models.characters.classifier import parts_of
from devnet.models.characters.normalising import normalise
from devnet.models.characters.pieces import pieces_for
from devnet.models.characters.views import over_views
from devnet.models.layers.batching import compiled, in_batches
from devnet.models.lite.metadata import Wording, finished_file
from devnet.models.runs.folder import SAMPLE, Run
from devnet.models.runs.registry import MODELS
from devnet.models.runs.weights import load_network
from devnet.reading.characters.framing import frame
from devnet.reading.characters.model import CharacterModel
from devnet.reading.characters.sizes import NORMALISERS
from devnet.training.characters.generated import SyntheticSamples
from devnet.training.characters.saved_sample import SavedSample
from devnet.training.task import Verified

_LEAST_AGREEMENT = 0.99
_NEAR_TIE = 0.1
_WORDING = {
    "image": Wording(
        "Reads one handwritten character.",
        "A grey picture of one character, either polarity, uncropped, stretched to this size.",
        "One for each label. All zero for no ink. They may sum to less than 1 for what is not one character.",
    ),
    "glyph": Wording(
        "Reads one handwritten character.",
        "A normalised glyph: light on dark, stretched to 28 pixels, with a margin of 2.",
        "One for each label.",
    ),
}


def convert(run: Run, quantize: str, kind: str) -> Verified:
    network = load_network(run)
    sample, verified_on = _sample_for(run)
    glyphs = normalise(sample.pictures, run.recipe.normaliser)
    has_ink = glyphs.any(axis=(1, 2, 3))
    if not has_ink.any():
        raise DevnetError(f"{run.name} cannot be exported: no picture to verify it on has any ink")
    has_views = kind == "image" and bool(run.recipe.views)  # A `glyph` file is the network alone.
    logits = compiled(over_views(network) if has_views else network)(in_batches(glyphs[has_ink], 64))
    shares = softmax(logits, axis=1)[:, : len(run.labels)]

    def attempt(in_float: bool) -> tuple[bytes, np.ndarray, float]:
        settings = kind, quantize, in_float, sample.calibration, has_views, len(run.labels)
        pieces = pieces_for(network, run.recipe.normaliser, *settings)
        model = CharacterModel(finished_file(pieces, run, kind, quantize, _WORDING[kind]), run.name)
        answers = np.array([model.probabilities(picture).argmax() for picture in sample.pictures[has_ink]])
        return model.content, answers, float(np.mean(answers == shares.argmax(axis=1)))

    entry = MODELS[run.recipe.model]
    float_because = entry.float_because
    content, answers, agreement = attempt(in_float=bool(float_because))
    # A paper's method is exported to be compared, so it must stay the same model. Our own must stay integer.
    if agreement < _LEAST_AGREEMENT and quantize != "float32" and entry.paper and not float_because:
        float_because = f"in {quantize} it gave the same answer on only {agreement:.1%}"
        content, answers, agreement = attempt(in_float=True)
    fault = None
    changed = _changed_answers(shares, answers)
    if changed > max(1, (1 - _LEAST_AGREEMENT) * len(answers)):
        fault = f"it disagrees with the Keras model on {changed} of {len(answers)} pictures"
    classes = sample.classes[has_ink]
    accuracies = float(np.mean(shares.argmax(axis=1) == classes)), float(np.mean(answers == classes))
    note = _note(quantize, float_because, has_features=parts_of(network).features is not None)
    return Verified(content, len(answers), verified_on, agreement, *accuracies, note, fault)


def _changed_answers(shares: np.ndarray, answers: np.ndarray) -> int:
    """Near ties are not counted, as rounding may settle them either way."""
    lost = shares.max(axis=1) - shares[np.arange(len(answers)), answers]
    return int(np.sum(~(lost <= _NEAR_TIE)))


def _note(quantize: str, float_because: str | None, has_features: bool) -> str | None:
    if quantize != "float32" and float_because:
        return f"The classifier stays in float32: {float_because}."
    return "The features stay in float32." if quantize != "float32" and has_features else None


def _sample_for(run: Run) -> tuple[SavedSample, str]:
    if run.folder:
        sample = SavedSample.load(run.folder / SAMPLE)
        return sample, "validation" if sample.is_held_out else "training"
    # A released model comes without pictures from its collections.
    normaliser = run.recipe.normaliser
    written = list(SyntheticSamples(run.labels, 20).read("train", []))
    pictures = np.stack([frame(sample.pixels, NORMALISERS[normaliser].size) for sample in written])
    classes = np.array([run.labels.index(sample.label) for sample in written])
    return SavedSample(pictures[::2], classes[::2], normalise(pictures[1::2], normaliser), True), "synthetic"
