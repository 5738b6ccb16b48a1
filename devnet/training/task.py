"""What a task, such as reading characters or lines, brings to training and export."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from devnet.models.runs.folder import Histories, Run
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import SourceUsed


class Corpus(Protocol):
    """A run's examples."""

    labels: Sequence[str]
    sources: list[SourceUsed]

    def summary(self) -> str: ...

    def save_sample(self, path: Path) -> None:
        """Keep a few pictures with the run, so that it can be exported and verified without its data."""


@dataclass(frozen=True)
class Verified:
    """A converted file, and how it compares with the Keras model on some pictures."""

    content: bytes
    count: int
    verified_on: str
    agreement: float
    keras_accuracy: float
    accuracy: float
    note: str | None
    fault: str | None  # Why it must not be written.


class Task(Protocol):
    """The module `task` of a task's package. It imports TensorFlow only inside the functions that need it."""

    FINE_TUNING: dict[str, Any]  # Recipe settings for `--from`.

    def default_data(self) -> tuple[list[str], bool]:
        """The sources of a run that names none, and whether they stand in for some that could not be had."""

    def corpus(self, recipe: Recipe, known: Sequence[str]) -> Corpus:
        """`known` are the labels of a model that is being fine-tuned."""

    def fit(self, recipe: Recipe, corpus: Any, checkpoints: Path | None) -> tuple[Any, Histories]:
        """The trained Keras model, calibrated."""

    def convert(self, run: Run, quantize: str, kind: str) -> Verified: ...
