"""The few pictures that a run keeps, so that it can be exported and verified without its data."""

import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.files import replacing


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
