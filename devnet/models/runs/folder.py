"""A run folder, and the released models, which are runs that come with the package. Imports no framework."""

import os
from dataclasses import dataclass
from pathlib import Path

from devnet.base.files import packaged_dir, read_json
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import Record
from devnet.reading.model_files import MODEL, RECORD, require_finished, run_folder

WEIGHTS = "network.keras"
SAMPLE = "sample.npz"
HISTORY = "history.json"
CURVES = "curves.png"
CHECKPOINTS = "checkpoints"
Histories = dict[str, list[dict[str, float]]]  # For each phase of training, the figures of each epoch.


@dataclass(frozen=True)
class Run:
    name: str
    record: Record
    weights: Path
    model: Path
    folder: Path | None  # None for a released model.

    @property
    def labels(self) -> list[str]:
        return self.record.labels

    @property
    def recipe(self) -> Recipe:
        return self.record.recipe

    @property
    def history(self) -> Histories:
        return read_json(self.folder / HISTORY) if self.folder and (self.folder / HISTORY).exists() else {}


def open_run(name: str | os.PathLike[str]) -> Run:
    """A run by its folder, or a released model by its name."""
    if folder := run_folder(name):
        return Run(str(name), Record.load(folder / RECORD), folder / WEIGHTS, folder / MODEL, folder)
    stem = packaged_dir("export") / name
    record = Record.load(stem.with_suffix(".json"))
    return Run(str(name), record, stem.with_suffix(".keras"), stem.with_suffix(".tflite"), None)


def open_trained(name: str | os.PathLike[str]) -> Run:
    run = open_run(name)
    if run.folder:
        require_finished(run.folder)
    return run
