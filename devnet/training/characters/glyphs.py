"""Normalised glyphs, computed once for each source and then streamed from the disk."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from devnet.base.console import progress
from devnet.base.errors import DevnetError
from devnet.base.files import building_once, cache_dir, read_json, replacing
from devnet.base.framework import tf, untuned
from devnet.data.source import Sample, Source, digest, is_validation, require_few_classes
from devnet.models.characters.normalisers.rule_based import Normaliser
from devnet.reading.characters.framing import frame
from devnet.reading.characters.model import normaliser_file
from devnet.reading.characters.sizes import DEFAULT_NORMALISER, GLYPH_SIZE, LEARNED_NORMALISER, NORMALISERS
from devnet.reading.lite import Graph

FORMAT = 1
_BATCH = 32  # Small enough for the normaliser's planes to stay in the processor's cache.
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


@cache
def _normalising(setting: str) -> Any:
    layer = Normaliser(setting)
    pictures = tf.TensorSpec((None, layer.size, layer.size, 1), tf.uint8)
    return tf.function(lambda batch: tf.cast(layer(batch), tf.uint8), input_signature=[pictures])


@cache
def _learned_graph() -> Graph:
    return Graph(normaliser_file(LEARNED_NORMALISER).read_bytes())


def normalise(pictures: np.ndarray, setting: str = DEFAULT_NORMALISER) -> np.ndarray:
    """Glyphs for framed pictures that fit in memory."""
    if setting == LEARNED_NORMALISER:  # Its network exists only as the packaged file.
        graph = _learned_graph()
        return np.rint([graph.run(picture) for picture in pictures]).astype(np.uint8)
    batches = tf.data.Dataset.from_tensor_slices(pictures[..., None]).batch(_BATCH)
    glyphs = batches.map(_normalising(setting), num_parallel_calls=tf.data.AUTOTUNE)
    return np.concatenate(list(untuned(glyphs).as_numpy_iterator()))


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
