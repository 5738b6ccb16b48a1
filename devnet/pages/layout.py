"""Join runs of words into lines, and put the lines in reading order. The writing must be about level."""

from itertools import pairwise

import numpy as np

from devnet.pages.detector.running import Run

# In body heights.
_CLOSE = 2.4  # Runs with a smaller gap are read as one.
_NARROWEST_GUTTER, _NARROWEST_COLUMN = 2.0, 4.0
Row = list[Run]


def lines_in_order(runs: list[Run]) -> list[Row]:
    """Each line as its runs, from left to right. Two columns are read one after the other; more make a table."""
    if (gutter := _gutter(runs)) is None:
        return _rows(runs)
    left, right, across = _sides(runs, gutter)
    dividers = _rows(across)  # Such as a title. Each ends the columns above it.
    limits = [-np.inf, *map(_level, dividers), np.inf]
    columns, lines = (_rows(left), _rows(right)), []
    for number, (top, bottom) in enumerate(pairwise(limits)):
        lines += [row for column in columns for row in column if top <= _level(row) < bottom]
        lines += dividers[number : number + 1]
    return lines


def _level(row: Row) -> float:
    return float(np.concatenate([run.middle.imag for run in row]).mean())


def _sides(runs: list[Run], x: float) -> tuple[list[Run], list[Run], list[Run]]:
    left = [run for run in runs if run.middle[-1].real < x]
    right = [run for run in runs if run.middle[0].real > x]
    return left, right, [run for run in runs if run.middle[0].real <= x <= run.middle[-1].real]


def _gutter(runs: list[Run]) -> float | None:
    """The middle of the one upright gap that runs through most of the rows and has wide writing on both sides."""
    if len(runs) < 4:
        return None
    body = float(np.median([run.body for run in runs]))
    starts, ends = (np.array([run.middle[end].real for run in runs]) for end in (0, -1))
    x = np.arange(starts.min(), ends.max(), body / 4)
    crossing = np.searchsorted(np.sort(starts), x, "right") - np.searchsorted(np.sort(ends), x)
    is_open = np.concatenate([[False], crossing <= 0.25 * crossing.max(initial=0), [False]])
    gaps = [(a, b) for a, b in np.flatnonzero(np.diff(is_open)).reshape(-1, 2) if a > 0 and b < len(x)]
    gaps = [
        (a, b) for a, b in gaps if (b - a) / 4 >= _NARROWEST_GUTTER and min(crossing[:a].max(), crossing[b:].max()) > 1
    ]
    if len(gaps) != 1:
        return None
    ((start, end),) = gaps
    gutter = float(np.median(x[start:end][crossing[start:end] == crossing[start:end].min()]))
    widths = [np.median([run.length for run in side] or [0]) for side in _sides(runs, gutter)[:2]]
    return gutter if min(widths) >= _NARROWEST_COLUMN * body else None


def _rows(runs: list[Run]) -> list[Row]:
    if not runs:
        return []
    starts, ends = (np.array([run.middle[end] for run in runs]) for end in (0, -1))
    bodies = np.array([run.body for run in runs])
    steps = (starts - ends[:, None]) / np.maximum(bodies, bodies[:, None])
    is_next = (steps.real > -0.8) & (starts.real > starts.real[:, None]) & (ends.real > ends.real[:, None])
    is_next &= np.abs(steps.imag) < np.minimum(0.85 + 0.04 * steps.real, 1.3)
    links = np.argwhere(is_next)[np.argsort((steps.real + 4 * np.abs(steps.imag))[is_next])]
    following: dict[int, int] = {}
    followers = set()
    for first, second in links.tolist():
        if first not in following and second not in followers:
            following[first] = second
            followers.add(second)
    rows = []
    for number in sorted(set(range(len(runs))) - followers):
        row = [runs[number]]
        while number in following:
            is_close, number = steps[number, following[number]].real < _CLOSE, following[number]
            row[-1:] = [_joined(row[-1], runs[number])] if is_close else [row[-1], runs[number]]
        rows.append(row)
    return _from_the_top(rows)


def _joined(left: Run, right: Run) -> Run:
    weights = [len(left.middle), len(right.middle)]
    body, certainty = np.average([left[1:], right[1:]], axis=0, weights=weights).tolist()
    return Run(np.concatenate([left.middle, right.middle[right.middle.real > left.middle[-1].real]]), body, certainty)


def _from_the_top(rows: list[Row]) -> list[Row]:
    """A short line is compared with its neighbour where it stands, since lines can slope or curve."""
    rows = sorted(rows, key=_level)
    for index in range(len(rows) - 1):
        upper, lower = (np.concatenate([run.middle for run in row]) for row in rows[index : index + 2])
        shared = upper[(upper.real >= lower[0].real) & (upper.real <= lower[-1].real)]
        if len(shared) and np.mean(shared.imag - np.interp(shared.real, lower.real, lower.imag)) > 0:
            rows[index : index + 2] = rows[index + 1], rows[index]
    return rows
