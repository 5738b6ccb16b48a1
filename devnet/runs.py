"""A run folder, and the released models, which are runs that come with the package. Imports no framework."""

import os
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from devnet.errors import DevnetError, unknown
from devnet.files import read_json, replacing, require_format
from devnet.released import RELEASED, packaged_dir

FORMAT = 1
RECORD = "run.json"
WEIGHTS = "network.keras"
MODEL = "model.tflite"
SAMPLE = "sample.npz"
HISTORY = "history.json"
CURVES = "curves.png"
CHECKPOINTS = "checkpoints"
RUNS_FOLDER = Path("runs")


class SavedSample(NamedTuple):
    pictures: np.ndarray  # At the model's input size.
    classes: np.ndarray
    calibration: np.ndarray  # Training glyphs.
    is_held_out: bool  # False where the data was too small to spare any for validation.

    def save(self, path: Path) -> None:
        with replacing(path) as draft:
            np.savez_compressed(draft, **self._asdict())

    @classmethod
    def load(cls, path: Path) -> "SavedSample":
        try:
            with np.load(path) as stored:
                return cls(stored["pictures"], stored["classes"], stored["calibration"], bool(stored["is_held_out"]))
        except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile) as error:
            raise DevnetError(f"{path} is missing or damaged: {error}") from error


@dataclass(frozen=True)
class Run:
    name: str
    record: dict[str, Any]
    weights: Path
    model: Path
    folder: Path | None  # None for a released model.

    @property
    def labels(self) -> list[str]:
        return self.record["labels"]

    @property
    def normaliser(self) -> str:
        return self.record["recipe"]["normaliser"]

    @property
    def history(self) -> dict[str, list[dict[str, float]]]:
        return read_json(self.folder / HISTORY) if self.folder and (self.folder / HISTORY).exists() else {}


def read_record(path: Path) -> dict[str, Any]:
    record = read_json(path)
    require_format(path, record.get("format") if isinstance(record, dict) else None, FORMAT)
    if not isinstance(record.get("recipe"), dict) or "model" not in record["recipe"]:
        raise DevnetError(f"{path} is damaged: it has no recipe")
    return record


def open_run(name: str | os.PathLike[str]) -> Run:
    """A run by its folder, or a released model by its name. A folder of that name that holds a run comes first."""
    folder = Path(name).expanduser()
    if (folder / RECORD).exists():
        return Run(str(name), read_record(folder / RECORD), folder / WEIGHTS, folder / MODEL, folder)
    if name in RELEASED:
        stem = packaged_dir("export") / name
        record = read_record(stem.with_suffix(".json"))
        return Run(str(name), record, stem.with_suffix(".keras"), stem.with_suffix(".tflite"), None)
    if folder.exists():
        raise DevnetError(f"{name} is not a run: a run is a folder with a {RECORD}, as `devnet train` makes")
    if folder.suffix or folder.name != str(name):
        raise DevnetError(f"{name}: no such file or run")
    raise unknown("model", str(name), [*RELEASED, *(str(path.parent) for path in RUNS_FOLDER.glob(f"*/{RECORD}"))])


def open_trained(name: str | os.PathLike[str]) -> Run:
    run = open_run(name)
    if not run.record.get("finished"):
        command = f"devnet train {run.record['recipe']['model']} --out {name} --resume"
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
