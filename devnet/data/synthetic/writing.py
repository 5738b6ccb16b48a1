"""Write a form as a hand would: each stroke a little off, the whole bent and slanted, with some pen."""

import cv2
import numpy as np

from devnet.data.synthetic.forms import Form, font_forms
from devnet.data.synthetic.templates import template_forms

PICTURE_SIZE = 64
_CANVAS = 2 * PICTURE_SIZE
_SUBPIXEL_BITS = 4


def write(text: str, random: np.random.Generator) -> np.ndarray:
    """A picture of one of the sixty characters, dark on light."""
    forms = template_forms()[text] if random.random() < 0.6 else font_forms(text)
    strokes = handwritten_strokes(forms[random.integers(len(forms))], random)
    return draw(strokes, np.exp(random.uniform(np.log(2), np.log(11))), random)


def handwritten_strokes(form: Form, random: np.random.Generator) -> list[np.ndarray]:
    """The form's strokes, distorted and fitted into the unit square."""
    care = random.uniform(0.4, 1.3)
    strokes = [_slip(stroke, care, random) for stroke in form.strokes]
    if form.headline and random.random() > 0.14:
        strokes.append(_headline(form.headline, random))
    points = _bend(np.concatenate(strokes), care, random)
    if random.random() < 0.15:  # A finger or a mouse trembles.
        points += random.normal(0, 0.007, points.shape)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    points = points / np.ptp(points, axis=0).max() + 0.5
    return np.split(points, np.cumsum([len(stroke) for stroke in strokes])[:-1])


def _slip(stroke: np.ndarray, care: float, random: np.random.Generator) -> np.ndarray:
    centre = stroke.mean(axis=0)
    is_sign = centre[1] < -0.08 or np.ptp(stroke, axis=0).max() < 0.13
    turn, shift = (0.18, 0.035) if is_sign else (0.055, 0.014)
    change = np.eye(2) + random.normal(0, turn * care, (2, 2))
    return (stroke - centre) @ change + centre + random.normal(0, shift * care, 2)


def _headline(span: tuple[float, float], random: np.random.Generator) -> np.ndarray:
    along = np.linspace(0, 1, 12)
    overshoot = random.normal(0.02, 0.08, 2) + random.exponential(0.25, 2) * (random.random() < 0.2)
    start, end = span[0] - overshoot[0], span[1] + overshoot[1]
    lift, slope, sag = random.normal(0, (0.025, 0.06, 0.025))
    return np.stack([start + (end - start) * along, lift + slope * (along - 0.5) + sag * np.sin(np.pi * along)], 1)


def _bend(points: np.ndarray, care: float, random: np.random.Generator) -> np.ndarray:
    for frequency, amplitude in ((2.2, 0.045), (5.0, 0.016)):
        waves = np.sin(points @ random.normal(0, frequency, (2, 4)) + random.uniform(0, 2 * np.pi, 4))
        points = points + waves @ random.normal(0, amplitude * care, (4, 2))
    slant, tilt, stretch = random.normal(0, (0.15, 0.07, 0.16))
    return points @ np.array([[np.exp(stretch), tilt], [slant - tilt, 1]])


def draw(strokes: list[np.ndarray], pen: float, random: np.random.Generator, size: int = PICTURE_SIZE) -> np.ndarray:
    canvas = np.full((_CANVAS, _CANVAS), 255, np.uint8)
    for stroke in strokes:
        points = np.rint((0.1 + 0.8 * stroke) * _CANVAS * 2**_SUBPIXEL_BITS).astype(np.int32)
        width = max(1, round(pen * random.uniform(0.85, 1.15)))
        cv2.polylines(canvas, [points], False, 0, width, cv2.LINE_8, _SUBPIXEL_BITS)
    return cv2.resize(canvas, (size, size), interpolation=cv2.INTER_AREA)
