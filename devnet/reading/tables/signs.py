"""Whether a page shows any sign of a table. Most show none, and this spares them OpenCV and the search."""

import math
from statistics import median_low
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.tracing import Segment

_PIXELS_A_TEXT_HEIGHT = 4  # At least, in the level that is looked at.
_RULE_CONTRAST = 4  # Grey levels.
_SHORT = 9  # A cell is shorter than a line of prose.
_LEAST_NEIGHBOURS = 4


class Writing(NamedTuple):
    """Where a page's writing lies, once it is level."""

    forward: complex
    text_height: float  # In pixels.
    starts: np.ndarray  # Of its segments, in text heights.
    ends: np.ndarray

    @classmethod
    def of(cls, segments: list[Segment]) -> "Writing":
        """Those of another size than most, such as a shadow that looks like a letter, are left out."""
        text_height = median_low(segment.text_height for segment in segments)
        segments = [segment for segment in segments if 0.4 < segment.text_height / text_height < 2.5]
        along = sum(segment.span for segment in segments) or 1
        forward = along / abs(along)
        starts = np.array([segment.middle[0] for segment in segments]) / (forward * text_height)
        ends = np.array([segment.middle[-1] for segment in segments]) / (forward * text_height)
        return cls(forward, text_height, starts, ends)

    def bounds(self, margin: complex) -> tuple[complex, complex]:
        points = np.concatenate([self.starts, self.ends])
        return complex(points.real.min(), points.imag.min()) - margin, complex(
            points.real.max(), points.imag.max()
        ) + margin


def may_hold_a_table(picture: Pyramid, writing: Writing) -> bool:
    return _has_cells_side_by_side(writing) or _upright_rules(picture, writing) >= 3


def _has_cells_side_by_side(writing: Writing) -> bool:
    gaps = writing.starts[None, :] - writing.ends[:, None]
    is_short = np.abs(writing.ends - writing.starts) < _SHORT
    is_beside = (gaps.real > 1.5) & (np.abs(gaps.imag) < 0.8 + 0.08 * gaps.real)
    return bool((is_beside.any(axis=0) & is_short).sum() >= _LEAST_NEIGHBOURS)


def _upright_rules(picture: Pyramid, writing: Writing) -> int:
    """The most thin, dark lines that run side by side down five text heights."""
    level = min(max(int(math.log2(writing.text_height / _PIXELS_A_TEXT_HEIGHT)), 0), len(picture.levels) - 1)
    scale = writing.text_height / 2**level
    first, last = writing.bounds(4 + 1j)
    across = np.arange(first.real * scale, last.real * scale, dtype=np.float32)
    down = np.arange(first.imag * scale, last.imag * scale, dtype=np.float32)[:, None]
    grey = picture.levels[level]
    x = (across * writing.forward.real - down * writing.forward.imag).astype(np.int32).clip(0, grey.shape[1] - 1)
    y = (across * writing.forward.imag + down * writing.forward.real).astype(np.int32).clip(0, len(grey) - 1)
    level_grey = grey.take(y * grey.shape[1] + x).astype(np.int16)
    runs = np.minimum(level_grey[:, :-4], level_grey[:, 4:]) - level_grey[:, 2:-2] > _RULE_CONTRAST
    length = 1
    while length < 5 * scale and len(runs):
        step = min(length, math.ceil(5 * scale) - length)
        later = runs[step:]
        runs = runs[:-step, 1:-1] & (later[:, 1:-1] | later[:, :-2] | later[:, 2:])
        length += step
    return int((runs[:, 1:] & ~runs[:, :-1]).sum(axis=1).max(initial=0))
