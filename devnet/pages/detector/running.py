"""Run the line detector: how large the writing is, which way it runs, and where each run of words lies."""

from functools import lru_cache
from typing import NamedTuple

import cv2
import numpy as np

from devnet.lines.framing import paper_grey
from devnet.lite.model import Graph
from devnet.pages.detector.sizes import BEST_BODY, DIRECTION_GAIN, FILE, SIZE_GAIN, SIZE_MULTIPLE, STRIDE

_KEPT_UP_TO = 160_000  # Pixels. Graphs for small pictures stay loaded, as loading one takes longer than running it.
_IS_CORE = 0.3
_LEAST_PEAK = 0.5


class Maps(NamedTuple):
    core: np.ndarray  # How likely each cell is to be the middle of a line.
    body: np.ndarray  # In the pixels that the detector was given.
    direction: np.ndarray  # As x + iy.


class Run(NamedTuple):
    """Words that follow each other closely."""

    middle: np.ndarray  # Points x + iy, from left to right.
    body: float
    certainty: float

    @property
    def length(self) -> float:
        return float(self.middle[-1].real - self.middle[0].real)


class Detector:
    def __init__(self) -> None:
        self._content = FILE.read_bytes()
        self._kept = lru_cache(24)(self._load)

    def _load(self, height: int, width: int) -> Graph:
        return Graph(self._content, shape=(1, height, width, 1))

    def __call__(self, grey: np.ndarray) -> Maps:
        height, width = (_padded_side(side) for side in grey.shape)
        extra = height - len(grey), width - grey.shape[1]
        pixels = cv2.copyMakeBorder(grey, 0, extra[0], 0, extra[1], cv2.BORDER_CONSTANT, value=paper_grey(grey))
        maps = (self._kept if height * width <= _KEPT_UP_TO else self._load)(height, width).run(pixels)
        maps = maps[: -(-len(grey) // STRIDE), : -(-grey.shape[1] // STRIDE)]
        direction = (maps[..., 2] + 1j * maps[..., 3]) / DIRECTION_GAIN
        return Maps(1 / (1 + np.exp(-maps[..., 0])), BEST_BODY * np.exp(maps[..., 1] / SIZE_GAIN), direction)


def _padded_side(side: int) -> int:
    multiple = SIZE_MULTIPLE * (1 if side <= 128 else 4)
    return -(-side // multiple) * multiple


def runs_in(maps: Maps) -> list[Run]:
    """For maps of writing that is about level."""
    count, labels, boxes, _ = cv2.connectedComponentsWithStats((maps.core > _IS_CORE).astype(np.uint8))
    runs = []
    for number in range(1, count):
        left, top, width, height = boxes[number, :4].tolist()
        window = np.s_[top : top + height, left : left + width]
        weights = maps.core[window] * (labels[window] == number)
        if weights.max() < _LEAST_PEAK:
            continue
        body = float((maps.body[window] * weights).sum() / weights.sum())
        mass, moment = weights.sum(axis=0), (np.arange(height) + top + 0.5) @ weights
        reach = np.hanning(2 * int(2 * body / STRIDE) + 3)  # A line bends slowly, and its words' heights do not count.
        smoothed = [np.convolve(each, reach)[len(reach) // 2 :][:width] for each in (moment, mass)]
        middle = (np.arange(width) + left + 0.5 + 1j * smoothed[0] / smoothed[1]) * STRIDE
        runs.append(Run(middle, body, float(weights.max(axis=0).mean())))
    return runs
