"""The boxes of a page's marks in the flat frame, and the rows and columns that their gaps suggest."""

import math
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from devnet.reading.tables.borders import Border, transposed

_IN_A_CELL = 1.15  # Marks with a smaller gap between them belong together.
_BIN = 0.25
SMALLEST_LETTER = 0.45


class Boxes(NamedTuple):
    middles: np.ndarray
    sizes: np.ndarray  # Width + i height.

    def where(self, chosen: np.ndarray) -> "Boxes":
        return Boxes(self.middles[chosen], self.sizes[chosen])

    @property
    def firsts(self) -> np.ndarray:
        return self.middles - self.sizes / 2

    @property
    def lasts(self) -> np.ndarray:
        return self.middles + self.sizes / 2

    @property
    def letters(self) -> "Boxes":
        return self.where(np.maximum(self.sizes.real, self.sizes.imag) > SMALLEST_LETTER)

    @property
    def transposed(self) -> "Boxes":
        return Boxes(transposed(self.middles), transposed(self.sizes))


def joined_in_rows(marks: Boxes, rows: np.ndarray) -> tuple[Boxes, np.ndarray]:
    """The runs of marks that follow each other closely in one row, and the row of each."""
    runs: list[list[int]] = []
    firsts = marks.firsts
    lasts = marks.lasts
    right = -math.inf
    for mark in np.lexsort((firsts.real, rows)).tolist():
        if not runs or rows[mark] != rows[runs[-1][0]] or firsts[mark].real - right > _IN_A_CELL:
            runs.append([])
            right = -math.inf
        runs[-1].append(mark)
        right = max(right, lasts[mark].real)
    starts = np.array([complex(firsts[run].real.min(), firsts[run].imag.min()) for run in runs], complex)
    ends = np.array([complex(lasts[run].real.max(), lasts[run].imag.max()) for run in runs], complex)
    return Boxes((starts + ends) / 2, ends - starts), rows[[run[0] for run in runs]]


class Fan(NamedTuple):
    """Lines down the page that lean, and that spread as they do in perspective."""

    middle: complex
    slope: float = 0.0
    spread: float = 0.0

    def straight(self, places: np.ndarray) -> np.ndarray:
        """Where each place's line crosses the middle."""
        away = places - self.middle
        return self.middle.real + (away.real - self.slope * away.imag) / (1 + self.spread * away.imag)

    def border(self, place: float) -> Border:
        return Border.gap(place, self.slope + self.spread * (place - self.middle.real), self.middle.imag)


def counts_across(boxes: Boxes, fan: Fan) -> tuple[np.ndarray, np.ndarray]:
    """Places across the page, and how many boxes lie over each."""
    middles = fan.straight(boxes.middles)
    starts = middles - boxes.sizes.real / 2
    origin = starts.min()
    first = ((starts - origin) / _BIN).astype(int)
    last = first + np.maximum(1, np.rint(boxes.sizes.real / _BIN).astype(int))
    counts = np.cumsum(np.bincount(first, minlength=last.max() + 1) - np.bincount(last))[:-1]
    return origin + (np.arange(len(counts)) + 0.5) * _BIN, counts


def best_fan(boxes: Boxes, steepest: float) -> Fan:
    """The one along which the boxes hide each other most."""
    middle = complex(boxes.middles.mean())
    away = boxes.middles - middle
    reach = max(np.abs(away.real).max(), np.abs(away.imag).max() / 2, 5)
    fans = [
        Fan(middle, slope, spread / reach)
        for slope, spread in product(np.linspace(-steepest, steepest, 21), np.linspace(-0.12, 0.12, 9))
    ]

    def scatter(fan: Fan) -> float:
        return np.sqrt(counts_across(boxes, fan)[1]).sum() * (1 + 0.2 * abs(fan.slope) + 0.2 * abs(fan.spread) * reach)

    return min(fans, key=scatter)


def gaps_across(boxes: Boxes, fan: Fan, narrowest: float, most_over: int = 0) -> list[float]:
    """The middle of each gap between the boxes. Up to `most_over` may lie over one."""
    places, counts = counts_across(boxes, fan)
    gaps = []
    for is_gap, run in groupby(range(len(counts)), lambda place: counts[place] <= most_over):
        own = list(run)
        if is_gap and own[0] > 0 and own[-1] < len(counts) - 1 and len(own) * _BIN >= narrowest:
            gaps += _emptiest_in(places[own], counts[own], narrowest)
    return gaps


def _emptiest_in(places: np.ndarray, counts: np.ndarray, narrowest: float) -> list[float]:
    """A column that is nearly empty lies in a wide gap, with a clear one on each side of it."""
    runs = [
        [place for place, _ in run]
        for is_least, run in groupby(zip(places, counts, strict=True), lambda entry: entry[1] == counts.min())
        if is_least
    ]
    wide = [run for run in runs if len(run) * _BIN >= narrowest] or [max(runs, key=len)]
    return [(run[0] + run[-1]) / 2 for run in wide]


def rows_by_gaps(marks: Boxes) -> list[Border]:
    """The borders between lines of writing, and one before and after them."""
    letters = marks.where(marks.sizes.imag > SMALLEST_LETTER)
    if not len(letters.middles):
        return []
    # Signs reach into the next line, so only the middle of each mark counts.
    cores = Boxes(transposed(letters.middles), np.full(len(letters.middles), 0.75 + 0j))
    fan = best_fan(cores, 0.08)
    levels = fan.straight(cores.middles)
    return [fan.border(place) for place in (levels.min() - 1.2, *gaps_across(cores, fan, _BIN), levels.max() + 1.2)]
