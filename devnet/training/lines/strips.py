"""Make the strips that a line network trains on, with a packaged normaliser."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from devnet.reading.lines.framing import padded
from devnet.reading.lines.sizes import BLOCK, WIDTH_MULTIPLE
from devnet.reading.lite import Graph
from devnet.reading.networks import normaliser_file
from devnet.reading.stages.settings import STRIP_SIZES

_ATTEMPTS = 3


class Normalised(NamedTuple):
    strip: np.ndarray
    middle: np.ndarray  # The text's row in the picture, for each block of columns.
    presence: np.ndarray
    text_height: float
    spacing: float  # The picture's columns for each of the strip's.


def _graph_width(needed: float) -> int:
    return max(4, math.ceil(needed / WIDTH_MULTIPLE)) * WIDTH_MULTIPLE


class Normaliser:
    def __init__(self, name: str) -> None:
        self._graph = Graph(normaliser_file(name).read_bytes())
        self._size = STRIP_SIZES[name]

    def __call__(self, picture: np.ndarray) -> Normalised:
        """`picture` is at the input's height."""
        size = self._size
        columns = picture.shape[1] + 2 * size.block
        width = _graph_width(1.1 * columns)
        for _ in range(_ATTEMPTS):
            strip, geometry = self._graph.run_resized(padded(picture, width))
            text_height, spacing = geometry[[2, 4], 0].tolist()
            # Small text is enlarged, so it needs more room than the picture has.
            needed = columns * size.text_height / (text_height * size.share)
            if needed <= 1.02 * width:
                break
            width = _graph_width(1.05 * needed)
        return Normalised(strip[0, ..., 0], geometry[0], geometry[1], text_height, spacing)


_shared_normaliser = cache(Normaliser)


def strip_for(picture: np.ndarray, normaliser: str, random: np.random.Generator | None = None) -> np.ndarray:
    """A picture's strip, without its padding. With `random`, most strips also lose their empty ends."""
    found = _shared_normaliser(normaliser)(picture)
    start = 0.0
    end = picture.shape[1] / found.spacing
    present = np.flatnonzero(found.presence > 0.3) * BLOCK / found.spacing
    if random is not None and present.size and random.random() < 0.75:
        start = max(start, present[0] - random.uniform(7, 16))
        end = min(end, present[-1] + BLOCK / found.spacing + random.uniform(7, 16))
    return np.pad(found.strip[:, int(start) : int(end) + 1].astype(np.uint8), ((0, 0), (3, 3)))
