"""What a task, such as reading characters or lines, brings to training, export, scoring and the benchmark."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from devnet.base.errors import DevnetError
from devnet.data.selection import Selection
from devnet.data.source import Sample
from devnet.models.runs.folder import Histories, Run
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import SourceUsed
from devnet.models.runs.registry import MODELS
from devnet.reading.lite import LiteModel


class Score(Protocol):
    @property
    def count(self) -> int: ...

    @property
    def accuracy(self) -> float: ...

    @property
    def outcomes(self) -> list[list[int]]:
        """For each picture: its errors, and the length of its label."""

    def headline(self) -> str: ...

    def rows(self) -> list[tuple[str, str]]:
        """The figures as `devnet evaluate` prints them."""

    def as_json(self) -> dict[str, Any]: ...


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


class TaskModel(LiteModel, ABC):
    """A file, with its task's way to make its input and to read its output."""

    @abstractmethod
    def probe(self) -> np.ndarray:
        """An input to time the graph with."""

    @abstractmethod
    def input_for(self, grey: np.ndarray) -> np.ndarray:
        """What the graph takes, at its own shape, for a picture of any size."""

    @abstractmethod
    def can_score(self, label: str) -> bool: ...

    @abstractmethod
    def accuracy_of(self, labels: Sequence[str], answers: Sequence[Sequence[int]]) -> float:
        """Each answer is the numbers of the labels that a device read."""


class Task(Protocol):
    """The module `task` of a task's package. It imports TensorFlow only inside the functions that need it."""

    Model: type[TaskModel]
    FINE_TUNING: dict[str, Any]  # Recipe settings for `--from`.

    def select(self, argument: str | os.PathLike[str]) -> Selection: ...

    def default_data(self) -> tuple[list[str], bool]:
        """The sources of a run that names none, and whether they stand in for some that could not be had."""

    def corpus(self, recipe: Recipe, known: Sequence[str]) -> Corpus:
        """`known` are the labels of a model that is being fine-tuned."""

    def fit(self, recipe: Recipe, corpus: Any, checkpoints: Path | None) -> tuple[Any, Histories]:
        """The trained Keras model, calibrated."""

    def convert(self, run: Run, quantize: str, kind: str) -> Verified: ...

    def score(self, model: Any, samples: Iterable[Sample], data: str, split: str, **options: Any) -> Score: ...

    def report(self, score: Any, histories: Histories) -> bytes:
        """A self-contained HTML page."""


def task_named(name: str) -> Task:
    if name not in {model.task for model in MODELS.values()}:
        raise DevnetError(f"this devnet lacks the task '{name}': upgrade devnet")
    return import_module(f"devnet.training.{name}.task")


def model_from(content: bytes, name: str) -> TaskModel:
    return task_named(LiteModel(content, name).task).Model(content, name)


def open_model(model: str | os.PathLike[str]) -> TaskModel:
    file = LiteModel.open(model)
    return task_named(file.task).Model(file.content, file.name)
