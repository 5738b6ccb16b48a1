"""The character task, as `devnet.training.task.Task` describes it."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from devnet.base.console import say
from devnet.base.errors import UnreachableError
from devnet.data.collections.named import NamedSource
from devnet.data.selection import select
from devnet.data.source import Sample
from devnet.models.runs.folder import Histories, Run
from devnet.models.runs.recipe import Recipe
from devnet.reading.characters.model import CharacterModel
from devnet.training.task import Corpus, Score, Verified

__all__ = ["FINE_TUNING", "Model", "convert", "corpus", "default_data", "fit", "report", "select"]

Model = CharacterModel
FINE_TUNING = {
    "epochs": 10,
    "optimizer": "adamw",
    "schedule": "decay",
    "learning_rate": 1e-3,
    "batch_size": 64,
    "augment": 1.4,  # Stronger than usual, as distortion is all the variety that a few samples have.
    "refit": False,
    "balance": True,
}


def default_data() -> tuple[list[str], bool]:
    try:
        NamedSource("dhcd").fetch()
    except UnreachableError as error:
        say(f"{error}\nDHCD cannot be had, so this run trains on SYNTHETIC handwriting instead.")
        return ["synthetic"], True
    return ["dhcd"], False


def corpus(recipe: Recipe, known: Sequence[str]) -> Corpus:
    from devnet.training.characters.corpus import CharacterCorpus

    return CharacterCorpus(recipe, known)


def fit(recipe: Recipe, corpus: Any, checkpoints: Path | None) -> tuple[Any, Histories]:
    from devnet.training.characters import fitting

    return fitting.fit(recipe, corpus, checkpoints)


def convert(run: Run, quantize: str, kind: str) -> Verified:
    from devnet.training.characters import exporting

    return exporting.convert(run, quantize, kind)


def score(model: Any, samples: Iterable[Sample], data: str, split: str, **options: Any) -> Score:
    from devnet.measure.characters import scoring

    return scoring.score(model, samples, data, split, options.get("only"), options.get("bare", False))


def report(score: Any, histories: Histories) -> bytes:
    from devnet.measure.characters.report import evaluation_page

    return evaluation_page(score, histories)


def row_reader(model: str | os.PathLike[str]) -> Any:
    """What `devnet.Reader` reads with, when it is given a character model."""
    from devnet.reading.characters.rows.reading import RowReader

    return RowReader(model)
