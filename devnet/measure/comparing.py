"""Several models on the same pictures, and whether their differences are more than chance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from devnet.base.console import progress
from devnet.base.errors import DevnetError, UsageError
from devnet.data.selection import Selection
from devnet.data.source import Sample
from devnet.measure.reports.statistics import mcnemar_p, paired_bootstrap
from devnet.measure.score import Score
from devnet.measure.scoring import score_samples
from devnet.reading.lite import TaskModel
from devnet.reading.model_files import LINES


class SharedPictures:
    """The pictures whose labels all the models know. A model that knows more is not scored on more."""

    def __init__(self, models: Sequence[TaskModel], selection: Selection, split: str | None = None) -> None:
        if len({model.task for model in models}) > 1:
            raise UsageError("one --data cannot score both character and line models: run them apart")
        self._models = models
        self._selection = selection
        self.split = split or selection.default_split
        self.name = selection.name
        self.left_out = 0  # Known once the pictures have been gone through.

    def __iter__(self) -> Iterator[Sample]:
        self.left_out = kept = 0
        for sample in self._selection.samples(self.split):
            if all(model.can_score(sample.label) for model in self._models):
                kept += 1
                yield sample
            else:
                self.left_out += 1
        if self.left_out and not kept:
            names = " and ".join(model.name for model in self._models)
            raise DevnetError(f"{self.name} has no picture of a class that is known to {names}")

    def score(self, model: TaskModel, **options: Any) -> Score:
        samples = progress(iter(self), f"scoring {model.name}", unit=" pictures")
        return score_samples(model, samples, self.name, self.split, **options)


def left_out_note(count: int) -> str:
    return f"{count:,} pictures were left out, because not every model knows their labels."


@dataclass(frozen=True)
class Pair:
    first: str
    second: str
    only_first_right: int  # Pictures that only this model reads with no error.
    only_second_right: int
    test: str
    p: float  # The chance of so large a difference between two models that are equally good.
    difference: float  # The first's error rate, less the second's.
    interval: tuple[float, float]  # Of that difference, at 95%.


def pairs_of(models: Sequence[TaskModel], scores: Sequence[Score]) -> Iterator[Pair]:
    for (first, ours), (second, theirs) in combinations(zip(models, scores, strict=True), 2):
        errors, lengths = np.array(ours.outcomes).T
        other_errors = np.array(theirs.outcomes)[:, 0]
        counts = int(np.sum((errors == 0) & (other_errors > 0))), int(np.sum((errors > 0) & (other_errors == 0)))
        interval, p = paired_bootstrap(errors - other_errors, lengths)
        test = ("paired bootstrap", p) if first.task == LINES else ("exact McNemar", mcnemar_p(*counts))
        yield Pair(
            first.name,
            second.name,
            *counts,
            *test,
            float((errors - other_errors).sum() / max(lengths.sum(), 1)),
            interval,
        )
