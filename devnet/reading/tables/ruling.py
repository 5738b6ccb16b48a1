"""A page's ruled lines as borders, and those alone that someone drew over the paper's own."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.tables.borders import Border, borders_from, transposed
from devnet.reading.tables.flattening import Flattening
from devnet.reading.tables.level_page import UNIT, LevelPage
from devnet.reading.tables.rules import Trace, traces_in

_DRAWN = 1.5  # A line that is this much stronger than the paper's own.
_LEAST_OF_THE_PAPERS = 5
_BEYOND = 1.5  # The paper's lines run at least this far beyond a table.


class Traces(NamedTuple):
    level: list[Trace]
    upright: list[Trace]

    @classmethod
    def of(cls, ink: np.ndarray, grey: np.ndarray, noise: float) -> "Traces":
        return cls(traces_in(ink, grey, noise), traces_in(cv2.transpose(ink), cv2.transpose(grey), noise))


class Ruling(NamedTuple):
    level: list[Border]
    upright: list[Border]

    @classmethod
    def of(cls, traces: Traces, flattening: Flattening) -> "Ruling":
        def flat_level(trace: Trace) -> tuple[np.ndarray, np.ndarray]:
            places = flattening.flat(trace.along + 1j * trace.across)
            return places.real, places.imag

        def flat_upright(trace: Trace) -> tuple[np.ndarray, np.ndarray]:
            places = flattening.flat(trace.across + 1j * trace.along)
            return places.imag, places.real

        return cls(borders_from(traces.level, flat_level), borders_from(traces.upright, flat_upright))


def drawn_traces(page: LevelPage, ruling: Ruling, flattening: Flattening) -> Traces | None:
    """They are traced again without the paper's lines, along which they may run. None if the paper has none."""
    longest = max((border.length for border in ruling.level), default=0)
    long = [border for border in ruling.level if border.length > 0.5 * longest]
    least_drawn = _DRAWN * np.quantile([border.strength for border in long] or [0], 0.3)
    faint = [border for border in long if border.strength <= least_drawn]
    if len(faint) < _LEAST_OF_THE_PAPERS or all(border.strength <= least_drawn for border in long + ruling.upright):
        return None
    limit = _DRAWN * _peak_of([trace for border in faint for trace in border.traces], page.ink)
    removed = page.ink * (cv2.dilate(page.ink, np.ones((3, 3), np.uint8)) < limit)
    drawn = Traces.of(page.ink - removed, page.grey / (1 - removed), page.noise)
    uprights = Ruling.of(drawn, flattening).upright
    if not uprights:
        return None
    # The thin lines within a heavy frame are faint too, but they end at it.
    around = np.concatenate([transposed(border.places) for border in uprights])
    return drawn if sum(_goes_beyond(border, around) for border in faint) >= _LEAST_OF_THE_PAPERS else None


def _goes_beyond(level: Border, places: np.ndarray) -> bool:
    sides = ((level.along, places.real), (level.across, places.imag))
    return any(own.min() < others.min() - _BEYOND or own.max() > others.max() + _BEYOND for own, others in sides)


def _peak_of(traces: list[Trace], ink: np.ndarray) -> float:
    """The ink in the middle of these level lines."""
    columns = (np.concatenate([trace.along for trace in traces]) * UNIT).astype(int).clip(0, ink.shape[1] - 1)
    middles = (np.concatenate([trace.across for trace in traces]) * UNIT).astype(int)
    rows = (middles + np.arange(-2, 3)[:, None]).clip(0, len(ink) - 1)
    return float(np.median(ink[rows, columns].max(axis=0)))
