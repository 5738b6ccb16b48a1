"""Stage 1: run the detector over the pyramid, from coarse to fine, and collect points on the middles of lines."""

import math
from typing import NamedTuple

import numpy as np

from devnet.reading.lite import LiteModel
from devnet.reading.stages.pixels import Pyramid, window
from devnet.reading.stages.settings import PageSettings, settings_from
from devnet.reading.stages.tiling import Tile, cells_for, inked_cells, mark_squares, tiles_over

_PATIENCE = 6  # While no text at all has been seen, a level may be this many times larger than otherwise.


class Points(NamedTuple):
    """One array a field, in the picture's own pixels."""

    place: np.ndarray  # x + iy
    text_height: np.ndarray
    axis: np.ndarray  # At twice the line's angle, so that it is the same for a line and for that line upside down.
    direction: np.ndarray  # At the line's angle. Both are shorter than 1 where the detector is in doubt.
    certainty: np.ndarray

    def where(self, chosen: np.ndarray) -> "Points":
        return Points(*(values[chosen] for values in self))


_NO_POINTS = Points(*(np.zeros(0, kind) for kind in (complex, float, complex, complex, float)))


def _joined(parts: list[Points]) -> Points:
    return Points(*map(np.concatenate, zip(_NO_POINTS, *parts, strict=True)))


class Detector:
    def __init__(self, file: LiteModel) -> None:
        self.settings = settings_from(file.details, PageSettings)
        self._graph = file.graph

    def points_in(self, picture: Pyramid) -> Points:
        kept = _NO_POINTS
        small = _NO_POINTS  # Of the last level. The next one shows them better.
        for level in reversed(range(len(picture.levels))):
            if not self._is_worth_searching(picture.levels[level], kept, small):
                break
            tiles = tiles_over(self._wanted_cells(picture, level, kept, small), self.settings)
            found = _joined([self._points_of_tile(picture, level, tile) for tile in tiles])
            is_small = found.text_height < self.settings.small_text * 2**level
            kept = _joined([kept, found.where(~is_small)])
            small = found.where(is_small)
        return _joined([kept, small])

    def _is_worth_searching(self, grey: np.ndarray, kept: Points, small: Points) -> bool:
        settings = self.settings
        if (small.certainty > settings.line_certainty).any():
            return True
        has_text = (kept.certainty > settings.line_certainty).any()
        return grey.size <= settings.most_pixels * (1 if has_text else _PATIENCE)

    def _wanted_cells(self, picture: Pyramid, level: int, kept: Points, small: Points) -> np.ndarray:
        settings = self.settings
        grey = picture.levels[level]
        if level == len(picture.levels) - 1:
            return cells_for(grey, True)
        scale = 2**level
        wanted = inked_cells(grey, picture.levels[level + 1], settings)
        sure = kept.where(
            (kept.certainty > settings.sure_certainty) & (kept.text_height < settings.tallest_explaining * scale)
        )
        mark_squares(wanted, sure.place / scale, settings.explained_reach * sure.text_height / scale, False)
        likely = small.where(small.certainty > settings.line_certainty)
        mark_squares(wanted, likely.place / scale, likely.text_height / scale, True)
        return wanted

    def _points_of_tile(self, picture: Pyramid, level: int, tile: Tile) -> Points:
        """Its margin is only there to be seen: the points in it come from the next tile."""
        margin = self.settings.tile_margin
        pixels = window(picture.levels[level], tile.left, tile.top, (tile.height, tile.width), picture.paper)
        maps = self._graph.run_resized(pixels)[0][0]
        stride = tile.height // len(maps)
        inner = maps[margin // stride : -margin // stride, margin // stride : -margin // stride]
        least_logit = math.log(self.settings.point_certainty / (1 - self.settings.point_certainty))
        rows, columns = np.nonzero(inner[..., 0] > least_logit)
        logit, x, y, log_height, axis_x, axis_y, direction_x, direction_y = inner[rows, columns].astype(float).T
        x = x + tile.left + margin + (columns + 0.5) * stride
        y = y + tile.top + margin + (rows + 0.5) * stride
        return Points(
            place=(x + 1j * y) * 2**level,
            text_height=np.exp(log_height) * 2**level,
            axis=axis_x + 1j * axis_y,
            direction=direction_x + 1j * direction_y,
            certainty=1 / (1 + np.exp(-logit)),
        )
