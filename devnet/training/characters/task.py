"""The character task, as `devnet.training.task.Task` describes it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from devnet.base.console import say
from devnet.base.errors import UnreachableError
from devnet.data.collections.named import NamedSource
from devnet.models.runs.folder import Histories, Run
from devnet.models.runs.recipe import Recipe
from devnet.training.task import Corpus, Verified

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
