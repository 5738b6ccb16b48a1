"""`devnet evaluate`: run a `.tflite` over labelled pictures, by the same path that users' pictures take."""

import os
from typing import Any

from devnet.base.console import progress
from devnet.training.task import open_model, task_named


def evaluate(
    model: str | os.PathLike[str],
    data: str | os.PathLike[str],
    split: str | None = None,
    *,
    only: str | None = None,
    bare: bool = False,
    language: str | None = None,
) -> Any:
    """Score a run, a `.tflite` or a released model.

    >>> devnet.evaluate("runs/cnn-1", data="dhcd").accuracy

    `split` is "test" where the data has one, and otherwise "all". `only` limits the answers to "digits" or "letters".
    `bare` only scales each picture, as the simplest app would. `language` is for line models, as in `Reader`.
    """
    opened = open_model(model)
    selection = task_named(opened.task).select(data)
    split = split or selection.default_split
    samples = progress(selection.samples(split), f"scoring {selection.name}", unit=" pictures")
    return task_named(opened.task).score(
        opened, samples, selection.name, split, only=only, bare=bare, language=language
    )
