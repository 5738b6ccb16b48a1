"""Accuracy against latency as SVG. Both axes are logarithmic: across in time, and up in errors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from devnet.measure.bench.choosing import pareto_front, series_of
from devnet.measure.bench.measurement import Measurement
from devnet.measure.reports.markup import Html, tag
from devnet.measure.reports.statistics import wilson_interval

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 920, 66, 904, 16, 520
_COLOURS = ("#2457c5", "#d1495b", "#1b8a5a", "#b8720a", "#7b4bb7", "#0f8b9e")
_ACCURACY_TICKS = (0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999)
_LEAST_ERROR = 5e-4
_LETTER_WIDTH = 7.0  # Generous for 12-pixel text in any common font.
_LONGEST_LABEL = 34
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class _Point:
    result: Measurement
    colour: str
    x: float
    y: float
    bar: tuple[float, float]


def _height_of(accuracy: float) -> float:
    return -math.log10(max(1 - accuracy, _LEAST_ERROR))


def _interval(result: Measurement) -> tuple[float, float]:
    accuracy = result.accuracy or 0.0
    return (
        wilson_interval(round(accuracy * result.count), result.count)
        if result.count and result.cer is None
        else (accuracy, accuracy)
    )


def _line(*ends: float, stroke: str, **style: object) -> Html:
    return tag(
        "line",
        **{key: f"{end:.1f}" for key, end in zip(("x1", "y1", "x2", "y2"), ends, strict=True)},
        stroke=stroke,
        **style,
    )


def _text(words: str, x: float, y: float, anchor: str = "start", fill: str = "#4a5468", **style: object) -> Html:
    return tag("text", words, x=f"{x:.1f}", y=f"{y:.1f}", fill=fill, **{"text-anchor": anchor}, **style)


def chart(results: Sequence[Measurement]) -> Html:
    series = series_of(results)
    everything = [each for members in series.values() for each in members]
    shows_errors = all(each.cer is not None for each in everything)
    times = [math.log10(each.median_us) for each in everything]
    heights = [_height_of(end) for each in everything for end in _interval(each)]
    x_low, x_high, y_low, y_high = min(times) - 0.3, max(times) + 0.35, min(heights) - 0.12, max(heights) + 0.12

    def x_of(microseconds: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (math.log10(microseconds) - x_low) / (x_high - x_low)

    def y_of(accuracy: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (_height_of(accuracy) - y_low) / (y_high - y_low)

    parts = [tag("rect", width="100%", height="100%", fill="#fff")]
    for power, step in product(range(-1, 12), (1, 2, 5) if x_high - x_low < 4 else (1,)):
        if _LEFT <= (x := x_of(time := step * 10**power)) <= _RIGHT:
            name = f"{time:g} µs" if time < 1000 else f"{time / 1000:g} ms"
            parts += [_line(x, _TOP, x, _BOTTOM, stroke="#e9ecf2"), _text(name, x, _BOTTOM + 18, "middle")]
    for accuracy in _ACCURACY_TICKS:
        if _TOP <= (y := y_of(accuracy)) <= _BOTTOM:
            parts += [
                _line(_LEFT, y, _RIGHT, y, stroke="#e9ecf2"),
                _text(f"{(1 - accuracy if shows_errors else accuracy) * 100:g}%", _LEFT - 8, y + 4, "end"),
            ]
    data = ", ".join(sorted({str(each.data) for each in everything}))
    left_out = max(each.left_out for each in everything)
    note = f" Left out: {left_out:,} pictures that not all the models know." if left_out else ""
    bars = "" if shows_errors else " Bars: 95% intervals."
    parts.append(_text(f"Median latency.{bars} Dashes: the Pareto front.{note}", 485, _BOTTOM + 40, "middle"))
    parts.append(
        _text(
            f"{'Character error rate' if shows_errors else 'Accuracy'} on {data}"[:70],
            -268,
            15,
            "middle",
            transform="rotate(-90)",
        )
    )

    points = []
    for number, (name, members) in enumerate(series.items()):
        colour, legend_y = _COLOURS[number % len(_COLOURS)], _BOTTOM + 62 + 18 * number
        parts += [tag("circle", cx=_LEFT + 5, cy=legend_y - 4, r=4.5, fill=colour), _text(name, _LEFT + 16, legend_y)]
        front = " ".join(f"{x_of(each.median_us):.1f},{y_of(each.accuracy or 0):.1f}" for each in pareto_front(members))
        parts.append(
            tag("polyline", points=front, fill="none", stroke=colour, opacity=0.5, **{"stroke-dasharray": "5 4"})
        )
        for each in members:
            low, high = _interval(each)
            points.append(_Point(each, colour, x_of(each.median_us), y_of(each.accuracy or 0), (y_of(high), y_of(low))))
    for point in points:
        parts.append(_line(point.x, point.bar[0], point.x, point.bar[1], stroke=point.colour))
        tip = tag("title", f"{point.result.model}: {point.result.score}, {point.result.median_us:,.1f} µs")
        parts.append(tag("circle", tip, cx=f"{point.x:.1f}", cy=f"{point.y:.1f}", r=4, fill=point.colour))
    height = _BOTTOM + 58 + 18 * len(series)
    return tag(
        "svg",
        *parts,
        *_labels(points),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {_WIDTH} {height}",
        role="img",
        style="font: 12px Labels, Helvetica, Arial, sans-serif",
    )


def _overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def _labels(points: list[_Point]) -> list[Html]:
    """Each label takes the nearest free place. One with no room is left to the table."""
    taken: list[Box] = [(p.x - 5, min(p.bar[0], p.y - 5), p.x + 5, max(p.bar[1], p.y + 5)) for p in points]
    offsets = sorted(product((8, -8, 30, -30, 60, -60), range(-120, 121, 8)), key=lambda offset: math.hypot(*offset))
    parts = []
    for point in sorted(points, key=lambda each: each.y):
        model = point.result.model
        name = model if len(model) <= _LONGEST_LABEL else "…" + model[1 - _LONGEST_LABEL :]
        words = f"{name}, {point.result.bytes / 1000:,.0f} kB"
        width = _LETTER_WIDTH * len(words)
        for across, down in offsets:
            x, y = point.x + across, point.y + down
            box = (x if across > 0 else x - width, y - 8, x + width if across > 0 else x, y + 8)
            is_inside = box[0] >= _LEFT and box[2] <= _WIDTH and box[1] >= _TOP and box[3] <= _BOTTOM
            if is_inside and not any(_overlap(box, other) for other in taken):
                taken.append(box)
                if math.hypot(across, down) > 12:
                    parts.append(_line(point.x, point.y, x, y, stroke=point.colour, opacity=0.35))
                parts.append(_text(words, x, y + 4, "start" if across > 0 else "end", "#1d2433", class_="label"))
                break
    return parts
