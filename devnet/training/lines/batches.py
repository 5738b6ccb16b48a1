"""Training batches: strips laid end to end in rows of one width, so that no time is spent on padding."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from devnet.data.synthetic.scenes.paper import clouds
from devnet.reading.stages.recognition import StripSize

_MISSES = 4  # A row is full when this many strips in turn do not fit.


class Strip(NamedTuple):
    pixels: np.ndarray
    text: str


class Mixture(NamedTuple):
    pools: Sequence[Sequence[Strip]]
    shares: Sequence[float]  # How often a strip is drawn from each pool.
    size: StripSize

    def draw(self, random: np.random.Generator) -> Strip:
        pool = self.pools[min(int(np.searchsorted(np.cumsum(self.shares), random.random())), len(self.pools) - 1)]
        return pool[int(random.integers(len(pool)))]


def batch_of(
    mixture: Mixture, rows: int, width: int, augment: float, random: np.random.Generator
) -> tuple[np.ndarray, list[str]]:
    """The pixels, and the text of each row, in which a space stands between two strips."""
    pixels = np.zeros((rows, mixture.size.height, width), np.uint8)
    texts: list[list[str]] = [[] for _ in range(rows)]
    ends = np.zeros(rows, int)
    misses = 0
    while misses < _MISSES * rows:
        strip = mixture.draw(random)
        length = min(width, max(4, round(strip.pixels.shape[1] * np.exp(random.normal(0, 0.1 * augment)))))
        # The loss needs some text in every row, so a blank strip cannot start one.
        fitting = np.flatnonzero((ends + length <= width) & ((ends > 0) | bool(strip.text)))
        if not fitting.size:
            misses += 1
            continue
        row = fitting[ends[fitting].argmax()]
        pixels[row, :, ends[row] : ends[row] + length] = _distorted(strip.pixels, mixture.size, length, augment, random)
        ends[row] += length + random.integers(0, 7)
        texts[row] += strip.text.split()
    return pixels, [" ".join(words) for words in texts]


def _distorted(
    pixels: np.ndarray, size: StripSize, length: int, strength: float, random: np.random.Generator
) -> np.ndarray:
    shape, unit = (size.height, length), size.text_height / 15
    slant, growth, drop = (random.normal(0, (0.13, 0.06, 0.7 * unit)) * strength).tolist()
    y = np.arange(size.height, dtype=np.float32)[:, None] - size.middle
    x = (np.arange(length, dtype=np.float32) + 0.5) * (pixels.shape[1] / length) - 0.5
    bend, reach = strength * unit * random.uniform(0, 1.2), unit * random.uniform(7, 14)
    across = x + slant * y + bend * clouds(shape, reach, random)
    down = y * (1 + growth) + (size.middle + drop) + 0.8 * bend * clouds(shape, reach, random)
    pixels = cv2.remap(pixels, across, down, cv2.INTER_LINEAR)
    # A gamma makes the strokes look thicker or thinner.
    gamma, gain = np.exp(random.normal(0, (0.22, 0.13)) * strength)
    levels = np.minimum(150 * gain * (np.arange(256) / 150) ** gamma, 255).astype(np.uint8)
    pixels = cv2.LUT(pixels, levels)
    if random.random() < 0.15 * strength:  # The pen skips.
        pixels = (pixels * np.clip(1.6 + clouds(shape, random.uniform(2, 5), random), 0.1, 1)).astype(np.uint8)
    return pixels
