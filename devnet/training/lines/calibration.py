"""Fit a word's confidence to validation words, for each way to read."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from devnet.base.console import progress
from devnet.data.source import Sample
from devnet.measure.lines.metrics import characters_of, words_right
from devnet.models.lite.metadata import with_details
from devnet.reading.lines.model import LineModel
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.language import NO_LANGUAGE, WordList
from devnet.reading.stages.line_reader import Options, confidence_setting
from devnet.reading.stages.settings import Weights, with_line_settings

_FEW_WORDS = 100
_PRIOR_WORDS = 3.0  # The weights that the model had count as about this many words.
_LISTED_SHARE = 2  # One word in so many is in the list that stands for a user's own.
_NEWTON_STEPS = 20
_RISING = slice(1, 4)  # The evidence of which more must never make a word less sure.


def ways_to_read(samples: Sequence[Sample]) -> list[tuple[Options, Sequence[Sample]]]:
    words = sorted({word for sample in samples for word in sample.label.split()})
    numbers = [sample for sample in samples if all(map(Spelling("digits").allows, sample.label))]
    return [
        (Options(), samples),
        (Options(language=NO_LANGUAGE), samples),
        (Options(words=WordList(words[::_LISTED_SHARE])), samples),
        (Options(only="digits"), numbers),
    ]


def calibrated(model: LineModel, samples: Sequence[Sample]) -> LineModel:
    """A way to read keeps its weights if too few words are read rightly in it to tell."""
    settings = {confidence_setting(options): _fitted(model, options, own) for options, own in ways_to_read(samples)}
    return with_settings(model, settings)


def with_settings(model: LineModel, settings: dict[str, Any]) -> LineModel:
    details = with_line_settings(model.details | {"settings": model.details.get("settings", {}) | settings})
    return LineModel(with_details(model.content, details), model.name)


def _fitted(model: LineModel, options: Options, samples: Sequence[Sample]) -> Weights:
    evidence = []
    right = []
    for sample in progress(samples, "calibrating"):
        words = [word for word in model.words(sample.pixels, options) if characters_of(word.text) and word.confidence]
        evidence += [word.evidence for word in words]
        right += words_right(sample.label, [word.text for word in words])
    earlier = getattr(model.recogniser.settings, confidence_setting(options))
    return earlier if sum(right) < _FEW_WORDS else logistic_regression(np.array(evidence), np.array(right), earlier)


def logistic_regression(inputs: np.ndarray, outcomes: np.ndarray, prior: Sequence[float]) -> Weights:
    """A weight that comes out with the wrong sign is set to 0, and the others are fitted again."""
    is_used = np.ones(len(prior), bool)
    while True:
        weights = np.zeros(len(prior))
        weights[is_used] = _by_newton(inputs[:, is_used], outcomes, np.array(prior)[is_used])
        if (weights[_RISING] >= 0).all():
            return tuple(np.round(weights, 3).tolist())
        is_used[_RISING] &= weights[_RISING] >= 0


def _by_newton(inputs: np.ndarray, outcomes: np.ndarray, prior: np.ndarray) -> np.ndarray:
    """With a pull towards the prior weights."""
    weights = np.zeros(len(prior))
    pull = _PRIOR_WORDS * np.eye(len(prior))
    for _ in range(_NEWTON_STEPS):
        shares = (1 + np.tanh(inputs @ weights / 2)) / 2
        slope = inputs.T @ (shares - outcomes) + pull @ (weights - prior)
        weights -= np.linalg.solve(inputs.T * (shares * (1 - shares)) @ inputs + pull, slope)
    return weights
