"""Normalised glyphs, computed once for each source and then streamed from the disk."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from devnet.base.checksums import digest
from devnet.base.console import progress
from devnet.base.errors import DevnetError
from devnet.base.files import building_once, cache_dir, read_json, replacing
from devnet.data.source import Sample, Source, is_validation, require_few_classes
from devnet.models.characters.normalising import normalise
from devnet.reading.characters.framing import frame
from devnet.reading.characters.sizes import DEFAULT_NORMALISER, GLYPH_SIZE, NORMALISERS

FORMAT = 1
_CHUNK = 4096


@dataclass(frozen=True)
class Glyphs:
    pixels: np.ndarray  # Mapped from a file: `uint8 [count, 32, 32, 1]`.
    labels: list[str]
    names: list[str]
    broken: list[str]
    fingerprint: str

    def is_validation(self, share: float | None = None) -> np.ndarray:
        """Without a share, the part that `--split validation` names."""
        if share is None:
            return is_validation(self.names, self.labels)
        return is_validation(self.names, self.labels, len(self.names), share)


def glyphs_of(source: Source, split: str, setting: str = DEFAULT_NORMALISER) -> Glyphs:
    fingerprint = source.fingerprint()
    folder = cache_dir() / "glyphs" / f"v{FORMAT}-{digest([fingerprint, split, setting])}"
    with building_once(folder) as is_missing:
        if is_missing:
            broken: list[str] = []
            with replacing(folder) as draft:
                _write(draft, source.name, source.read(split, broken), broken, setting)
    index = read_json(folder / "index.json")
    try:
        pixels = np.memmap(folder / "glyphs.u8", np.uint8, "r", shape=(len(index["names"]), GLYPH_SIZE, GLYPH_SIZE, 1))
    except (OSError, ValueError) as error:
        raise DevnetError(f"the prepared files in {folder} are damaged: delete that folder") from error
    return Glyphs(pixels, index["labels"], index["names"], index["broken"], fingerprint)


def _write(folder: Path, source_name: str, samples: Iterable[Sample], broken: list[str], setting: str) -> None:
    names: list[str] = []
    labels: list[str] = []

    def pictures() -> Iterator[np.ndarray]:
        for sample in progress(samples, f"normalising {source_name}", unit=" pictures"):
            names.append(sample.name)
            labels.append(sample.label)
            yield frame(sample.pixels, NORMALISERS[setting].size)

    remaining = pictures()
    folder.mkdir()
    with (folder / "glyphs.u8").open("wb") as file:
        while chunk := list(islice(remaining, _CHUNK)):
            file.write(normalise(np.stack(chunk), setting).tobytes())
    if not names:
        raise DevnetError(f"{source_name} holds no picture that can be read" + "".join(f"\n  {b}" for b in broken[:5]))
    require_few_classes(source_name, len(set(labels)))
    index = {"format": FORMAT, "source": source_name, "names": names, "labels": labels, "broken": broken}
    (folder / "index.json").write_text(json.dumps(index), encoding="ascii")
