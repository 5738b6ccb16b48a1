"""The packaged line normaliser, run without TensorFlow."""

from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from devnet.lines.framing import padded
from devnet.lines.sizes import BLOCK, INPUT_HEIGHT, STRIP_BODY, STRIP_SHARE, WIDTH_MULTIPLE
from devnet.lite.model import Graph

NORMALISER = "line-1"
NORMALISER_FILE = Path(__file__).with_name(f"{NORMALISER}.tflite")
_GRAPHS_KEPT = 24
_WIDTH_RATIO = 1.18  # Between the widths that graphs are loaded at. Loading one costs as much as reading a line.


class Normalised(NamedTuple):
    strip: np.ndarray
    middle: np.ndarray  # The text's row in the picture, for each block of columns.
    presence: np.ndarray
    body: float
    spacing: float  # The picture's columns for each of the strip's.
    width: int  # What the picture must be padded to, for all of it to fit the strip.


def graph_width(needed: float) -> int:
    width = 4 * WIDTH_MULTIPLE
    while width < needed:
        width = -(-int(width * _WIDTH_RATIO) // WIDTH_MULTIPLE) * WIDTH_MULTIPLE
    return width


def by_width(load: Callable[[tuple[int, ...]], Graph]) -> Callable[[int], Graph]:
    return lru_cache(_GRAPHS_KEPT)(lambda width: load((1, INPUT_HEIGHT, width, 1)))


class Normaliser:
    def __init__(self) -> None:
        content = NORMALISER_FILE.read_bytes()
        self._graph = by_width(lambda shape: Graph(content, shape=shape))

    def __call__(self, picture: np.ndarray) -> Normalised:
        """`picture` is at the input's height."""
        width = graph_width(picture.shape[1] + 2 * BLOCK)
        for _ in range(3):
            strip, geometry = self._graph(width).run_all(padded(picture, width))
            body, spacing = geometry[[2, 4], 0].tolist()
            # Small text is enlarged, so it needs more room than the picture has.
            needed = (picture.shape[1] + 2 * BLOCK) * STRIP_BODY / (body * STRIP_SHARE)
            found = Normalised(strip[0, ..., 0], geometry[0], geometry[1], body, spacing, width)
            if needed <= 1.02 * width:
                break
            width = graph_width(needed)
        return found


@cache
def _shared_normaliser() -> Normaliser:
    return Normaliser()


def strip_for(picture: np.ndarray, random: np.random.Generator | None = None) -> np.ndarray:
    """A picture's strip, without its padding. With `random`, most strips also lose their empty ends."""
    found = _shared_normaliser()(picture)
    start, end = 0.0, picture.shape[1] / found.spacing
    present = np.flatnonzero(found.presence > 0.3) * BLOCK / found.spacing
    if random is not None and present.size and random.random() < 0.75:
        start = max(start, present[0] - random.uniform(7, 16))
        end = min(end, present[-1] + BLOCK / found.spacing + random.uniform(7, 16))
    return np.pad(found.strip[:, int(start) : int(end) + 1].astype(np.uint8), ((0, 0), (3, 3)))
