"""Sources whose pictures are generated when they are read."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from devnet.base.checksums import digest
from devnet.base.script.alphabet import CHARACTERS
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.source import Sample, Source
from devnet.data.synthetic.line_source import GENERATOR_VERSION
from devnet.reading.characters.sizes import LEARNED_NORMALISER
from devnet.training.characters.examples import Examples

_CONDITIONS_VERSION = 3  # A change to the mix of conditions needs a new one, or cached glyphs would go on being used.
_JUNK_VERSION = 3
JUNK = ""  # The label of a picture that holds no character. No class can have it.


class ConditionedSamples(Source):
    """Training glyphs pictured under random conditions, so that a network learns what the normaliser leaves behind."""

    name = "conditions"
    splits = ("train",)

    def __init__(self, examples: Examples, labels: Sequence[str], count: int, origin: object, normaliser: str) -> None:
        self._examples = examples
        self._labels = labels
        self._origin = (origin, normaliser)
        self._has_finder = normaliser == LEARNED_NORMALISER
        self.positions = examples.epoch_order(count, [0])

    def fingerprint(self) -> str:
        return digest([self.name, _CONDITIONS_VERSION, self._origin, self._labels, self.positions.tobytes()])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        from devnet.data.synthetic.scenes.characters import random_scene
        from devnet.data.synthetic.scenes.conditions import picture_under_any

        random = np.random.default_rng(0)
        for position in self.positions:
            glyph = self._examples[np.array([position])][0, ..., 0]
            # The rules cannot remove boxes, rings or desks, so those would only teach a network noise.
            picture = random_scene(glyph, random, 0.6).pixels if self._has_finder else picture_under_any(glyph, random)
            yield Sample(str(position), self._labels[int(self._examples.classes[position])], picture)


class SyntheticSamples(Source):
    """A few synthetic samples of some characters, without preparing the whole collection."""

    name = "synthetic"
    splits = ("train",)

    def __init__(self, labels: Sequence[str], per_class: int) -> None:
        self.labels = [label for label in labels if label in CHARACTERS]
        self._each = per_class

    def fingerprint(self) -> str:
        return digest(["written", COLLECTIONS[self.name].version, self.labels, self._each])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        from devnet.data.synthetic.handwriting.characters import write

        random = np.random.default_rng(2)
        for label in self.labels:
            for index in range(self._each):
                yield Sample(f"{label}/{index}", label, write(label, random))


class CutLetters(Source):
    """Letters that are cut out of the generator's words."""

    name = "letters from words"
    splits = ("train",)

    def __init__(self, labels: Sequence[str], count: int, materials: Sequence[str]) -> None:
        self.labels = [label for label in labels if label in CHARACTERS]
        self._count = count
        self._materials = sorted(materials)

    def fingerprint(self) -> str:
        return digest([self.name, GENERATOR_VERSION, self.labels, self._count, self._materials])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        from devnet.data.synthetic.handwriting.characters import cut_from_a_word
        from devnet.data.synthetic.materials import Materials

        random = np.random.default_rng(4)
        materials = Materials(extras=self._materials)
        for number, label in zip(range(self._count), cycle(self.labels)):
            yield Sample(str(number), label, cut_from_a_word(label, random, materials))


class JunkSamples(Source):
    """Pictures that hold something other than one character, or nothing."""

    name = "junk"
    splits = ("train",)

    def __init__(self, count: int, seed: int = 0) -> None:
        self._count = count
        self._seed = seed

    def fingerprint(self) -> str:
        return digest([self.name, _JUNK_VERSION, self._count, self._seed])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        from devnet.data.synthetic.junk import junk_ink
        from devnet.data.synthetic.scenes.characters import random_scene

        random = np.random.default_rng([3, self._seed])
        for number in range(self._count):
            ink = junk_ink(random) if random.random() < 0.88 else np.zeros((1, 1), np.uint8)
            yield Sample(str(number), JUNK, random_scene(ink, random, 0.5 if ink.any() else 1.4).pixels)
