"""The line task, as `devnet.training.task.Task` describes it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from devnet.models.runs.folder import Histories, Run
from devnet.models.runs.recipe import Recipe
from devnet.training.task import Corpus, Verified

# Generated lines stay in the mix, so that the symbols and hands which the user's lines lack are not forgotten.
FINE_TUNING = {"epochs": 10, "steps": 60, "learning_rate": 0.002, "generated": 4000, "real_share": 0.6}


# A model learns from its own readings only where they are made harder to repeat. With no label to correct it, it also
# drifts. So it learns for a shorter time, and is then taken most of the way back.
SELF_TRAINING = FINE_TUNING | {"epochs": 5, "real_share": 0.7, "augment": 1.4, "dropout": 0.25, "anchoring": 0.7}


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
