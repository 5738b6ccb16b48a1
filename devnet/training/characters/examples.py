"""The examples of a run: rows of several sources' glyph files, under one list of labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from devnet.reading.characters.sizes import GLYPH_SIZE


@dataclass(frozen=True)
class Part:
    pixels: np.ndarray
    rows: np.ndarray
    classes: np.ndarray
    weight: float = 1.0  # How often an example is seen in an epoch.
    is_doubted: bool = False  # Whether some of its labels are known to be wrong.
    is_rehearsal: bool = False  # Whether it is there to keep what a fine-tuned model knew.


class Examples:
    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = list(parts)
        sizes = [len(part.rows) for part in parts]
        self._part = np.repeat(np.arange(len(parts)), sizes)
        self._row = np.concatenate([np.zeros(0, int), *(part.rows for part in parts)])
        self.classes = np.concatenate([np.zeros(0, int), *(part.classes for part in parts)]).astype(np.int32)
        self.weights = np.repeat([part.weight for part in parts], sizes).astype(float)
        self.is_doubted = np.repeat([part.is_doubted for part in parts], sizes).astype(bool)
        self.is_rehearsal = np.repeat([part.is_rehearsal for part in parts], sizes).astype(bool)

    def __len__(self) -> int:
        return len(self.classes)

    def __getitem__(self, indices: np.ndarray) -> np.ndarray:
        """The glyphs at these positions, read from the disk."""
        glyphs = np.empty((*indices.shape, GLYPH_SIZE, GLYPH_SIZE, 1), np.uint8)
        for number, part in enumerate(self.parts):
            here = self._part[indices] == number
            glyphs[here] = part.pixels[self._row[indices[here]]]
        return glyphs

    def batches(self, size: int = 256) -> Iterator[np.ndarray]:
        indices = np.arange(len(self))
        for start in range(0, len(indices), size):
            yield self[indices[start : start + size]]

    def balance(self) -> None:
        """Show thin classes more often, up to the size of the median class and eight times at most."""
        totals = np.bincount(self.classes, self.weights)
        self.weights *= np.clip(np.median(totals[totals > 0]) / np.maximum(totals, 1e-9), 1, 8)[self.classes]

    def epoch_order(self, size: int, seed: Sequence[int]) -> np.ndarray:
        """`size` positions in random order, each as often as its weight asks, to within one."""
        random = np.random.default_rng(seed)
        shuffled = random.permutation(len(self))
        reach = np.cumsum(self.weights[shuffled])
        picks = np.searchsorted(reach, (np.arange(size) + random.random()) * (reach[-1] / size))
        return random.permutation(shuffled[np.minimum(picks, len(self) - 1)])
