"""Write a character: one of its forms, in some hand, with some pen."""

import cv2
import numpy as np

from devnet.characters.synthetic.hand import handwritten_strokes
from devnet.script.forms import font_forms
from devnet.script.templates import template_forms

PICTURE_SIZE = 64
_CANVAS = 2 * PICTURE_SIZE
_SUBPIXEL_BITS = 4


def write(text: str, random: np.random.Generator) -> np.ndarray:
    """A picture of one of the sixty characters, dark on light."""
    forms = template_forms()[text] if random.random() < 0.7 else font_forms(text)
    strokes = handwritten_strokes(forms[random.integers(len(forms))], random)
    return draw(strokes, np.exp(random.uniform(np.log(2), np.log(11))), random)


def draw(strokes: list[np.ndarray], pen: float, random: np.random.Generator, size: int = PICTURE_SIZE) -> np.ndarray:
    canvas = np.full((_CANVAS, _CANVAS), 255, np.uint8)
    for stroke in strokes:
        points = np.rint((0.1 + 0.8 * stroke) * _CANVAS * 2**_SUBPIXEL_BITS).astype(np.int32)
        width = max(1, round(pen * random.uniform(0.85, 1.15)))
        cv2.polylines(canvas, [points], False, 0, width, cv2.LINE_8, _SUBPIXEL_BITS)
    return cv2.resize(canvas, (size, size), interpolation=cv2.INTER_AREA)
