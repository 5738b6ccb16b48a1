"""The `synthetic-lines` collection: a sample of what the writer makes from fonts and stroke templates alone."""

from collections.abc import Iterator

import numpy as np

from devnet.data.source import Sample, Source

WRITER_VERSION = 1  # A change to what the writer draws needs a new one, or prepared strips would go on being used.
_SIZES = {"train": 1000, "test": 300}


class _SyntheticLines(Source):
    name, splits, has_classes = "synthetic-lines", ("train", "test"), False

    def fingerprint(self) -> str:
        return f"{self.name}-{WRITER_VERSION}"

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        return generated_samples(_SIZES[split], 1 + (split == "test"))


def generated_samples(count: int, seed: int) -> Iterator[Sample]:
    from devnet.lines.synthetic.scenes import random_scene

    random = np.random.default_rng([seed, 0, 0])
    scenes = (scene for scene in iter(lambda: random_scene(random, []), None) if scene.text)
    for number, scene in zip(range(count), scenes, strict=False):
        yield Sample(str(number), scene.text, scene.pixels)


SOURCE = _SyntheticLines()
