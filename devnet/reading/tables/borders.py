"""A border between rows or columns, in the flat frame: a ruled line, or a gap in the writing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from devnet.reading.tables.rules import STEP, Trace

_SAME_LINE = 0.55  # Traces this near are one border, as the halves of a double line are.


@dataclass
class Border:
    along: np.ndarray
    across: np.ndarray
    strength: float = 0.0  # 0 for a gap.
    traces: list[Trace] = field(default_factory=list)  # As they lie on the level page.

    @classmethod
    def gap(cls, across: float, slope: float = 0.0, middle: float = 0.0) -> "Border":
        along = np.array([-1000.0, 1000.0])
        return cls(along, across + slope * (along - middle))

    @cached_property
    def place(self) -> float:
        return float(np.median(self.across))

    @property
    def places(self) -> np.ndarray:
        return self.along + 1j * self.across

    @property
    def length(self) -> float:
        return len(self.along) * STEP

    def at(self, along: Any) -> Any:
        return np.interp(along, self.along, self.across)

    def cover(self, start: float, end: float) -> float:
        """The share of that stretch on which it is drawn."""
        first, last = np.searchsorted(self.along, [start, end])
        return min(1.0, (last - first + 0.5) * STEP / max(end - start, STEP)) if self.strength else 1.0


def borders_from(traces: list[Trace], flat: Callable[[Trace], tuple[np.ndarray, np.ndarray]]) -> list[Border]:
    """In order. A line may have been traced in several parts."""
    borders: list[Border] = []
    for trace in sorted(traces, key=lambda trace: -trace.length):
        along, across = flat(trace)
        along = np.maximum.accumulate(along)[trace.is_drawn]
        across = across[trace.is_drawn]
        same = next((border for border in borders if np.abs(border.at(along) - across).mean() < _SAME_LINE), None)
        if same is None:
            borders.append(Border(along, across, trace.strength, [trace]))
            continue
        is_new = np.abs(along[:, None] - same.along).min(axis=1) > 0.6 * STEP
        # A headline just under a line is no part of it.
        if is_new.mean() > 0.7 or trace.length > 0.6 * same.length:
            order = np.argsort(np.append(same.along, along[is_new]))
            same.along = np.append(same.along, along[is_new])[order]
            same.across = np.append(same.across, across[is_new])[order]
            same.traces.append(trace)
    return sorted(borders, key=lambda border: border.place)


def crossing(level: Border, upright: Border) -> complex:
    y = float(level.at(upright.place))
    for _ in range(4):
        x = float(upright.at(y))
        y = float(level.at(x))
    return complex(x, y)


def bands_of(places: np.ndarray, borders: list[Border]) -> np.ndarray:
    """For each place, as along + i across, the number of the last border that it lies beyond. -1 before the first."""
    return np.sum([places.imag > border.at(places.real) for border in borders], axis=0, dtype=int) - 1


def transposed(places: np.ndarray) -> np.ndarray:
    return places.imag + 1j * places.real
