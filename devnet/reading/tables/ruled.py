"""Tables whose columns are parted by upright lines."""

from itertools import groupby, pairwise
from statistics import median

import numpy as np

from devnet.reading.tables.borders import Border, bands_of, transposed
from devnet.reading.tables.grids import Grid, is_a_list_of_cells
from devnet.reading.tables.writing_boxes import Boxes, rows_by_gaps

_LEAST_UPRIGHTS = 3  # Two will do where there is a column beyond each of them.
_WHOLE = 0.88  # Of a side's length.
_FAINTEST = 0.22  # Against the longest upright lines.
_NARROWEST = 1.1  # A row or a column.
_MOST_CROSSED = 0.2  # Of the cells with writing. More than that have it across their sides only on squared paper.


def ruled_grids(level: list[Border], upright: list[Border], marks: Boxes, writing: Boxes) -> list[Grid]:
    """`writing` are the marks near the page's lines. The others may be ticks in a table, or the desk beside it."""
    longest = sorted(upright, key=lambda border: -border.length)[:_LEAST_UPRIGHTS]
    faintest = _FAINTEST * median([border.strength for border in longest] or [0])
    upright = [border for border in upright if border.strength > faintest]
    grids = []
    taken: list[tuple[float, float]] = []
    for top, bottom in _zones(upright, _LEAST_UPRIGHTS) + _zones(upright, 2):
        if any(start < bottom and top < end for start, end in taken):
            continue
        columns = _apart([border for border in upright if border.cover(top, bottom) > 0.25])
        for own in _side_by_side(columns, level, top, bottom):
            grid = _grid(level, own, marks, writing, top, bottom)
            if grid and _is_a_table(grid, marks):
                grids.append(grid)
                taken.append((top, bottom))
    return grids


def _zones(upright: list[Border], least: int) -> list[tuple[float, float]]:
    """The stretches down the page that have enough lines side by side."""
    if len(upright) < least:
        return []
    places = np.arange(min(border.along[0] for border in upright), max(border.along[-1] for border in upright), 0.25)
    counts = np.sum([np.abs(places[:, None] - border.along).min(axis=1) < 0.4 for border in upright], axis=0)
    runs = [
        [place for place, _ in run]
        for has_enough, run in groupby(zip(places, counts, strict=True), lambda entry: entry[1] >= least)
        if has_enough
    ]
    zones: list[tuple[float, float]] = []
    for run in runs:
        between = counts[(places > zones[-1][1]) & (places < run[0])] if zones else counts
        # A row that is one cell has only the two outer lines.
        goes_on = zones and run[0] - zones[-1][1] < 4.5 and (between >= 2).all()
        zones.append((zones.pop()[0] if goes_on else run[0], run[-1]))
    return [(top, bottom) for top, bottom in zones if bottom - top > 3]


def _apart(borders: list[Border]) -> list[Border]:
    """Of two that are too near for a cell between them, the longer."""
    kept: list[Border] = []
    for border in sorted(borders, key=lambda border: -border.length):
        if all(np.abs(other.at(border.along) - border.across).mean() > _NARROWEST for other in kept):
            kept.append(border)
    return sorted(kept, key=lambda border: border.place)


def _side_by_side(columns: list[Border], level: list[Border], top: float, bottom: float) -> list[list[Border]]:
    """No row's line runs from one table to the next, nor out to a margin's line or the page's frame."""
    near = [border for border in level if top - 1 < border.place < bottom + 1]
    joins = [sum(_side_cover(row, left, right) > _WHOLE for row in near) for left, right in pairwise(columns)]
    groups = [columns[:1]]
    for count, column in zip(joins, columns[1:], strict=True):
        if max(joins) >= 3 and count < 0.3 * max(joins):
            groups.append([])
        groups[-1].append(column)
    return [group for group in groups if len(group) >= 2]


def _side_cover(border: Border, first: Border, second: Border) -> float:
    return border.cover(first.at(border.place) + 0.2, second.at(border.place) - 0.2)


def _grid(
    level: list[Border], columns: list[Border], marks: Boxes, writing: Boxes, top: float, bottom: float
) -> Grid | None:
    across = _apart([border for border in level if _runs_across(border, columns)])
    top, bottom = _with_merged_rows(across, columns, top, bottom)
    rows = [border for border in across if top - 0.9 < border.place < bottom + 0.9]
    is_drawn = len(rows) >= 3 and not _are_the_papers(rows, columns)
    between = _letters_between(marks, top, bottom)
    has_two = len(columns) == 2
    columns = _with_open_sides(columns, rows, _letters_between(writing, top, bottom))
    if has_two and len(columns) < 4:
        return None
    bands = bands_of(transposed(between.middles), columns)
    inside = between.where((bands >= 0) & (bands < len(columns) - 1))
    if len(inside.middles) < 4:
        return None
    rows = _with_open_ends(rows, inside, top, bottom)
    split_rows = _with_crowded_rows_split(rows, inside)
    grid = Grid(split_rows, columns, may_merge=is_drawn)
    if is_drawn and len(split_rows) == len(rows):
        return grid
    written = np.flatnonzero(grid.written_widths(marks).any(axis=1))
    grid = Grid(split_rows[written[0] : written[-1] + 2], columns) if len(written) else grid
    return grid if is_a_list_of_cells(grid.written_widths(marks)) else None


