"""The character task, as `devnet.lite.task.Task` describes it."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from devnet.base.console import say
from devnet.base.errors import UnreachableError
from devnet.characters.model import CharacterModel
from devnet.data.named import NamedSource
from devnet.data.selection import select
from devnet.data.source import Sample
from devnet.lite.task import Corpus, Score, Verified
from devnet.runs.folder import Histories, Run
from devnet.runs.recipe import Recipe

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
    from devnet.characters.training.corpus import CharacterCorpus

    return CharacterCorpus(recipe, known)


def fit(recipe: Recipe, corpus: Any, checkpoints: Path | None) -> tuple[Any, Histories]:
    from devnet.characters.training import fitting

    return fitting.fit(recipe, corpus, checkpoints)


def convert(run: Run, quantize: str, kind: str) -> Verified:
    from devnet.characters import exporting

    return exporting.convert(run, quantize, kind)


def score(model: Any, samples: Iterable[Sample], data: str, split: str, **options: Any) -> Score:
    from devnet.characters.evaluation import scoring

    return scoring.score(model, samples, data, split, options.get("only"), options.get("bare", False))


def report(score: Any, histories: Histories) -> bytes:
    from devnet.characters.evaluation.report import evaluation_page

    return evaluation_page(score, histories)


def row_reader(model: str | os.PathLike[str]) -> Any:
    """What `devnet.Reader` reads with, when it is given a character model."""
    from devnet.characters.rows.reading import RowReader

    return RowReader(model)
