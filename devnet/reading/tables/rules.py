"""Trace a page's ruled lines, and take them out of its ink. An upright one is traced on the transposed page."""

import math
from collections.abc import Iterable
from functools import cache, reduce
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.tables.level_page import UNIT

_SCALE = UNIT / 2  # Pixels for a text height, where they are traced.
_SHORTEST = 3.3
_ANGLES = (-12, -8, -4, 0, 4, 8, 12)  # Degrees.
_STRIP = 5  # Pixels.
_MOST_MISSED = 3  # Strips in which a line may be too faint.
_FAINTEST = 0.018
_LEAST_CLEAR = 0.25
_REACH = 7  # Pixels of the page's ink on each side of a line.
STEP = _STRIP / _SCALE  # Between a trace's points.


class Trace(NamedTuple):
    along: np.ndarray
    across: np.ndarray
    is_drawn: np.ndarray  # At each point. A row of words has gaps, though it can be followed as a line can.
    strength: float

    @property
    def length(self) -> float:
        return int(self.is_drawn.sum()) * STEP


def traces_in(ink: np.ndarray, grey: np.ndarray, noise: float) -> list[Trace]:
    """Of the lines that run along the rows. A long word's headline may be among them."""
    half = cv2.resize(ink, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    thin = cv2.morphologyEx(cv2.blur(half, (5, 1)), cv2.MORPH_TOPHAT, np.ones((7, 1), np.uint8))
    # Where another line crosses, this one is not thin.
    thin = cv2.morphologyEx(cv2.convertScaleAbs(thin, alpha=400), cv2.MORPH_CLOSE, np.ones((1, 9), np.uint8))
    slack = cv2.dilate(thin, np.ones((3, 1), np.uint8))
    strengths = (
        _by_strip(reduce(cv2.max, [cv2.morphologyEx(slack, cv2.MORPH_OPEN, _line_at(angle)) for angle in _ANGLES]))
        / 400
    )
    profiles = cv2.GaussianBlur(np.minimum(_by_strip(thin) / 400, strengths), (1, 3), 0)
    is_peak = profiles >= cv2.dilate(profiles, np.ones((5, 1), np.uint8))
    is_peak &= profiles > 0.4 * strengths  # The blur leaves half of a line that is one pixel thin.
    is_peak &= strengths > max(_FAINTEST, 0.9 * noise)

    near_a_line = cv2.dilate(cv2.blur(half, (3, 1)), np.ones((3, 1), np.uint8))
    weakest = cv2.erode(near_a_line, np.ones((1, _STRIP), np.uint8))[:, _STRIP // 2 :: _STRIP]
    strongest = _by_strip(near_a_line)
    greys = _by_strip(cv2.resize(grey, half.shape[::-1], interpolation=cv2.INTER_AREA))
    traces = []
    for chain in _linked(is_peak):
        strips, rows = _filled_in(chain)
        whole_rows = np.rint(rows).astype(int)
        strength = float(np.median(strengths[whole_rows, strips]))
        is_drawn = weakest[whole_rows, strips] > 0.3 * np.median(strongest[whole_rows, strips])
        trace = Trace((strips + 0.5) * STEP, (rows + 0.5) / _SCALE, is_drawn, strength)
        if (
            _longest_run(is_drawn) * STEP > 0.9 * _SHORTEST
            and _clear_share(greys, strips, whole_rows, strength) > _LEAST_CLEAR
        ):
            traces.append(trace)
    return traces


def _longest_run(is_drawn: np.ndarray) -> int:
    return int(np.diff(np.flatnonzero(~np.pad(is_drawn, 1))).max()) - 1


def _by_strip(values: np.ndarray) -> np.ndarray:
    strips = values.shape[1] // _STRIP
    whole = values[:, : strips * _STRIP].astype(np.float32)
    return cv2.resize(whole, (strips, len(values)), interpolation=cv2.INTER_AREA)


def _clear_share(greys: np.ndarray, strips: np.ndarray, rows: np.ndarray, strength: float) -> float:
    """How much of a line has plain paper on both sides, unlike a headline, the paper's edge or a desk's pattern."""
    offsets = np.array([-7, -5, -4, 4, 5, 7])[:, None]
    beside = greys[(rows + offsets).clip(0, len(greys) - 1), strips]
    return float(np.mean(np.ptp(beside, axis=0) < min(0.45 * strength + 0.015, 0.11) * beside.max(axis=0)))


@cache
def _line_at(degrees: int) -> np.ndarray:
    reach = round(_SHORTEST * _SCALE / 2)
    rise = round(reach * math.tan(math.radians(degrees)))
    kernel = np.zeros((2 * abs(rise) + 1, 2 * reach + 1), np.uint8)
    columns = np.arange(-reach, reach + 1)
    kernel[abs(rise) + np.rint(columns * rise / reach).astype(int), reach + columns] = 1
    return kernel


def _linked(is_peak: np.ndarray) -> list[list[tuple[int, int]]]:
    """Chains of strip and row. The longest chain chooses first, so that a headline cannot lead a rule astray."""
    chains: list[list[tuple[int, int]]] = []
    living: list[list[tuple[int, int]]] = []
    for strip, peaks in enumerate(is_peak.T):
        rows = set(np.flatnonzero(peaks).tolist())
        living = sorted((chain for chain in living if strip - chain[-1][0] <= _MOST_MISSED + 1), key=len, reverse=True)
        for chain in living:
            expected = _expected_row(chain, strip)
            near = [row for row in range(round(expected) - 2, round(expected) + 3) if row in rows]
            if near:
                row = min(near, key=lambda row: abs(row - expected))
                rows -= {row - 1, row, row + 1}
                chain.append((strip, row))
        started = [[(strip, row)] for row in sorted(rows) if row - 1 not in rows]
        chains += started
        living += started
    return [chain for chain in chains if len(chain) > 4]


def _expected_row(chain: list[tuple[int, int]], strip: int) -> float:
    first_strip, first_row = chain[max(0, len(chain) - 10)]
    last_strip, last_row = chain[-1]
    return last_row + (last_row - first_row) * (strip - last_strip) / max(last_strip - first_strip, 4)


def _filled_in(chain: list[tuple[int, int]]) -> tuple[np.ndarray, np.ndarray]:
    """Every strip from its first to its last, and its smoothed row there."""
    strips, rows = np.array(chain).T
    every_strip = np.arange(strips[0], strips[-1] + 1)
    return every_strip, np.convolve(np.pad(np.interp(every_strip, strips, rows), 1, "edge"), np.ones(3) / 3, "valid")


def mark_as_ruled(is_rule: np.ndarray, ink: np.ndarray, trace: Trace) -> None:
    """Ink that is far darker than the line is writing on it, and is left alone."""
    columns = np.arange(
        max(0, (trace.along[0] - 0.7) * UNIT), min(ink.shape[1], (trace.along[-1] + 0.7) * UNIT)
    ).astype(int)
    offsets = np.arange(-_REACH, _REACH + 1)[:, None]

    def rows_around(middles: np.ndarray) -> np.ndarray:
        return (middles + offsets).clip(0, len(ink) - 1)

    middles = np.interp(columns, trace.along * UNIT, trace.across * UNIT).astype(int)
    peaks = (ink[rows_around(middles), columns] * np.exp(-((offsets / 5) ** 2))).argmax(axis=0)
    middles += cv2.medianBlur(peaks.astype(np.uint8)[None], 31)[0].astype(int) - _REACH
    rows = rows_around(middles)
    strip = ink[rows, columns]
    usual = np.median(strip, axis=1).astype(np.float32)[:, None]
    is_rule[rows, columns] |= strip < 1.9 * cv2.dilate(usual, np.ones((5 if usual.max() > 0.25 else 3, 1), np.uint8))


def without_rules(ink: np.ndarray, level: Iterable[Trace], upright: Iterable[Trace]) -> np.ndarray:
    """A stroke that crosses a line is joined again from its two sides."""
    is_rule = np.zeros(ink.shape, bool)
    for trace in level:
        mark_as_ruled(is_rule, ink, trace)
    for trace in upright:
        mark_as_ruled(is_rule.T, ink.T, trace)
    rest = ink * ~is_rule
    closed = [cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones(shape, np.uint8)) for shape in ((13, 1), (1, 13))]
    return np.where(is_rule, cv2.min(ink, cv2.max(*closed)), ink)
