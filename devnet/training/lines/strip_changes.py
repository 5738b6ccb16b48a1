"""What is done to a strip on its way into a batch, so that no two batches show it alike."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from devnet.base.script.spelling import UNREADABLE
from devnet.data.synthetic.handwriting.striking import striking
from devnet.data.synthetic.scenes.paper import clouds, draw_strokes
from devnet.reading.stages.settings import StripSize

_INK_LEVEL = 70
_FULL_INK = 150  # The normaliser's level for a typical stroke.
_MARGIN = 10  # Columns at each end of a line of words.


class Strip(NamedTuple):
    pixels: np.ndarray
    text: str


def _inked_columns(pixels: np.ndarray, size: StripSize) -> slice:
    reach = size.text_height // 2 + 2
    inked = np.flatnonzero((pixels[size.middle - reach : size.middle + reach] > _INK_LEVEL).any(axis=0))
    return slice(max(0, inked[0] - 1), inked[-1] + 2) if inked.size else slice(0, pixels.shape[1])


def set_into_a_line(words: Sequence[Strip], size: StripSize, random: np.random.Generator) -> Strip:
    """With gaps such as the generator's hands leave."""
    if len(words) == 1:
        return words[0]
    usual_gap = random.uniform(0.35, 1.4) * size.text_height
    parts = [np.zeros((size.height, _MARGIN), np.uint8)]
    for word in words:
        gap = round(usual_gap * np.exp(random.normal(0, 0.18)))
        parts += [word.pixels[:, _inked_columns(word.pixels, size)], np.zeros((size.height, gap), np.uint8)]
    return Strip(np.hstack([*parts[:-1], parts[0]]), " ".join(word.text for word in words))


def struck_out(word: Strip, size: StripSize, random: np.random.Generator) -> Strip:
    if " " in word.text or len(word.text) < 2:
        return word
    columns = _inked_columns(word.pixels, size)
    pen = striking((columns.stop - columns.start) / size.text_height, random)
    headline_start = complex(columns.start, size.middle - size.text_height / 2)
    large = np.zeros(np.multiply(word.pixels.shape, 3), np.uint8)
    level = int(random.uniform(0.9, 1.4) * _FULL_INK)
    draw_strokes(large, 3 * (pen.points * size.text_height + headline_start), pen.starts, random.uniform(3, 6), level)
    strokes = cv2.resize(large, word.pixels.shape[::-1], interpolation=cv2.INTER_AREA)
    return Strip(np.maximum(word.pixels, strokes), UNREADABLE)


def mirrored(strip: Strip, random: np.random.Generator) -> Strip:
    """As it shows through the sheet, where it is no text. Many digits and Latin letters are their own mirror images."""
    if len(re.findall("[अ-ह]", strip.text)) < max(3, 0.4 * len(strip.text)):
        return strip
    blurred = cv2.GaussianBlur(strip.pixels[:, ::-1], (0, 0), random.uniform(0.3, 1.1))
    return Strip(cv2.convertScaleAbs(blurred, alpha=strip.pixels.max() / max(blurred.max(), 1)), "")


def distorted(
    pixels: np.ndarray, size: StripSize, length: int, strength: float, random: np.random.Generator
) -> np.ndarray:
    shape = (size.height, length)
    unit = size.text_height / 15
    slant, growth, drop = (random.normal(0, (0.13, 0.06, 0.7 * unit)) * strength).tolist()
    y = np.arange(size.height, dtype=np.float32)[:, None] - size.middle
    x = (np.arange(length, dtype=np.float32) + 0.5) * (pixels.shape[1] / length) - 0.5
    bend = strength * unit * random.uniform(0, 1.2)
    reach = unit * random.uniform(7, 14)
    across = x + slant * y + bend * clouds(shape, reach, random)
    down = y * (1 + growth) + (size.middle + drop) + 0.8 * bend * clouds(shape, reach, random)
    pixels = cv2.remap(pixels, across, down, cv2.INTER_LINEAR)
    # A gamma makes the strokes look thicker or thinner.
    gamma, gain = np.exp(random.normal(0, (0.22, 0.13)) * strength)
    levels = np.minimum(_FULL_INK * gain * (np.arange(256) / _FULL_INK) ** gamma, 255).astype(np.uint8)
    pixels = cv2.LUT(pixels, levels)
    if random.random() < 0.15 * strength:  # The pen skips.
        pixels = (pixels * np.clip(1.6 + clouds(shape, random.uniform(2, 5), random), 0.1, 1)).astype(np.uint8)
    return pixels
