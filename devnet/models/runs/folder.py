"""A run folder, and the released models, which are runs that come with the package. Imports no framework."""

import os
from dataclasses import dataclass
from pathlib import Path

from devnet.base.errors import DevnetError, unknown
from devnet.base.files import packaged_dir, read_json
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import Record
from devnet.reading.released import RELEASED

RECORD = "run.json"
WEIGHTS = "network.keras"
MODEL = "model.tflite"
SAMPLE = "sample.npz"
HISTORY = "history.json"
CURVES = "curves.png"
CHECKPOINTS = "checkpoints"
RUNS_FOLDER = Path("runs")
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
    """A run by its folder, or a released model by its name. A folder of that name that holds a run comes first."""
    folder = Path(name).expanduser()
    if (folder / RECORD).exists():
        return Run(str(name), Record.load(folder / RECORD), folder / WEIGHTS, folder / MODEL, folder)
    if name in RELEASED:
        stem = packaged_dir("export") / name
        record = Record.load(stem.with_suffix(".json"))
        return Run(str(name), record, stem.with_suffix(".keras"), stem.with_suffix(".tflite"), None)
    if folder.exists():
        raise DevnetError(f"{name} is not a run: a run is a folder with a {RECORD}, as `devnet train` makes")
    if folder.suffix or folder.name != str(name):
        raise DevnetError(f"{name}: no such file or run")
    raise unknown("model", str(name), [*RELEASED, *(str(path.parent) for path in RUNS_FOLDER.glob(f"*/{RECORD}"))])


def open_trained(name: str | os.PathLike[str]) -> Run:
    run = open_run(name)
    if not run.record.finished:
        command = f"devnet train {run.recipe.model} --out {name} --resume"
        raise DevnetError(f"{name} is not finished: go on with `{command}`")
    return run


def model_file(name: str | os.PathLike[str]) -> Path:
    """The `.tflite` that a MODEL argument means."""
    path = Path(name).expanduser()
    if path.is_file():
        return path
    if isinstance(name, str) and name.removesuffix("-glyph") in RELEASED and not (path / RECORD).exists():
        return packaged_dir("export") / f"{name}.tflite"
    return open_trained(name).model
