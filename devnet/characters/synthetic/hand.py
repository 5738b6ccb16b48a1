"""What a hand does to a form: each stroke drifts and slips, and the whole is bent and slanted."""

import cv2
import numpy as np

from devnet.script.forms import Form

_SHORTEST_DRIFTING = 0.3


def handwritten_strokes(form: Form, random: np.random.Generator) -> list[np.ndarray]:
    """The form's strokes, distorted and fitted into the unit square."""
    sloppiness = random.uniform(0.4, 1.3)
    strokes = [_slip(_drift(stroke, sloppiness, random), sloppiness, random) for stroke in form.strokes]
    if random.random() < 0.2:
        strokes = [_hurried(stroke) for stroke in strokes]
    elif random.random() < 0.12:
        strokes = [_with_a_mouse(stroke) for stroke in strokes]
    if form.headline and random.random() > 0.14:
        strokes.append(_headline(form.headline, random))
    points = _bend(np.concatenate(strokes), sloppiness, random)
    if random.random() < 0.15:  # A finger or a mouse trembles.
        points += random.normal(0, 0.007, points.shape)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    points = points / np.ptp(points, axis=0).max() + 0.5
    return np.split(points, np.cumsum([len(stroke) for stroke in strokes])[:-1])


def _drift(stroke: np.ndarray, sloppiness: float, random: np.random.Generator) -> np.ndarray:
    """Vary the pen's speed and heading along the way, so that loops open or close and ends fall short or overshoot."""
    steps = np.diff(stroke @ [1, 1j])
    travelled = np.cumsum(np.abs(steps))
    if not len(steps) or travelled[-1] < _SHORTEST_DRIFTING:
        return stroke
    waves = np.sin(travelled[:, None] * random.uniform(2, 9, 3) + random.uniform(0, 2 * np.pi, 3))
    steps *= np.exp(waves @ (random.normal(0, 0.16 * sloppiness, 3) + 1j * random.normal(0, 0.07 * sloppiness, 3)))
    path = np.cumsum([0, *steps])
    drifted = np.stack([path.real, path.imag], 1)
    return drifted - drifted.mean(axis=0) + stroke.mean(axis=0)


def _slip(stroke: np.ndarray, sloppiness: float, random: np.random.Generator) -> np.ndarray:
    centre = stroke.mean(axis=0)
    is_sign = centre[1] < -0.08 or np.ptp(stroke, axis=0).max() < 0.13
    turn, shift = (0.18, 0.035) if is_sign else (0.055, 0.014)
    change = np.eye(2) + random.normal(0, turn * sloppiness, (2, 2))
    return (stroke - centre) @ change + centre + random.normal(0, shift * sloppiness, 2)


def _hurried(stroke: np.ndarray) -> np.ndarray:
    """Round the corners and shrink the knots."""
    stroke = stroke.copy()
    for _ in range(3):
        stroke[1:-1] = (stroke[:-2] + stroke[1:-1] + stroke[2:]) / 3
    return stroke


def _with_a_mouse(stroke: np.ndarray) -> np.ndarray:
    """Straight runs in place of curves."""
    return cv2.approxPolyDP(stroke.astype(np.float32), 0.04, closed=False).reshape(-1, 2).astype(float)


def _headline(span: tuple[float, float], random: np.random.Generator) -> np.ndarray:
    along = np.linspace(0, 1, 12)
    overshoot = random.normal(0.02, 0.08, 2) + random.exponential(0.25, 2) * (random.random() < 0.2)
    start, end = span[0] - overshoot[0], span[1] + overshoot[1]
    lift, slope, sag = random.normal(0, (0.025, 0.06, 0.025))
    if random.random() < 0.2:  # It is drawn last, and may float above the letter or cut through its top.
        lift += random.uniform(-0.14, 0.07)
    return np.stack([start + (end - start) * along, lift + slope * (along - 0.5) + sag * np.sin(np.pi * along)], 1)


def _bend(points: np.ndarray, sloppiness: float, random: np.random.Generator) -> np.ndarray:
    # Proportions first: a high or a low body, and a wide or a narrow left half.
    points = points + random.normal(0, 0.06 * sloppiness, 2) * np.sin(points * (3.6, np.pi))
    for frequency, amplitude in ((2.2, 0.045), (5.0, 0.016)):
        waves = np.sin(points @ random.normal(0, frequency, (2, 4)) + random.uniform(0, 2 * np.pi, 4))
        points = points + waves @ random.normal(0, amplitude * sloppiness, (4, 2))
    slant, tilt, stretch = random.normal(0, (0.15, 0.07, 0.16))
    return points @ np.array([[np.exp(stretch), tilt], [slant - tilt, 1]])
