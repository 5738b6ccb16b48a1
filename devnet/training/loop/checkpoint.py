"""Everything that gradient descent needs to go on after an epoch, in one file that is replaced whole."""

import json
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.files import replacing, require_format

FORMAT = 1


@dataclass
class Checkpoint:
    path: Path | None  # None for a worker that neither writes nor resumes.
    variables: list[Any]
    history: list[dict[str, float]] = field(default_factory=list)  # One entry for each finished epoch.
    weight_sums: list[np.ndarray] = field(default_factory=list)  # For weight averaging.

    def save(self) -> None:
        assert self.path
        arrays = [variable.numpy() for variable in self.variables] + self.weight_sums
        with replacing(self.path) as draft:
            np.savez(draft, *arrays, format=FORMAT, history=json.dumps(self.history))

    def restore(self) -> None:
        if self.path is None or not self.path.exists():
            return
        try:
            with np.load(self.path) as stored:
                require_format(self.path, int(stored["format"]), FORMAT)
                arrays = [stored[f"arr_{index}"] for index in range(len(stored.files) - 2)]
                self.history = json.loads(str(stored["history"]))
            for variable, array in zip(self.variables, arrays[: len(self.variables)], strict=True):
                variable.assign(array)
        except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile) as error:
            raise DevnetError(f"{self.path} is damaged ({error}). Delete it to train this phase again") from error
        self.weight_sums = arrays[len(self.variables) :]
