"""Which source, read in which way, the files in an output folder came from."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from devnet.base.checksums import digest, sha256_of
from devnet.base.files import cache_dir


class Receipt:
    def __init__(self, folder: Path, made_from: Iterable[object]) -> None:
        self._folder = folder
        self._file = cache_dir() / "finished" / digest([folder.resolve(), *made_from])

    def pages_done(self) -> int:
        """How many pages were written, if all their files are still as they were. Otherwise 0."""
        try:
            stored = json.loads(self._file.read_bytes())
            is_intact = all(sha256_of(self._folder / name) == sha256 for name, sha256 in stored["files"].items())
            return stored["pages"] if is_intact else 0
        except (OSError, KeyError, ValueError):
            return 0

    def sign(self, files: Iterable[Path], page_count: int) -> None:
        with suppress(OSError):  # Without it, a source is only read once more.
            self._file.parent.mkdir(parents=True, exist_ok=True)
            self._file.write_text(
                json.dumps({"pages": page_count, "files": {file.name: sha256_of(file) for file in files}})
            )
