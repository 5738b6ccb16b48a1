"""Stage 1: run the detector over every level of the pyramid, in tiles, and collect points on the middles of lines."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from devnet.reading.lite import LiteModel
from devnet.reading.stages.pixels import Pyramid, window
from devnet.reading.stages.settings import PageSettings, settings_from


class Points(NamedTuple):
    """One array a field, in the picture's own pixels."""

    place: np.ndarray  # x + iy
    text_height: np.ndarray
    axis: np.ndarray  # At twice the line's angle, so that it is the same for a line and for that line upside down.
    direction: np.ndarray  # At the line's angle. Both are shorter than 1 where the detector is in doubt.
    certainty: np.ndarray

    def where(self, chosen: np.ndarray) -> "Points":
        return Points(*(each[chosen] for each in self))


def _joined(parts: list[Points]) -> Points:
    return Points(*map(np.concatenate, zip(*parts, strict=True)))


class Detector:
    def __init__(self, file: LiteModel) -> None:
        self._file, self.settings = file, settings_from(file.details, PageSettings)
        self._tiles, self._margin = file.details["tiles"], file.details["tile_margin"]

    def points_in(self, picture: Pyramid) -> Points:
        settings, parts = self.settings, list[Points]()
        for level in reversed(range(len(picture.levels))):
            found = _joined(list(self._points_of_tiles(picture.levels[level], 2**level, picture.paper)))
            is_small = found.text_height < settings.small_text * 2**level
            sure = [each.text_height[each.certainty > settings.line_certainty] for each in (*parts, found)]
            # While no text at all has been seen, it may be too small for this level.
            most = settings.most_pixels * (1 if any(map(len, sure)) else 6)
            has_small_text = (sure[-1] < settings.small_text * 2**level).any()
            if level == 0 or (picture.levels[level - 1].size > most and not has_small_text):
                return _joined([*parts, found])
            parts.append(found.where(~is_small))
        raise AssertionError("a pyramid has a level 0")

    def _points_of_tiles(self, grey: np.ndarray, scale: int, paper: int) -> Iterator[Points]:
        """A tile's margin is only there to be seen: its points come from the next tile."""
        margin, least = self._margin, math.log(self.settings.point_certainty / (1 - self.settings.point_certainty))

        def corners(shape: list[int]) -> list[tuple[int, int]]:
            tops, lefts = (range(0, side, tile - 2 * margin) for side, tile in zip(grey.shape, shape, strict=True))
            return [(left, top) for top in tops for left in lefts]

        height, width = shape = min(self._tiles, key=lambda each: len(corners(each)) * each[0] * each[1])
        for left, top in corners(shape):
            maps = self._file.at(height, width).run(window(grey, left - margin, top - margin, (height, width), paper))
            stride = height // len(maps)
            maps = maps[margin // stride : -margin // stride, margin // stride : -margin // stride]
            rows, columns = np.nonzero(maps[..., 0] > least)
            logit, x, y, log_height, *pairs = maps[rows, columns].astype(float).T
            place = (left + (columns + 0.5) * stride + x + 1j * (top + (rows + 0.5) * stride + y)) * scale
            axis, direction = pairs[0] + 1j * pairs[1], pairs[2] + 1j * pairs[3]
            yield Points(place, np.exp(log_height) * scale, axis, direction, 1 / (1 + np.exp(-logit)))
