"""Run a `.tflite` over labelled pictures, by the same path that `predict` takes."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from devnet.alphabet import in_group
from devnet.console import progress
from devnet.data.selection import select
from devnet.data.source import Sample
from devnet.errors import DevnetError
from devnet.evaluation.metrics import NO_INK, Answer, Evaluation, Misread, summarise
from devnet.models.registry import MODELS
from devnet.pictures.framing import frame, scale
from devnet.runs import open_trained
from devnet.runtime.model import LiteModel

_MISREAD_KEPT = 120


def evaluate(
    model: str | os.PathLike[str],
    data: str | os.PathLike[str],
    split: str | None = None,
    *,
    only: str | None = None,
    bare: bool = False,
) -> Evaluation:
    """Score a run, a `.tflite` or a released model.

    >>> devnet.evaluate("runs/cnn-1", data="dhcd").accuracy

    `split` is "test" where the data has one, and otherwise "all". `only` limits the answers to "digits" or "letters".
    `bare` only scales each picture, as the simplest app would.
    """
    lite, selection = LiteModel.open(model), select(data)
    split = split or selection.default_split
    samples = progress(selection.samples(split), f"scoring {selection.name}", unit=" pictures")
    scored = score(lite, samples, selection.name, split, only, bare)
    if MODELS.get(lite.details["model"], MODELS["cnn"]).has_stages and Path(model).is_dir():
        from devnet.evaluation.stages import stage_accuracies

        return replace(scored, stages=stage_accuracies(open_trained(model), selection.samples(split)))
    return scored


def score(
    model: LiteModel, samples: Iterable[Sample], data: str, split: str, only: str | None = None, bare: bool = False
) -> Evaluation:
    numbers = {label: number for number, label in enumerate(model.labels) if in_group(label, only)}
    labels, allowed = list(numbers), list(numbers.values())
    answers: list[Answer] = []
    misread: list[Misread] = []
    left_out: Counter[str] = Counter()
    for sample in samples:
        if sample.label not in numbers:
            left_out[sample.label] += 1
            continue
        picture = (scale if bare else frame)(sample.pixels, model.size)
        probabilities = model.probabilities(picture)
        if probabilities.any():
            ranked = np.argsort(-probabilities[allowed], kind="stable").tolist()
            best = labels[ranked[0]]
            rank = ranked.index(labels.index(sample.label))
            answer = Answer(sample.label, best, float(probabilities[numbers[best]]), rank)
        else:
            answer = Answer(sample.label, NO_INK, 0.0, np.inf)
        answers.append(answer)
        if answer.rank and len(misread) < _MISREAD_KEPT:
            misread.append(Misread(sample.name, sample.label, answer.answer, answer.confidence, picture))
    if not answers:
        theirs = f" Its classes are {' '.join(list(left_out)[:12])}." if left_out else ""
        raise DevnetError(f"the {split} split of {data} has no picture of a class that {model.name} knows.{theirs}")
    return replace(summarise(model.name, data, split, answers, dict(left_out)), misread=misread)
