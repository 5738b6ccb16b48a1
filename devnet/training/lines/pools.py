"""Strips, made once and then streamed from the disk."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from devnet.base.checksums import digest
from devnet.base.console import progress
from devnet.base.errors import DevnetError
from devnet.base.files import building_once, cache_dir, read_json, replacing
from devnet.data.selection import select
from devnet.data.source import Source
from devnet.data.synthetic.line_source import GENERATOR_VERSION
from devnet.data.synthetic.materials import Materials
from devnet.data.synthetic.real_shapes import real_digits, real_shapes
from devnet.data.synthetic.scenes.lines import random_scene
from devnet.models.runs.recipe import Recipe
from devnet.reading.lines.framing import scaled
from devnet.reading.stages.settings import STRIP_SIZES
from devnet.training.lines.batches import narrowest_width
from devnet.training.lines.strip_changes import Strip
from devnet.training.lines.strips import strip_for
from devnet.training.lines.variants import variant_of

FORMAT = 1
_CHUNK = 10_000  # Generated strips are kept in files of this many, so that an interruption loses little.
_VARIANTS_WANTED = 40_000
_MOST_VARIANTS = 12
_LONGEST = 400  # A line's width against its height.
_WIDEST_STRIP = 3600


class Pool(Sequence[Strip]):
    """Strips side by side in one file. `broken` are the source's faults."""

    def __init__(self, normaliser: str, key: Sequence[object], make: Callable[[list[str]], Iterable[Strip]]) -> None:
        folder = cache_dir() / "strips" / f"v{FORMAT}-{digest([normaliser, *key])}"
        height = STRIP_SIZES[normaliser].height
        with building_once(folder) as is_missing:
            if is_missing:
                with replacing(folder) as draft:
                    _write(draft, height, make)
        index = read_json(folder / "index.json")
        self.texts = index["texts"]
        self.broken = index["broken"]
        self.widths = np.array(index["widths"], int)
        self._ends = np.cumsum(self.widths)
        try:
            self._columns = np.memmap(folder / "strips.u8", np.uint8, "r", shape=(self.widths.sum() + 1, height))
        except (OSError, ValueError) as error:
            raise DevnetError(f"the prepared files in {folder} are damaged: delete that folder") from error

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: Any) -> Any:
        end = self._ends[index]
        return Strip(np.ascontiguousarray(self._columns[end - self.widths[index] : end].T), self.texts[index])


def _write(folder: Path, height: int, make: Callable[[list[str]], Iterable[Strip]]) -> None:
    index: dict[str, Any] = {"format": FORMAT, "texts": [], "widths": [], "broken": []}
    folder.mkdir()
    with (folder / "strips.u8").open("wb") as file:
        for pixels, text in make(index["broken"]):
            file.write(pixels.T.tobytes())
            index["texts"].append(text)
            index["widths"].append(pixels.shape[1])
        file.write(bytes(height))  # An empty file cannot be mapped.
    (folder / "index.json").write_text(json.dumps(index), encoding="ascii")


def generated_pools(recipe: Recipe, letter_sources: Sequence[str]) -> list[Pool]:
    """The generator takes real letters and digits from `letter_sources`."""
    count = recipe.generated or 0
    extras = sorted(recipe.materials or [])
    materials = cache(lambda: Materials(real_shapes(letter_sources), extras, real_digits(letter_sources)))
    fingerprints = [select(lender).source.fingerprint() for lender in letter_sources]

    def make(start: int, size: int, broken: list[str]) -> Iterator[Strip]:
        random = np.random.default_rng([start, 1 + recipe.seed])
        for _ in progress(range(size), f"writing lines {start + 1:,} to {start + size:,} of {count:,}"):
            scene = random_scene(random, materials())
            yield Strip(strip_for(scene.pixels, recipe.normaliser, random), scene.text)

    key = [GENERATOR_VERSION, fingerprints, extras, recipe.seed]
    chunks = [(start, min(_CHUNK, count - start)) for start in range(0, count, _CHUNK)]
    return [Pool(recipe.normaliser, [*key, *chunk], partial(make, *chunk)) for chunk in chunks]


def training_pool(source: Source, is_held_out: np.ndarray, normaliser: str) -> Pool:
    """The training lines. Where they are few, each comes in several variants."""
    variants = int(np.clip(_VARIANTS_WANTED // max(int(np.sum(~is_held_out)), 1), 1, _MOST_VARIANTS))

    def make(broken: list[str]) -> Iterator[Strip]:
        random = np.random.default_rng(0)
        samples = progress(source.read("train", broken), f"preparing {source.name}", len(is_held_out))
        for (name, text, pixels), skips in zip(samples, is_held_out, strict=True):
            if pixels.shape[1] > _LONGEST * len(pixels):
                broken.append(f"{name}: too long and thin to be a line")
            elif not skips:
                strip = Strip(strip_for(scaled(pixels), normaliser, random), text)
                if strip.pixels.shape[1] > _WIDEST_STRIP:
                    broken.append(f"{name}: too long to train on; cut it into shorter lines")
                elif strip.pixels.shape[1] < narrowest_width(text):
                    broken.append(f"{name}: its text is too long for its picture")
                else:
                    yield strip
                    for _ in range(variants - 1):
                        yield Strip(strip_for(variant_of(pixels, random), normaliser, random), text)

    return Pool(normaliser, ["real", source.fingerprint(), variants, np.flatnonzero(is_held_out).tolist()], make)
