"""From a recipe and its lines to a calibrated network."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import softmax

from devnet.base.console import say
from devnet.base.framework import keras
from devnet.data.source import Sample
from devnet.lines.beam_search import BeamSearch
from devnet.lines.codec import Codec
from devnet.lines.confidence import calibrated
from devnet.lines.evaluation.metrics import character_error_rate, characters_of, words_right
from devnet.lines.network import LOGITS, line_network, logits_for, with_temperature
from devnet.lines.ngram import ALL_LANGUAGES
from devnet.lines.strips import Normaliser
from devnet.lines.training.corpus import LineCorpus
from devnet.lines.training.objective import Transcription
from devnet.lines.words import words_of
from devnet.runs.folder import Histories, open_trained
from devnet.runs.recipe import Recipe
from devnet.runs.weights import load_network
from devnet.training import cluster
from devnet.training.descent import Descent

_BLANK_BIAS = 4.0  # Most steps are blank. A network that knows so from the start learns to align sooner.
_CANNOT_READ = 0.8
_FEW_WORDS = 100


def fit(recipe: Recipe, corpus: LineCorpus, checkpoints: Path | None) -> tuple[keras.Model, Histories]:
    temperature = 1.0
    with cluster.strategy().scope():
        if recipe.start is None:
            network = line_network(len(corpus.labels), recipe.width or 1)
            kernel, bias = network.get_layer(LOGITS).get_weights()
            network.get_layer(LOGITS).set_weights([0.3 * kernel, bias + _BLANK_BIAS * (np.arange(len(bias)) == 0)])
        else:
            earlier, rescaling = load_network(open_trained(recipe.start)).layers
            network, temperature = _with_labels(earlier, len(corpus.labels)), 1 / rescaling.scale
        objective = Transcription(recipe, network, corpus)
        before = objective.validate()[1] if recipe.start else None
        history = Descent(recipe, objective, checkpoints and checkpoints / "line.npz").run()
    if before and cluster.is_chief():
        say(f"Before fine-tuning: {before}. After: validation CER {1 - history[-1]['validation_accuracy']:.2%}")
    network = cluster.detached(network)
    return with_temperature(network, fit_temperature(network, corpus.labels, corpus.validation) or temperature), {
        "line": history
    }


def _with_labels(network: keras.Model, count: int) -> keras.Model:
    """New labels come after the known ones."""
    last = network.get_layer(LOGITS)
    kernel, bias = last.get_weights()
    head = keras.layers.Conv2D(count, 1, name=LOGITS)
    renewed = keras.Model(network.inputs[0], head(last.input), name=network.name)
    added = (0, count - len(bias))
    head.set_weights([np.pad(kernel, [(0, 0)] * 3 + [added]), np.pad(bias, added, constant_values=np.median(bias))])
    return renewed


def fit_temperature(network: keras.Model, labels: Sequence[str], samples: Sequence[Sample]) -> float | None:
    """The temperature at which a word's confidence best tells whether it is right. None if the words are too few."""
    codec, search, normalise = Codec(labels), BeamSearch(labels, ALL_LANGUAGES), Normaliser()
    geometries = [normalise(sample.pixels) for sample in samples]
    logits = logits_for(network)([each.strip for each in geometries])
    if character_error_rate([sample.label for sample in samples], list(map(codec.greedy, logits))) > _CANNOT_READ:
        return None  # The search is very slow where every symbol is plausible.
    symbols = [search.decode(softmax(each, axis=1)) for each in logits]

    def outcomes(temperature: float) -> np.ndarray:
        rows: list[tuple[float, bool]] = []
        for sample, read, scores, found in zip(samples, symbols, logits, geometries, strict=True):
            words = words_of(read, softmax(scores / temperature, axis=1), codec, found)
            words = [calibrated(word, ALL_LANGUAGES) for word in words if characters_of(word.text)]
            right = words_right(sample.label, [word.text for word in words])
            rows += zip((word.confidence for word in words), right, strict=True)
        return np.array(rows).reshape(-1, 2)

    def squared_error(log_temperature: float) -> float:
        return float(np.mean(np.diff(outcomes(np.exp(log_temperature))) ** 2))

    if outcomes(1.0)[:, 1].sum() < _FEW_WORDS:
        return None
    return float(
        np.exp(minimize_scalar(squared_error, bounds=(-0.7, 0.7), method="bounded", options={"xatol": 0.03}).x)
    )
