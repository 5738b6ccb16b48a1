"""Write a character: one of its forms, in some hand, with some pen."""

import cv2
import numpy as np

from devnet.base.script.alphabet import CONSONANTS
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.shapes import Pen
from devnet.data.synthetic.handwriting.writing import write_cut_out, write_line
from devnet.data.synthetic.materials import Materials, pick

PICTURE_SIZE = 64
_CANVAS = 2 * PICTURE_SIZE
_SUBPIXEL_BITS = 4


def write(text: str, random: np.random.Generator) -> np.ndarray:
    """A picture of one of the sixty characters, dark on light."""
    return draw(character_strokes(text, random), _any_pen(random), random)


def cut_from_a_word(text: str, random: np.random.Generator, materials: Materials) -> np.ndarray:
    """Like `write`, in a hand that is writing words. A digit stands alone, as it shares no headline."""
    before, after = (pick(CONSONANTS, random) * (not text.isdigit() and random.random() < 0.6) for _ in range(2))
    pen = write_cut_out(before, text, after, Hand(random, materials))
    return draw(_in_the_unit_square(pen, random), _any_pen(random), random)


def _any_pen(random: np.random.Generator) -> float:
    return np.exp(random.uniform(np.log(2), np.log(11)))


def character_strokes(text: str, random: np.random.Generator, form: int | None = None) -> list[np.ndarray]:
    """In the unit square, by the same hands that write lines. `form` keeps to the stroke template of that number."""
    hand = Hand(random, Materials(), form)
    hand.is_on_a_screen = hand.chance(0.2)
    # A lone letter is written with more care.
    hand.overshoot = min(hand.overshoot, 0.25)
    hand.stretch = hand.stretch**0.5
    return _in_the_unit_square(write_line(text, hand).ink.pen, random)


def _in_the_unit_square(pen: Pen, random: np.random.Generator) -> list[np.ndarray]:
    points = pen.points * np.exp(1j * random.normal(0, 0.06))
    plane = np.stack([points.real, points.imag], axis=1)
    plane -= (plane.min(axis=0) + plane.max(axis=0)) / 2
    return np.split(plane / np.ptp(plane, axis=0).max() + 0.5, np.flatnonzero(pen.starts)[1:])


def draw(strokes: list[np.ndarray], pen: float, random: np.random.Generator, size: int = PICTURE_SIZE) -> np.ndarray:
    canvas = np.full((_CANVAS, _CANVAS), 255, np.uint8)
    for stroke in strokes:
        points = np.rint((0.1 + 0.8 * stroke) * _CANVAS * 2**_SUBPIXEL_BITS).astype(np.int32)
        width = max(1, round(pen * random.uniform(0.85, 1.15)))
        cv2.polylines(canvas, [points], False, 0, width, cv2.LINE_8, _SUBPIXEL_BITS)
    return cv2.resize(canvas, (size, size), interpolation=cv2.INTER_AREA)
