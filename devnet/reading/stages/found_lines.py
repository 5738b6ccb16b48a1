"""A line that has been found and not yet read. A caller may drop, reorder, change or add such lines."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from devnet.base.errors import DevnetError
from devnet.reading.stages.results import Box, Points, box_around, corners_of, points_within
from devnet.reading.stages.tracing import Segment

# How far signs usually reach from a line's middle, in text heights.
_ABOVE = 1.15
_BELOW = 1.0
_ANY_SHAPE = (2**31, 2**31)


@dataclass(frozen=True)
class FoundLine:
    segments: tuple[Segment, ...]  # More than one where parts of the line stand apart, as in a form.
    block: int = 0
    page: int = 1

    @classmethod
    def in_box(cls, box: Box, block: int = 0, page: int = 1) -> "FoundLine":
        """A level line that fills the box: x, y, width and height."""
        return cls.in_outline(corners_of(box), (), block, page)

    @classmethod
    def in_outline(
        cls, outline: Sequence[Sequence[float]], baseline: Sequence[Sequence[float]] = (), block: int = 0, page: int = 1
    ) -> "FoundLine":
        """The baseline gives the line's direction and its bends. The outline gives its ends, level and size."""
        along = [complex(*point) for point in baseline]
        if not along or along[0] == along[-1]:
            along = [0, 1]
        forward = cmath.rect(1, cmath.phase(along[-1] - along[0]))
        along = _only_forwards([point / forward for point in along])
        around = [complex(*point) / forward for point in outline]
        depths = [point.imag - _level_at(along, point.real) for point in around]
        left = min((point.real for point in around), default=0)
        right = max((point.real for point in around), default=0)
        if right - left < 1 or max(depths) - min(depths) < 1:
            raise DevnetError(f"a line's outline must enclose an area, and {list(outline)} does not")
        text_height = (max(depths) - min(depths)) / (_ABOVE + _BELOW)
        inset = min(0.7 * text_height, 0.45 * (right - left))  # The crop adds a margin, and must stay near the outline.
        bends = [point.real for point in along if left + inset < point.real < right - inset]
        depth = min(depths) + _ABOVE * text_height
        middle = [complex(x, _level_at(along, x) + depth) * forward for x in (left + inset, *bends, right - inset)]
        return cls((Segment(tuple(middle), text_height),), block, page)

    @property
    def baseline(self) -> Points:
        return points_within(self._beside(0.5), _ANY_SHAPE)

    @property
    def outline(self) -> Points:
        return points_within(self._beside(-_ABOVE) + self._beside(_BELOW)[::-1], _ANY_SHAPE)

    @property
    def box(self) -> Box:
        return box_around(self.outline)

    def _beside(self, depth: float) -> list[complex]:
        return [point for segment in self.segments for point in segment.beside(depth)]


def _only_forwards(points: list[complex]) -> list[complex]:
    kept = points[:1]
    for point in points:
        if point.real > kept[-1].real:
            kept.append(point)
    return kept


def _level_at(points: list[complex], x: float) -> float:
    return float(np.interp(x, np.real(points), np.imag(points)))
