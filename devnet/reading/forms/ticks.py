"""What is in a tick box or a bubble, by a small network that learned it from the generator."""

from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.sheet_ink import part_of
from devnet.reading.lite import Graph
from devnet.reading.stages.pixels import window
from devnet.reading.stages.results import Box

TICKS_FILE = Path(__file__).parents[1] / "packaged" / "ticks.tflite"
SIDE = 48  # Of the network's picture, whose middle third is the box.
CLASSES = ("empty", "marked", "doubtful")


class Tick(NamedTuple):
    empty: float
    marked: float
    doubtful: float

    @property
    def is_marked(self) -> bool:
        return self.marked > self.empty

    @property
    def confidence(self) -> float:
        return max(self.marked, self.empty)


def tick_picture(scan: np.ndarray, blank: np.ndarray, box: Box) -> np.ndarray:
    """The box and its surroundings in the scan and on the blank, each against its own paper."""
    x, y, width, height = box
    channels = []
    for grey in (scan, blank):
        paper = max(1, int(np.quantile(part_of(grey, (x - width, y - height, 3 * width, 3 * height)), 0.8)))
        around = window(grey, x - width, y - height, (3 * height, 3 * width), paper)
        small = cv2.resize(around, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
        channels.append(cv2.convertScaleAbs(small, alpha=224 / paper))
    return np.stack(channels, axis=2)


class TickReader:
    def __init__(self) -> None:
        self._graph = Graph(TICKS_FILE.read_bytes())

    def read(self, scan: np.ndarray, blank: np.ndarray, box: Box) -> Tick:
        """`scan` is in the blank's frame."""
        return Tick(*self._graph.run(tick_picture(scan, blank, box)).tolist())
