"""Sources whose pictures are generated when they are read."""

from collections.abc import Iterator, Sequence

import numpy as np

from devnet.characters.training.examples import Examples
from devnet.data.catalogue import COLLECTIONS
from devnet.data.source import Sample, Source, digest
from devnet.script.alphabet import CHARACTERS

_CONDITIONS_VERSION = 2  # A change to the mix of conditions needs a new one, or cached glyphs would go on being used.


class ConditionedSamples(Source):
    """Training glyphs pictured under random conditions, so that a network learns what the normaliser leaves behind."""

    name, splits = "conditions", ("train",)

    def __init__(self, examples: Examples, labels: Sequence[str], count: int, origin: object) -> None:
        self._examples, self._labels, self._origin = examples, labels, origin
        self.positions = examples.epoch_order(count, [0])

    def fingerprint(self) -> str:
        return digest([self.name, _CONDITIONS_VERSION, self._origin, self._labels, self.positions.tobytes()])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        from devnet.characters.synthetic.conditions import picture_under_any

        random = np.random.default_rng(0)
        for position in self.positions:
            picture = picture_under_any(self._examples[np.array([position])][0, ..., 0], random)
            yield Sample(str(position), self._labels[int(self._examples.classes[position])], picture)


class SyntheticSamples(Source):
    """A few synthetic samples of some characters, without preparing the whole collection."""

    name, splits = "synthetic", ("train",)

    def __init__(self, labels: Sequence[str], each: int) -> None:
        self.labels, self._each = [label for label in labels if label in CHARACTERS], each

    def fingerprint(self) -> str:
        return digest(["written", COLLECTIONS[self.name].version, self.labels, self._each])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        from devnet.characters.synthetic.writing import write

        random = np.random.default_rng(2)
        for label in self.labels:
            for index in range(self._each):
                yield Sample(f"{label}/{index}", label, write(label, random))
