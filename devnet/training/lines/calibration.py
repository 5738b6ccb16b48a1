"""Fit a word's confidence to validation words: `python -m devnet.training.lines.calibration RELEASED SOURCE...`.

The command writes the result into a released model's record and file. An export of a run does the same by itself.
"""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace

import numpy as np

from devnet.base.files import write_bytes
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.selection import select
from devnet.data.source import Sample
from devnet.measure.lines.metrics import characters_of, words_right
from devnet.models.lite.metadata import with_details
from devnet.models.runs.folder import open_run
from devnet.reading.lines.model import LineModel
from devnet.reading.stages.settings import LineSettings

_FEW_WORDS = 100
_PRIOR_WORDS = 3.0  # The weights that the model had count as about this many words.


def fitted_confidence(model: LineModel, samples: Iterable[Sample]) -> tuple[float, ...]:
    """The model's own weights, if it reads too few words rightly to tell."""
    evidence, right = [], []
    for _, label, pixels in samples:
        words = [word for word in model.words(pixels) if characters_of(word.text) and word.confidence]
        evidence += [word.evidence for word in words]
        right += words_right(label, [word.text for word in words])
    earlier = model.recogniser.settings.confidence
    return earlier if sum(right) < _FEW_WORDS else logistic_regression(np.array(evidence), np.array(right), earlier)


def logistic_regression(inputs: np.ndarray, outcomes: np.ndarray, prior: Sequence[float]) -> tuple[float, ...]:
    """By Newton's method, with a pull towards the prior weights."""
    weights, pull = np.zeros(len(prior)), _PRIOR_WORDS * np.eye(len(prior))
    for _ in range(20):
        shares = (1 + np.tanh(inputs @ weights / 2)) / 2
        slope = inputs.T @ (shares - outcomes) + pull @ (weights - prior)
        weights -= np.linalg.solve(inputs.T * (shares * (1 - shares)) @ inputs + pull, slope)
    return tuple(np.round(weights, 3).tolist())


def with_confidence(model: LineModel, weights: tuple[float, ...]) -> LineModel:
    settings = asdict(replace(model.recogniser.settings, confidence=weights))
    return LineModel(with_details(model.content, model.details | {"settings": settings}), model.name)


def main(name: str, *sources: str) -> None:
    """A collection gives its validation part, and a path all that it holds."""
    run, selections = open_run(name), [select(each, has_classes=False) for each in sources]
    settings = asdict(LineSettings()) | run.record.settings
    model = LineModel.open(name)
    model = LineModel(with_details(model.content, model.details | {"settings": settings}), name)
    samples = (
        each
        for found in selections
        for each in found.samples("validation" if found.source.name in COLLECTIONS else "all")
    )
    weights = fitted_confidence(model, samples)
    write_bytes(run.model, with_confidence(model, weights).content)
    replace(run.record, settings=run.record.settings | {"confidence": weights}).save(run.model.with_suffix(".json"))
    print(weights)


if __name__ == "__main__":
    main(*sys.argv[1:])