def _letters_between(marks: Boxes, top: float, bottom: float) -> Boxes:
    letters = marks.letters
    return letters.where((letters.middles.imag > top) & (letters.middles.imag < bottom))


def _runs_across(border: Border, columns: list[Border]) -> bool:
    """A headline may fill most of one cell, but does not run from line to line for a third of the table."""
    sides = [right.place - left.place for left, right in pairwise(columns) if _side_cover(border, left, right) > _WHOLE]
    return sum(sides) > 0.3 * (columns[-1].place - columns[0].place)


def _with_merged_rows(across: list[Border], columns: list[Border], top: float, bottom: float) -> tuple[float, float]:
    """The frame may go on around a title or a total, beyond the inner lines."""

    def is_framed(start: float, end: float) -> bool:
        going_on = sum(column.cover(start, end) > _WHOLE for column in columns)
        return end - start < 5 and going_on >= min(2, len(columns) - 1)

    for border in reversed(across):
        top = border.place if border.place < top and is_framed(border.place, top) else top
    for border in across:
        bottom = border.place if border.place > bottom and is_framed(bottom, border.place) else bottom
    return top, bottom


def _are_the_papers(rows: list[Border], columns: list[Border]) -> bool:
    """They are far fainter than the upright lines."""
    return median(row.strength for row in rows) < 0.45 * median(column.strength for column in columns)


def _with_open_sides(columns: list[Border], rows: list[Border], letters: Boxes) -> list[Border]:
    """The first or the last column may have no line on its outer side."""
    bands = bands_of(transposed(letters.middles), columns)
    row_count = max(len(rows) - 1, 2)
    outer = []
    for is_beyond, border, side in ((bands < 0, columns[0], -1), (bands == len(columns) - 1, columns[-1], 1)):
        is_ruled = (
            not rows
            or median(row.cover(*sorted([border.place + side * 0.5, border.place + side * 2.5])) for row in rows) > 0.6
        )
        beyond = letters.where(
            is_beyond
            & (letters.sizes.real > 0.4)
            & (letters.sizes.imag < 3)
            & (np.abs(letters.middles.real - border.place) < 16)
        )
        is_a_column = is_ruled and len(np.unique(np.rint(beyond.middles.imag / 2))) >= 0.5 * row_count
        edge = side * (side * beyond.middles.real + beyond.sizes.real / 2).max(initial=-np.inf)
        outer.append([Border.gap(edge + side * 0.5)] if is_a_column else [])
    return [*outer[0], *columns, *outer[1]]


def _with_open_ends(rows: list[Border], letters: Boxes, top: float, bottom: float) -> list[Border]:
    if not rows:
        return [Border.gap(top), Border.gap(bottom)]
    bands = bands_of(letters.middles, rows)
    before = [Border.gap(top)] if rows[0].place - top > 1.5 and (bands < 0).sum() > 1 else []
    after = [Border.gap(bottom)] if bottom - rows[-1].place > 1.5 and (bands == len(rows) - 1).sum() > 1 else []
    return [*before, *rows, *after]


def _with_crowded_rows_split(rows: list[Border], letters: Boxes) -> list[Border]:
    """Many tables have lines only around their head and foot. The rows between are the writing's."""
    bands = bands_of(letters.middles, rows)
    split = rows[:1]
    for number, (upper, lower) in enumerate(pairwise(rows)):
        gaps = rows_by_gaps(letters.where(bands == number))[1:-1] if lower.place - upper.place > 5.5 else []
        if len(gaps) >= max(2, len(rows) - 2):
            split += gaps
        split.append(lower)
    return split


def _is_a_table(grid: Grid, marks: Boxes) -> bool:
    if min(grid.shape) < 2:
        return False
    has_writing = grid.written_widths(marks) > 0
    letters = marks.letters
    rows, columns, is_inside = grid.cells_of(letters.middles)
    reach = np.maximum(letters.sizes.real / 2 - 0.3, 0)
    _, lefts, _ = grid.cells_of(letters.middles - reach)
    _, rights, _ = grid.cells_of(letters.middles + reach)
    is_across = is_inside & (lefts != rights)
    crossed = len(set(zip(rows[is_across], columns[is_across], strict=True)))
    return (
        has_writing.any(axis=0).sum() >= 2
        and has_writing.sum() >= 3
        and crossed <= _MOST_CROSSED * has_writing.sum() + 1
    )
