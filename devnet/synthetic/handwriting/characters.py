"""Write a character: one of its forms, in some hand, with some pen."""

import cv2
import numpy as np

from devnet.synthetic.handwriting.hand import Hand
from devnet.synthetic.handwriting.writing import write_line
from devnet.synthetic.materials import Materials

PICTURE_SIZE = 64
_CANVAS = 2 * PICTURE_SIZE
_SUBPIXEL_BITS = 4


def write(text: str, random: np.random.Generator) -> np.ndarray:
    """A picture of one of the sixty characters, dark on light."""
    return draw(character_strokes(text, random), np.exp(random.uniform(np.log(2), np.log(11))), random)


def character_strokes(text: str, random: np.random.Generator, form: int | None = None) -> list[np.ndarray]:
    """In the unit square, by the same hands that write lines. `form` keeps to the stroke template of that number."""
    hand = Hand(random, Materials(), form)
    hand.is_on_a_screen = hand.chance(0.2)
    hand.overshoot, hand.stretch = (
        min(hand.overshoot, 0.25),
        hand.stretch**0.5,
    )  # A lone letter is written with more care.
    points, starts = write_line(text, hand).ink.pen
    points = points * np.exp(1j * random.normal(0, 0.06))
    plane = np.stack([points.real, points.imag], axis=1)
    plane -= (plane.min(axis=0) + plane.max(axis=0)) / 2
    return np.split(plane / np.ptp(plane, axis=0).max() + 0.5, np.flatnonzero(starts)[1:])


def draw(strokes: list[np.ndarray], pen: float, random: np.random.Generator, size: int = PICTURE_SIZE) -> np.ndarray:
    canvas = np.full((_CANVAS, _CANVAS), 255, np.uint8)
    for stroke in strokes:
        points = np.rint((0.1 + 0.8 * stroke) * _CANVAS * 2**_SUBPIXEL_BITS).astype(np.int32)
        width = max(1, round(pen * random.uniform(0.85, 1.15)))
        cv2.polylines(canvas, [points], False, 0, width, cv2.LINE_8, _SUBPIXEL_BITS)
    return cv2.resize(canvas, (size, size), interpolation=cv2.INTER_AREA)
