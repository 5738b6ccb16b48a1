"""Run a `.tflite` over labelled pictures, by the same path that `predict` takes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.script.alphabet import in_group
from devnet.data.source import Sample
from devnet.measure.characters.metrics import NO_INK, Answer, Evaluation, Misread, summarise
from devnet.models.runs.folder import open_trained
from devnet.models.runs.registry import MODELS
from devnet.reading.characters.framing import frame, scale
from devnet.reading.characters.model import CharacterModel, ranking

_MISREAD_KEPT = 120


def score(
    model: CharacterModel, samples: Iterable[Sample], data: str, split: str, only: str | None = None, bare: bool = False
) -> Evaluation:
    numbers = {label: number for number, label in enumerate(model.labels) if in_group(label, only)}
    allowed = set(numbers.values())
    entry = MODELS.get(model.details["model"])
    stages = {}
    if entry and entry.has_stages and Path(model.name).is_dir():
        from devnet.models.papers.classifiers.cascade import stage_accuracies

        samples = list(samples)
        stages = stage_accuracies(open_trained(model.name), samples)
    answers: list[Answer] = []
    misread: list[Misread] = []
    left_out: Counter[str] = Counter()
    for sample in samples:
        if sample.label not in numbers:
            left_out[sample.label] += 1
            continue
        picture = (scale if bare else frame)(sample.pixels, model.size)
        probabilities = model.probabilities(picture)
        if ranked := [model.labels[number] for number in ranking(probabilities) if number in allowed]:
            confidence = float(probabilities[numbers[ranked[0]]])
            answer = Answer(sample.label, ranked[0], confidence, ranked.index(sample.label))
        else:
            answer = Answer(sample.label, NO_INK, 0.0, np.inf)
        answers.append(answer)
        if answer.rank and len(misread) < _MISREAD_KEPT:
            misread.append(Misread(sample.name, sample.label, answer.answer, answer.confidence, picture))
    if not answers:
        theirs = f" Its classes are {' '.join(list(left_out)[:12])}." if left_out else ""
        raise DevnetError(f"the {split} split of {data} has no picture of a class that {model.name} knows.{theirs}")
    return replace(summarise(model.name, data, split, answers, dict(left_out)), misread=misread, stages=stages)
