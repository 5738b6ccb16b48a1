"""Make the strips that a line network trains on, with a packaged normaliser."""

from functools import cache
from typing import NamedTuple

import numpy as np

from devnet.reading.lines.framing import padded
from devnet.reading.lines.sizes import INPUT_HEIGHT, WIDTH_MULTIPLE
from devnet.reading.networks import normaliser_graphs
from devnet.reading.stages.recognition import BLOCK, STRIP_SHARE, STRIP_SIZES

_WIDTH_RATIO = 1.18  # Between the widths that graphs are loaded at. Loading one costs as much as reading a line.


class Normalised(NamedTuple):
    strip: np.ndarray
    middle: np.ndarray  # The text's row in the picture, for each block of columns.
    presence: np.ndarray
    text_height: float
    spacing: float  # The picture's columns for each of the strip's.


def graph_width(needed: float) -> int:
    width = 4 * WIDTH_MULTIPLE
    while width < needed:
        width = -(-int(width * _WIDTH_RATIO) // WIDTH_MULTIPLE) * WIDTH_MULTIPLE
    return width


class Normaliser:
    def __init__(self, name: str) -> None:
        self._graph, self._size = normaliser_graphs(name), STRIP_SIZES[name]

    def __call__(self, picture: np.ndarray) -> Normalised:
        """`picture` is at the input's height."""
        width = graph_width(picture.shape[1] + 2 * BLOCK)
        for _ in range(3):
            strip, geometry = self._graph(INPUT_HEIGHT, width).run_all(padded(picture, width))
            text_height, spacing = geometry[[2, 4], 0].tolist()
            # Small text is enlarged, so it needs more room than the picture has.
            needed = (picture.shape[1] + 2 * BLOCK) * self._size.text_height / (text_height * STRIP_SHARE)
            found = Normalised(strip[0, ..., 0], geometry[0], geometry[1], text_height, spacing)
            if needed <= 1.02 * width:
                break
            width = graph_width(needed)
        return found


_shared_normaliser = cache(Normaliser)


def strip_for(picture: np.ndarray, normaliser: str, random: np.random.Generator | None = None) -> np.ndarray:
    """A picture's strip, without its padding. With `random`, most strips also lose their empty ends."""
    found = _shared_normaliser(normaliser)(picture)
    start, end = 0.0, picture.shape[1] / found.spacing
    present = np.flatnonzero(found.presence > 0.3) * BLOCK / found.spacing
    if random is not None and present.size and random.random() < 0.75:
        start = max(start, present[0] - random.uniform(7, 16))
        end = min(end, present[-1] + BLOCK / found.spacing + random.uniform(7, 16))
    return np.pad(found.strip[:, int(start) : int(end) + 1].astype(np.uint8), ((0, 0), (3, 3)))
