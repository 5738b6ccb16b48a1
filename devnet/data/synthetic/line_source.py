"""The `synthetic-lines` collection: a sample of what the generator makes from fonts and stroke templates alone."""

from collections.abc import Iterator

import numpy as np

from devnet.data.source import Sample, Source

# A change to what the generator draws needs a new version, or prepared strips would go on being used.
GENERATOR_VERSION = 4
_SIZES = {"train": 1000, "test": 300}


class _SyntheticLines(Source):
    name = "synthetic-lines"
    splits = ("train", "test")
    has_classes = False

    def fingerprint(self) -> str:
        return f"{self.name}-{GENERATOR_VERSION}"

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        return generated_samples(_SIZES[split], 1 + (split == "test"))


def generated_samples(count: int, seed: int) -> Iterator[Sample]:
    from devnet.data.synthetic.materials import Materials
    from devnet.data.synthetic.scenes.lines import random_scene

    random = np.random.default_rng([seed, 0, 0])
    materials = Materials()
    scenes = (scene for scene in iter(lambda: random_scene(random, materials), None) if scene.text)
    for number, scene in zip(range(count), scenes, strict=False):
        yield Sample(str(number), scene.text, scene.pixels)


SOURCE = _SyntheticLines()
