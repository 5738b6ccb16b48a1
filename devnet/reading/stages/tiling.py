"""Which parts of a level the detector must see: those with ink that no line of a coarser level explains."""

import math
from functools import reduce
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.settings import PageSettings

CELL = 8  # Pixels of the level that is to be searched.


class Tile(NamedTuple):
    """With its margin, so it may reach beyond the picture."""

    left: int
    top: int
    height: int
    width: int


def cells_for(grey: np.ndarray, value: bool) -> np.ndarray:
    height, width = grey.shape
    return np.full((math.ceil(height / CELL), math.ceil(width / CELL)), value)


def inked_cells(grey: np.ndarray, coarser: np.ndarray, settings: PageSettings) -> np.ndarray:
    """By the next coarser level's diagonal detail. Level and upright rules have none, and nor has uneven light."""
    inked = cells_for(grey, False)
    rows, columns = inked.shape
    side = CELL // 2
    spare = (0, rows * side + 1 - len(coarser)), (0, columns * side + 1 - coarser.shape[1])
    padded = np.pad(coarser, spare, "edge").astype(np.int16)
    rises = padded[1:] - padded[:-1]
    detail = np.abs(rises[:, 1:] - rises[:, :-1])
    of_bands = reduce(np.add, [detail[row::side] for row in range(side)])
    sums = reduce(np.add, [of_bands[:, column::side] for column in range(side)])
    grain = np.searchsorted(np.bincount(np.ravel(sums)).cumsum(), inked.size / 4)
    return sums > max(settings.faintest_detail * side**2, settings.detail_over_grain * grain)


def mark_squares(cells: np.ndarray, centres: np.ndarray, reaches: np.ndarray, value: bool) -> None:
    """Each cell that a square touches. Centres and reaches are in the level's pixels."""
    edges = [
        centres.imag - reaches,
        centres.imag + reaches + CELL,
        centres.real - reaches,
        centres.real + reaches + CELL,
    ]
    for top, bottom, left, right in (np.maximum(edges, 0) // CELL).astype(int).T.tolist():
        cells[top:bottom, left:right] = value


def tiles_over(wanted: np.ndarray, settings: PageSettings) -> list[Tile]:
    """Of the one shape that covers the wanted cells with the fewest pixels."""
    if not wanted.any():
        return []
    choices = [_grid_over(wanted, height, width, settings.tile_margin) for height, width in settings.tiles]
    return min(choices, key=lambda tiles: len(tiles) * tiles[0].height * tiles[0].width)


def _grid_over(wanted: np.ndarray, height: int, width: int, margin: int) -> list[Tile]:
    """Each band starts at the first wanted row that is left, and each of its tiles at the first wanted column."""
    rows = (height - 2 * margin) // CELL
    columns = (width - 2 * margin) // CELL
    tiles = []
    for row in _starts(wanted.max(axis=1), rows):
        for column in _starts(wanted[row : row + rows].max(axis=0), columns):
            tiles.append(Tile(column * CELL - margin, row * CELL - margin, height, width))
    return tiles


def _starts(is_wanted: np.ndarray, length: int) -> list[int]:
    starts: list[int] = []
    for place in np.flatnonzero(is_wanted).tolist():
        if not starts or place >= starts[-1] + length:
            starts.append(place)
    return starts
