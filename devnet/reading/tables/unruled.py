"""Tables whose columns are parted only by space, on a notebook's lines or on plain paper."""

import math

import numpy as np

from devnet.reading.tables.borders import Border, bands_of
from devnet.reading.tables.grids import PROSE, Grid, is_a_list_of_cells
from devnet.reading.tables.writing_boxes import Boxes, Fan, best_fan, gaps_across, joined_in_rows, rows_by_gaps

_LEAST_ROWS = 3
_NARROWEST_GUTTER = 0.75
_USUAL_GAP = 2.0  # Between cells. Words stand closer.
_TALLEST_ROW = 7.0
_MOST_SKIPPED = 6.5  # More space than this between two rows ends a table.


def unruled_grids(level: list[Border], marks: Boxes) -> list[Grid]:
    letters = marks.letters
    if len(letters.middles) < 2 * _LEAST_ROWS:
        return []
    width = np.ptp(letters.middles.real)
    lines = [border for border in level if border.length > max(0.6 * width, 10)]
    is_ruled = len(lines) > _LEAST_ROWS and np.median(np.diff([line.place for line in lines])) < _TALLEST_ROW
    borders = _with_the_missing(lines, letters) if is_ruled else rows_by_gaps(letters)
    if len(borders) <= _LEAST_ROWS:
        return []
    runs, rows = joined_in_rows(letters, bands_of(letters.middles, borders))
    grids = [_grid(borders, runs, rows, own) for own in _rows_that_follow(runs, rows, len(borders) - 1)]
    # Two columns on plain paper may be a form or a poem.
    least_columns = 2 if is_ruled else 3
    return [
        grid
        for grid in grids
        if grid
        and grid.shape[1] >= least_columns
        and sum(grid.shape) > 6
        and is_a_list_of_cells(grid.written_widths(marks))
    ]


def _with_the_missing(lines: list[Border], letters: Boxes) -> list[Border]:
    """A notebook's lines are evenly spaced, so one that was too faint can be put in. Writing may be above the first."""
    pitch = float(np.median(np.diff([line.place for line in lines])))
    is_even = np.mean(np.abs(np.diff([line.place for line in lines]) / pitch - 1) < 0.15) > 0.7
    first = min(lines[0].place - pitch, letters.middles.imag.min() - 0.5)
    last = max(lines[-1].place + pitch, letters.middles.imag.max() + 0.5)
    borders = [Border.gap(first)]
    for line in [*lines, Border.gap(last)]:
        count = round((line.place - borders[-1].place) / pitch) if is_even else 1
        borders += map(Border.gap, np.linspace(borders[-1].place, line.place, max(count, 1) + 1)[1:-1])
        borders.append(line)
    return borders


def _rows_that_follow(runs: Boxes, rows: np.ndarray, row_count: int) -> list[list[int]]:
    """Groups of rows with no prose between them. A group starts and ends with a row of several cells."""
    groups: list[list[int]] = [[]]
    level = -math.inf
    for row in sorted(set(rows.tolist()) & set(range(row_count))):
        own = runs.where(rows == row)
        is_prose = own.sizes.real.max() > PROSE and _gaps_in(own).max(initial=0) < _USUAL_GAP
        if is_prose or own.middles.imag.mean() - level > _MOST_SKIPPED:
            groups.append([])
        if not is_prose:
            groups[-1].append(row)
        level = own.middles.imag.mean()
    return [group for group in groups if len(group) >= _LEAST_ROWS]


def _gaps_in(runs: Boxes) -> np.ndarray:
    return runs.firsts.real[1:] - runs.lasts.real[:-1]


def _grid(borders: list[Border], runs: Boxes, rows: np.ndarray, group: list[int]) -> Grid | None:
    while len(group) >= _LEAST_ROWS:
        own = runs.where(np.isin(rows, group))
        fan = best_fan(own, 0.2)
        gutters = gaps_across(own, fan, _NARROWEST_GUTTER, most_over=len(group) // 4)
        # A head may have a title over two columns.
        ends = {group[0]: len(gutters) // 3, group[-1]: 0}
        strangers = [
            row
            for row, most_crossed in ends.items()
            if _is_a_stranger(runs.where(rows == row), fan, gutters, most_crossed)
        ]
        if not strangers:
            break
        group = [row for row in group if row not in strangers]
    gaps = np.concatenate([np.zeros(0), *(_gaps_in(runs.where(rows == row)) for row in group)])
    if len(group) < _LEAST_ROWS or not gutters or np.median(gaps) < _USUAL_GAP:
        return None
    middles = fan.straight(own.middles)
    left = (middles - own.sizes.real / 2).min() - 0.6
    right = (middles + own.sizes.real / 2).max() + 0.6
    # A line that is left empty between the rows is no row.
    level = [borders[row] for row in group] + [borders[group[-1] + 1]]
    return Grid(level, [fan.border(place) for place in (left, *gutters, right)])


def _is_a_stranger(runs: Boxes, fan: Fan, gutters: list[float], most_crossed: int) -> bool:
    """A title or a remark: a row that has a single cell, or that pays no heed to the columns."""
    middles = fan.straight(runs.middles)
    crossed = sum(bool((np.abs(middles - gutter) < runs.sizes.real / 2 - 0.3).any()) for gutter in gutters)
    return len(set(np.searchsorted(gutters, middles))) < 2 or crossed > most_crossed
