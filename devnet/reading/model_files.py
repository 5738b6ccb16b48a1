"""Where the `.tflite` is that a MODEL argument means: a file, a run folder or a released name."""

import os
from pathlib import Path
from typing import Any

from devnet.base.errors import DevnetError, unknown
from devnet.base.files import packaged_dir, read_json, require_format

CHARACTERS = "characters"
LINES = "lines"
RUN_FORMAT = 1
RECORD = "run.json"
MODEL = "model.tflite"
RUNS_FOLDER = Path("runs")

DEFAULT_MODEL = "alphabet-base"
DEFAULT_LINE_MODEL = "text-base"
RELEASED = {
    "text-base": "handwriting and print in Hindi, Marathi, Nepali, Sanskrit and English: the default of `read`",
    "line-base": "handwritten Devanagari words and lines, at a third of the size",
    "alphabet-base": "all 60 characters, for strangers' handwriting: the default of `predict`",
    "dhcd-large": "DHCD's 46 characters, with the fewest errors on DHCD itself",
    "dhcd-base": "DHCD's 46 characters: smaller than dhcd-large, and better on most other writers",
    "dhcd-nano": "DHCD's 46 characters, as small and fast as we can make it",
}
# With weights that are only there to train from: `text-base` before it learned from real lines.
PACKAGED_RUNS = (*RELEASED, "text-start")


def run_folder(name: str | os.PathLike[str]) -> Path | None:
    """None for a released model. A folder of that name that holds a run comes first."""
    folder = Path(name).expanduser()
    if (folder / RECORD).exists():
        return folder
    if name in PACKAGED_RUNS:
        return None
    if folder.exists():
        raise DevnetError(f"{name} is not a run: a run is a folder with a {RECORD}, as `devnet train` makes")
    if folder.suffix or folder.name != str(name):
        raise DevnetError(f"{name}: no such file or run")
    runs = [str(record.parent) for record in RUNS_FOLDER.glob(f"*/{RECORD}")]
    raise unknown("model", str(name), [*RELEASED, *runs])


def stored_record(path: Path) -> dict[str, Any]:
    stored = read_json(path)
    require_format(path, stored.get("format") if isinstance(stored, dict) else None, RUN_FORMAT)
    if not isinstance(stored.get("recipe"), dict):
        raise DevnetError(f"{path} is damaged: it has no recipe")
    return stored


def require_finished(folder: Path) -> None:
    stored = stored_record(folder / RECORD)
    if not stored.get("finished"):
        command = f"devnet train {stored['recipe'].get('model')} --out {folder} --resume"
        raise DevnetError(f"{folder} is not finished: go on with `{command}`")


def model_file(name: str | os.PathLike[str]) -> Path:
    path = Path(name).expanduser()
    if path.is_file():
        return path
    is_released = str(name).removesuffix("-glyph") in RELEASED and not (path / RECORD).exists()
    folder = None if is_released else run_folder(name)
    if folder is None and not is_released:
        raise DevnetError(f"{name} is only there to train from, and has no .tflite: read with {DEFAULT_LINE_MODEL}")
    if folder is None:
        return packaged_dir("export") / f"{name}.tflite"
    require_finished(folder)
    return folder / MODEL
