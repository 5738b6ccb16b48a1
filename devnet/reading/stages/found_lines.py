"""A line that has been found and not yet read. A caller may drop, reorder, change or add such lines."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

from devnet.base.errors import DevnetError
from devnet.reading.stages.results import Box, Points, box_around, corners_of, points_within
from devnet.reading.stages.tracing import Segment

_ABOVE, _BELOW = 1.15, 1.0  # How far signs usually reach from a line's middle, in text heights.
_ANY_SHAPE = (2**31, 2**31)


@dataclass(frozen=True)
class FoundLine:
    segments: tuple[Segment, ...]  # More than one where parts of the line stand far apart, as in a form.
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
        around, along = ([complex(*each) for each in points] for points in (outline, baseline))
        along = along if along and along[0] != along[-1] else [0, 1]
        forward = cmath.rect(1, cmath.phase(along[-1] - along[0]))
        around, along = ([each / forward for each in points] for points in (around, along))
        along = [each for n, each in enumerate(along) if all(each.real > other.real for other in along[:n])]
        depths = [each.imag - _level_at(along, each.real) for each in around]
        left, right = min((each.real for each in around), default=0), max((each.real for each in around), default=0)
        if right - left < 1 or max(depths) - min(depths) < 1:
            raise DevnetError(f"a line's outline must enclose an area, and {list(outline)} does not")
        text_height = (max(depths) - min(depths)) / (_ABOVE + _BELOW)
        inset = min(0.7 * text_height, 0.45 * (right - left))  # The crop adds a margin, and must stay near the outline.
        xs = [left + inset, *(each.real for each in along if left + inset < each.real < right - inset), right - inset]
        middle = [complex(x, _level_at(along, x) + min(depths) + _ABOVE * text_height) * forward for x in xs]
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
        downs = [1j * each.text_height * (each.middle[-1] - each.middle[0]) / each.length for each in self.segments]
        return [point + depth * down for each, down in zip(self.segments, downs, strict=True) for point in each.middle]


def _level_at(points: list[complex], x: float) -> float:
    after = next((number for number, each in enumerate(points) if each.real > x), len(points))
    left, right = points[max(after - 1, 0)], points[min(after, len(points) - 1)]
    return left.imag if left == right else left.imag + (right - left).imag * (x - left.real) / (right - left).real
