"""Numbers whose digits are pictures of real ones. Tracing loses a stroke's weight, its blots and its gaps."""

import cv2
import numpy as np

from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.writing import write_line
from devnet.data.synthetic.ink import Ink, PrintedWord, WrittenLine, merged
from devnet.data.synthetic.materials import DigitPictures, pick

_HEIGHT = 36  # Pixels, of a stored picture.


def coverage_of(pixels: np.ndarray) -> np.ndarray:
    """A digit's ink, light on dark and cropped."""
    ink = cv2.normalize(pixels if np.median(pixels) < 128 else 255 - pixels, None, 0, 255, cv2.NORM_MINMAX)
    ink = cv2.subtract(ink, float(np.median(ink)))
    x, y, width, height = cv2.boundingRect((ink >= 0.4 * ink.max()).astype(np.uint8))
    size = max(2, min(round(width * _HEIGHT / height), 2 * _HEIGHT)), _HEIGHT
    method = cv2.INTER_AREA if height > _HEIGHT else cv2.INTER_CUBIC
    return cv2.resize(ink[y : y + height, x : x + width], size, interpolation=method)


def write_with_real_digits(text: str, hand: Hand, pictures: DigitPictures) -> WrittenLine:
    """Close together, apart, or in a row of boxes. The hand writes the marks between them."""
    random = hand.random
    inks = []
    x = 0.0
    pitch = random.uniform(1.2, 2.1) * (text.isdigit() and hand.chance(0.35))
    gap = pick([-0.04, 0.1, 0.2, 0.3, 0.7], random)
    stretch = random.uniform(0.75, 1.1)
    unevenness = random.random()
    gap = gap if text.isdigit() else max(gap, 0.1)  # A slash that touches a 1 cannot be read.
    for number, symbol in enumerate(text):
        if symbol in pictures:
            coverage = pick(pick(pictures[symbol], random), random)
            height = np.exp(random.normal(0.1, 0.1 * unevenness))
            width = min(height * stretch * coverage.shape[1] / _HEIGHT, pitch or 9)
            corners = np.array([0, width, 1j * height]) + 1j * random.normal(0.5 - height / 2, 0.09 * unevenness)
            ink = Ink(printed=(PrintedWord(coverage, corners),))
        else:
            ink = write_line(symbol, hand).ink
            width = float(ink.points.real.max()) - 0.1 * (symbol == "/")
        left = pitch * (number + random.normal(0.5, 0.05)) - width / 2 if pitch else x
        inks.append(ink.mapped(lambda points, left=left: points + left))  # type: ignore[misc]
        end = left + width
        x = left + width + gap + random.normal(0, 0.06)
    start = float(inks[0].points.real.min())
    edges = tuple(pitch * number - start for number in range(len(text) + 1)) if pitch else ()
    return WrittenLine(merged(inks).mapped(lambda points: points - start), np.array([0, end - start]) + 0.5j, edges)
