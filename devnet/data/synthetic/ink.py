"""A line of ink before it meets paper: pen strokes and printed words. Points are x + iy, in text heights.

The text height is the distance from the headline, at y = 0, to the baseline, at y = 1.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from devnet.data.synthetic.handwriting.shapes import Pen, joined

NO_STROKES = Pen(np.zeros(0, complex), np.zeros(0, bool))
Mapping = Callable[[np.ndarray], np.ndarray]


class PrintedWord(NamedTuple):
    coverage: np.ndarray
    corners: np.ndarray  # Where the coverage's top left, top right and bottom left corners lie.


class Ink(NamedTuple):
    pen: Pen = NO_STROKES
    printed: tuple[PrintedWord, ...] = ()

    def mapped(self, mapping: Mapping) -> "Ink":
        printed = tuple(word._replace(corners=mapping(word.corners)) for word in self.printed)
        return Ink(Pen(mapping(self.pen.points), self.pen.starts), printed)

    @property
    def points(self) -> np.ndarray:
        """Enough points to tell how far the ink reaches."""
        return np.concatenate([self.pen.points, *(word.corners for word in self.printed)])


def merged(inks: Sequence[Ink]) -> Ink:
    return Ink(joined([NO_STROKES, *(ink.pen for ink in inks)]), tuple(word for ink in inks for word in ink.printed))


class WrittenLine(NamedTuple):
    ink: Ink
    middle: np.ndarray  # For each word, its start and its end, halfway between its headline and its baseline.
    cell_edges: tuple[float, ...] = ()  # For a form with a box for each letter.

    @property
    def length(self) -> float:
        return max(float(self.middle.real[-1]), 0.05)  # A lone slanted stroke may end left of its start.

    @property
    def word_spans(self) -> np.ndarray:
        return self.middle.real.reshape(-1, 2)

    def followed_by(self, other: "WrittenLine", gap: complex) -> "WrittenLine":
        def moved(points: np.ndarray) -> np.ndarray:
            return points + self.length + gap

        return WrittenLine(merged([self.ink, other.ink.mapped(moved)]), np.append(self.middle, moved(other.middle)))
