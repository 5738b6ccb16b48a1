"""A first look at a picture, at several scales: how large its writing is, and which way it runs."""

from typing import NamedTuple

import numpy as np

from devnet.pages.detector.running import Detector, Maps, runs_in
from devnet.pages.views import Pyramid, View

# The picture's shorter side at each look. Together they see letters from two thirds of its height down to a 250th.
_SIDES = (44, 160, 540, 1100)
_MOST_PIXELS = 2_000_000
TALLEST_SINGLE_LINE = 7.0  # Body heights.


class Writing(NamedTuple):
    body: float  # In the picture's pixels.
    direction: complex  # Of length 1 where all the writing agrees.
    axis: float  # The angle of its lines, in radians, without regard to their direction.


class Survey:
    def __init__(self, picture: Pyramid, detector: Detector) -> None:
        self._picture, self._detector = picture, detector
        self._looks = [self._look(_SIDES[0])]

    def _look(self, side: int) -> tuple[View, Maps]:
        shape = self._picture.shape
        view = self._picture.view(min(side / min(shape), (_MOST_PIXELS / (shape[0] * shape[1])) ** 0.5))
        return view, self._detector(view.pixels)

    @property
    def certainty(self) -> float:
        """That the first look shows any writing."""
        return float(self._looks[0][1].core.max())

    def is_one_level_line(self) -> bool:
        """Whether the first look shows a word or line that has been cut out, perhaps with bits of its neighbours."""
        view, maps = self._looks[0]
        height, runs = len(view.pixels), runs_in(maps)
        if not runs:
            return False
        main = max(runs, key=lambda run: run.length * run.certainty)
        row = main.middle.imag.mean()
        is_whole = [0.6 * run.body < run.middle.imag.mean() < height - 0.6 * run.body for run in runs]
        is_apart = [np.abs(run.middle.imag.mean() - row) > 1.3 * main.body for run in runs]
        direction = np.sum(maps.direction * (maps.core > 0.5))
        is_level = abs(direction.imag) < 0.3 * direction.real
        return is_level and height < TALLEST_SINGLE_LINE * main.body and not np.logical_and(is_whole, is_apart).any()

    def writing(self) -> Writing | None:
        for side in _SIDES[len(self._looks) :]:
            is_needed = (
                side < _SIDES[-1] or (found := self._so_far()) is None or found.body < min(self._picture.shape) / 140
            )
            if is_needed and side < 2 * min(self._picture.shape):
                self._looks.append(self._look(side))
        return self._so_far()

    def _so_far(self) -> Writing | None:
        weights, bodies, directions = [], [], []
        for view, maps in self._looks:
            is_core = maps.core > 0.6
            # By area in the picture, so that every look has the same say. Small writing is seen less surely.
            weights.append(maps.core[is_core] ** 2 * abs(view.factor) ** 2 * np.minimum(maps.body[is_core] / 7, 1) ** 2)
            bodies.append(maps.body[is_core] * abs(view.factor))
            directions.append(maps.direction[is_core])
        weight, body, direction = map(np.concatenate, (weights, bodies, directions))
        if not len(weight):
            return None
        order = np.argsort(body)
        typical = float(body[order[np.searchsorted(np.cumsum(weight[order]), 0.45 * weight.sum())]])
        weight = weight * (np.abs(np.log(body / typical)) < 0.6)
        axis = float(np.angle(np.sum(weight * direction**2))) / 2
        return Writing(typical, complex(np.average(direction, weights=weight)), axis)
