"""`devnet evaluate`: run a `.tflite` over labelled pictures, by the same path that users' pictures take."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from devnet.base.console import progress
from devnet.base.errors import UsageError
from devnet.data.selection import Selection, select_for
from devnet.data.source import Sample
from devnet.measure.characters import report as character_report
from devnet.measure.characters import scoring as character_scoring
from devnet.measure.lines import report as line_report
from devnet.measure.lines import scoring as line_scoring
from devnet.measure.lines.metrics import LineEvaluation
from devnet.measure.score import Score
from devnet.models.runs.folder import Histories, open_trained
from devnet.reading.characters.model import CharacterModel
from devnet.reading.lines.model import LineModel
from devnet.reading.lite import TaskModel
from devnet.reading.opening import open_model


def evaluate(
    model: str | os.PathLike[str],
    data: str | os.PathLike[str] | None = None,
    split: str | None = None,
    *,
    only: str | None = None,
    bare: bool = False,
    language: str | None = None,
) -> Any:
    """Score a run, a `.tflite` or a released model.

    >>> devnet.evaluate("runs/cnn-1", data="dhcd").accuracy

    `data` is by default the first source that the run trained on. `split` is "test" where the data has one, and
    otherwise "all". `only` limits the answers to "digits" or "letters". `bare` only scales each picture, as the
    simplest app would. `language` is for line models, as in `Reader`.
    """
    opened = open_model(model)
    selection, split = data_for(opened, data, split)
    samples = progress(selection.samples(split), f"scoring {selection.name}", unit=" pictures")
    return score_samples(opened, samples, selection.name, split, only=only, bare=bare, language=language)


def data_for(model: TaskModel, data: str | os.PathLike[str] | None, split: str | None) -> tuple[Selection, str]:
    """The pictures to score on, and their split. A run is never scored unasked on what it trained on."""
    if data is not None:
        selection = select_for(model.task, data)
        return selection, split or selection.default_split
    if Path(model.name).is_file():
        raise UsageError(f"{model.name} is a file, and only a run knows its data: give --data")
    recipe = open_trained(model.name.removesuffix("-glyph")).recipe
    selection = select_for(model.task, recipe.data[0])
    return selection, split or ("test" if "test" in selection.source.splits else "validation")


def score_samples(
    model: TaskModel,
    samples: Iterable[Sample],
    data: str,
    split: str,
    only: str | None = None,
    bare: bool = False,
    language: str | None = None,
) -> Score:
    if isinstance(model, LineModel):
        return line_scoring.score(model, samples, data, split, only, bare, language)
    assert isinstance(model, CharacterModel)
    return character_scoring.score(model, samples, data, split, only, bare)


def report_page(score: Any, histories: Histories) -> bytes:
    """Self-contained HTML."""
    report = line_report if isinstance(score, LineEvaluation) else character_report
    return report.evaluation_page(score, histories)
