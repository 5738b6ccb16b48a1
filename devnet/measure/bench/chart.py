"""Accuracy against latency as SVG. Both axes are logarithmic: across in time, and up in errors.

It needs no matplotlib, which the install for reading alone lacks.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, product
from typing import NamedTuple

from devnet.measure.bench.choosing import pareto_front, series_of
from devnet.measure.bench.measurement import Measurement
from devnet.measure.reports.markup import rendered
from devnet.measure.reports.statistics import wilson_interval

_ACCURACY_TICKS = (0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999)
_LEAST_ERROR = 5e-4
_LETTER_WIDTH = 7.0  # Generous for 12-pixel text in any common font.
_LONGEST_LABEL = 34
_LABEL_OFFSETS = sorted(product((8, -8, 30, -30, 60, -60), range(-120, 121, 8)), key=lambda offset: math.hypot(*offset))


class _Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "_Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def holds(self, other: "_Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


_FRAME = _Box(66, 16, 904, 520)


class _Label(NamedTuple):
    text: str
    across: int  # From its point.
    down: int


@dataclass
class _Point:
    result: Measurement
    x: float
    y: float
    top: float  # Of its bar.
    bottom: float
    is_on_the_front: bool
    label: _Label | None = None


class _Axes:
    def __init__(self, results: Sequence[Measurement]) -> None:
        times = [math.log10(result.median_us) for result in results]
        heights = [_height_of(end) for result in results for end in _interval(result)]
        self._fastest = min(times) - 0.3
        self._decades = max(times) + 0.35 - self._fastest
        self._lowest = min(heights) - 0.12
        self._height = max(heights) + 0.12 - self._lowest

    def x_of(self, microseconds: float) -> float:
        share = (math.log10(microseconds) - self._fastest) / self._decades
        return round(_FRAME.left + share * (_FRAME.right - _FRAME.left), 1)

    def y_of(self, accuracy: float) -> float:
        share = (_height_of(accuracy) - self._lowest) / self._height
        return round(_FRAME.bottom - share * (_FRAME.bottom - _FRAME.top), 1)

    def time_ticks(self) -> dict[float, str]:
        times = [step * 10**power for power, step in product(range(-1, 12), (1, 2, 5) if self._decades < 4 else (1,))]
        ticks = {self.x_of(time): f"{time:g} µs" if time < 1000 else f"{time / 1000:g} ms" for time in times}
        return {x: name for x, name in ticks.items() if _FRAME.left <= x <= _FRAME.right}

    def accuracy_ticks(self, shows_errors: bool) -> dict[float, str]:
        ticks = {self.y_of(share): f"{(1 - share if shows_errors else share) * 100:g}%" for share in _ACCURACY_TICKS}
        return {y: name for y, name in ticks.items() if _FRAME.top <= y <= _FRAME.bottom}

    def point_of(self, result: Measurement, series: list[Measurement]) -> _Point:
        low, high = _interval(result)
        x = self.x_of(result.median_us)
        y = self.y_of(result.accuracy or 0)
        return _Point(result, x, y, self.y_of(high), self.y_of(low), result in pareto_front(series))


def _height_of(accuracy: float) -> float:
    return -math.log10(max(1 - accuracy, _LEAST_ERROR))


def _interval(result: Measurement) -> tuple[float, float]:
    accuracy = result.accuracy or 0.0
    if result.count and result.cer is None:
        return wilson_interval(round(accuracy * result.count), result.count)
    return accuracy, accuracy


def chart(results: Sequence[Measurement]) -> str:
    series = series_of(results)
    shown = list(chain(*series.values()))
    shows_errors = all(result.cer is not None for result in shown)
    axes = _Axes(shown)
    points = {name: [axes.point_of(result, members) for result in members] for name, members in series.items()}
    _place_labels(list(chain(*points.values())))
    return rendered(
        "chart.svg",
        frame=_FRAME,
        series=points,
        time_ticks=axes.time_ticks(),
        accuracy_ticks=axes.accuracy_ticks(shows_errors),
        shows_errors=shows_errors,
        left_out=max(result.left_out for result in shown),
        data=", ".join(sorted({str(result.data) for result in shown})),
    )


def _place_labels(points: list[_Point]) -> None:
    """Each label takes the nearest free place. One with no room is left to the table."""
    taken = [
        _Box(point.x - 5, min(point.top, point.y - 5), point.x + 5, max(point.bottom, point.y + 5)) for point in points
    ]
    for point in sorted(points, key=lambda point: point.y):
        model = point.result.model
        name = model if len(model) <= _LONGEST_LABEL else "…" + model[1 - _LONGEST_LABEL :]
        text = f"{name}, {point.result.bytes / 1000:,.0f} kB"
        width = _LETTER_WIDTH * len(text)
        for across, down in _LABEL_OFFSETS:
            left = point.x + across - (0 if across > 0 else width)
            box = _Box(left, point.y + down - 8, left + width, point.y + down + 8)
            if _FRAME.holds(box) and not any(map(box.overlaps, taken)):
                taken.append(box)
                point.label = _Label(text, across, down)
                break
