"""The line task, as `devnet.training.task.Task` describes it."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from devnet.data import selection
from devnet.data.source import Sample
from devnet.models.runs.folder import Histories, Run
from devnet.models.runs.recipe import Recipe
from devnet.reading.lines.model import LineModel
from devnet.training.task import Corpus, Score, Verified

Model = LineModel
# Generated lines stay in the mix, so that the symbols and hands which the user's lines lack are not forgotten.
FINE_TUNING = {"epochs": 10, "steps": 60, "learning_rate": 0.002, "generated": 4000, "real_share": 0.6}


def select(argument: str | os.PathLike[str]) -> selection.Selection:
    return selection.select(argument, has_classes=False)


def default_data() -> tuple[list[str], bool]:
    return ["synthetic-lines"], False


def corpus(recipe: Recipe, known: Sequence[str]) -> Corpus:
    from devnet.training.lines.corpus import LineCorpus

    return LineCorpus(recipe, known)


def fit(recipe: Recipe, corpus: Any, checkpoints: Path | None) -> tuple[Any, Histories]:
    from devnet.training.lines import fitting

    return fitting.fit(recipe, corpus, checkpoints)


def convert(run: Run, quantize: str, kind: str) -> Verified:
    from devnet.training.lines import exporting

    return exporting.convert(run, quantize, kind)


def score(model: Any, samples: Iterable[Sample], data: str, split: str, **options: Any) -> Score:
    from devnet.measure.lines import scoring

    return scoring.score(model, samples, data, split, **options)


def report(score: Any, histories: Histories) -> bytes:
    from devnet.measure.lines.report import evaluation_page

    return evaluation_page(score, histories)
