"""A written line as somebody's picture: cut out tightly or loosely, with rules, boxes and bits of other lines."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from devnet.lines.sizes import INPUT_HEIGHT
from devnet.lines.synthetic.texts import random_line
from devnet.pictures.paper import clouds, draw_rule, draw_strokes, on_paper, photographed
from devnet.script.handwriting.hand import Hand
from devnet.script.handwriting.writing import WrittenLine
from devnet.script.repertoire import RealShapes

_DRAWN_BODY = 34  # Pixels. The strokes are drawn at this size, and then scaled.
_LONGEST = 30  # Body heights.
_TALLEST = 6.5


class Scene(NamedTuple):
    pixels: np.ndarray  # At the model's input height.
    text: str
    middle: np.ndarray  # Points x + iy along the line's middle.
    body: float
    is_light_on_dark: bool


def random_scene(random: np.random.Generator, real: RealShapes) -> Scene:
    while True:
        line, text = random_line(hand := Hand(random, real))
        if line.pen.right < _LONGEST:
            is_bold = hand.is_print or (text.isdigit() and hand.chance(0.45))
            return picture_of(line, text, random.uniform(0.07, 0.18) if is_bold else pen_width(random), random)


def pen_width(random: np.random.Generator) -> float:
    """In body heights."""
    return float(np.clip(np.exp(random.normal(np.log(0.058), 0.38)), 0.03, 0.17))


def picture_of(line: WrittenLine, text: str, pen: float, random: np.random.Generator) -> Scene:
    length = max(line.pen.right, 1.0)
    tilt = random.normal(0, 0.03 if random.random() < 0.7 else 0.13) * min(1, 7 / length)
    sag, phase = random.normal(0, 0.2) * (random.random() < 0.4) * min(1, length / 10), random.uniform(0, 7)

    def turned(points: np.ndarray) -> np.ndarray:
        return (points + 1j * sag * np.sin(points.real / 4 + phase)) * np.exp(1j * tilt)

    corner, size = _crop(turned(line.pen.points), turned(line.middle), random)

    def placed(points: np.ndarray) -> np.ndarray:
        return (turned(points) - corner) * _DRAWN_BODY

    canvas = np.zeros((round(size.imag * _DRAWN_BODY), round(size.real * _DRAWN_BODY)), np.uint8)
    width = pen * _DRAWN_BODY
    is_blank = random.random() < (0.1 if line.cell_edges else 0.012)
    for start, end, thickness, level in _rules(line, size, random):
        start, end = placed(np.array([start, end]))
        draw_rule(canvas, start, end, thickness * _DRAWN_BODY, level)
    for points, level in _other_ink(line, turned(line.middle) - corner, size, random):
        draw_strokes(canvas, placed(points), line.pen.starts, width, level)
    for _ in range(random.poisson(0.2 + 0.01 * size.real * size.imag)):  # Specks.
        speck = complex(*random.uniform(0, canvas.shape[::-1]))
        draw_rule(
            canvas, speck, speck + complex(*random.normal(0, 1.5, 2)), random.uniform(1, 3), random.uniform(30, 170)
        )
    if not is_blank:
        draw_handwriting(canvas, placed(line.pen.points), line.pen.starts, width, random)

    body = INPUT_HEIGHT / size.imag
    shape = (max(4, round(size.real * body)), INPUT_HEIGHT)
    ink = cv2.resize(canvas, shape, interpolation=cv2.INTER_AREA if body < _DRAWN_BODY else cv2.INTER_LINEAR)
    ink = ink.astype(np.float32) * (max(1.0, 2.0 / width) / 255)
    if random.random() < 0.6:  # The pen presses unevenly.
        ink *= np.clip(
            0.9 + random.uniform(0.05, 0.28) * clouds(ink.shape, body * random.uniform(0.15, 0.8), random), 0.25, 1.2
        )
    middle = (turned(line.middle) - corner) * body
    if random.random() < 0.07:  # Drawn on a screen.
        pixels = (255 - 255 * np.minimum(ink * 1.3, 1)).astype(np.uint8)
    else:
        pixels = photographed(on_paper(ink, random, body), random, body)
    if random.random() < 0.14:
        pixels = _cut_out(pixels, middle, body, random)
    is_light_on_dark = random.random() < 0.08
    return Scene(255 - pixels if is_light_on_dark else pixels, "" if is_blank else text, middle, body, is_light_on_dark)


def draw_handwriting(
    canvas: np.ndarray, points: np.ndarray, starts: np.ndarray, width: float, random: np.random.Generator
) -> None:
    number = np.cumsum(starts) - 1
    is_light = (random.random(number[-1] + 1) < random.uniform(0, 0.4))[number]
    draw_strokes(canvas, points[is_light], starts[is_light], width * 0.8, int(random.uniform(150, 255)))
    draw_strokes(canvas, points[~is_light], starts[~is_light], width)
    if random.random() < 0.07:  # A broad nib.
        nib = min(width, 3) * np.exp(1j * random.uniform(0, np.pi))
        draw_strokes(canvas, points + nib * 0.8, starts, width * 0.8)


def _crop(points: np.ndarray, middle: np.ndarray, random: np.random.Generator) -> tuple[complex, complex]:
    """The picture's corner and size, in body heights."""
    top, bottom = min(points.imag.min(), middle.imag.min() - 0.5), max(points.imag.max(), middle.imag.max() + 0.5)
    kind = random.random()
    if kind < 0.3:  # Tight enough to clip the tips of signs.
        left, right, above, below = random.uniform((-0.03, -0.05, -0.15, -0.12), (0.4, 0.4, 0.3, 0.3))
        above, below = max(above, top - middle.imag.min() + 0.55), max(below, middle.imag.max() + 0.5 - bottom)
    elif kind < 0.7:
        left, right, above, below = random.uniform(0.1, (1.2, 1.2, 0.9, 0.9))
    else:
        left, right, above, below = random.uniform(0.2, (4, 4, 2.4, 2.4))
    spare = max(_TALLEST - (bottom - top), 0.2)
    if above + below > spare:
        above, below = np.array([above, below]) * spare / (above + below)
    width = np.ptp(points.real) + left + right
    height = max(bottom - top + above + below, width / 15)
    return complex(points.real.min() - left, top - above), complex(max(width, 0.4), height)


def _rules(
    line: WrittenLine, size: complex, random: np.random.Generator
) -> list[tuple[complex, complex, float, float]]:
    """Ruled or squared paper, boxes and underlines: the start, end, thickness and darkness of each line."""
    length, far = line.pen.right, size.real + size.imag
    thickness, level = random.uniform(0.025, 0.09), random.uniform(25, 130 if random.random() < 0.65 else 255)
    ends: list[tuple[complex, complex]] = []
    kind = random.random()
    if line.cell_edges:
        level, ends = random.uniform(70, 255), comb(line.cell_edges, random)
    elif kind < 0.36:
        spacing, slope = random.uniform(1.7, 3.6), random.normal(0, 0.1) / max(length, 4)
        # Most people hang their letters from the rule, or stand them on it.
        first = random.choice([random.normal(-0.04, 0.08), random.normal(1.15, 0.15), random.uniform(-1, 2)])
        if kind < 0.04:
            spacing, level = random.uniform(0.7, 2), min(level, 110)
            ends += [(x - 9j, x + 9j) for x in np.arange(-far, far, spacing) + random.random()]
        ends += [
            (-far + 1j * (y - slope * far), far + 1j * (y + slope * far)) for y in first + spacing * np.arange(-6, 7)
        ]
    elif kind < 0.54:
        level = random.uniform(90, 255)
        left, right, top, bottom = random.uniform((0.25, 0.25, 0.5, 0.3), (3, 3, 2.2, 2.2))
        reach = random.choice([0, 9])
        for gap in (0, random.uniform(0.1, 0.4))[: 1 + (random.random() < 0.35)]:
            sides = [
                (x - 1j * (top + reach), x + 1j * (1 + bottom + reach)) for x in (-left - gap, length + right + gap)
            ]
            sides += [(-left - reach + 1j * y, length + right + reach + 1j * y) for y in (-top - gap, 1 + bottom + gap)]
            ends += [side for side in sides if random.random() < 0.8]
    if random.random() < 0.11:  # An underline, or the line of a form.
        start, end = line.word_spans[random.integers(len(line.word_spans))]
        depth, reach = random.uniform(0.95, 1.55), random.choice([0, 1.5])
        left, right = 1j * (depth + random.normal(0, 0.06, 2)) + (start - reach, end + reach)
        under = [(left, right, random.uniform(0.03, random.choice([0.08, 0.08, 0.35])), 230.0)]
        return [(*each, thickness, level) for each in ends] + under
    return [(*each, thickness, level) for each in ends]


def comb(edges: Sequence[float], random: np.random.Generator) -> list[tuple[complex, complex]]:
    """The lines of a row of boxes, or of a comb, whose teeth stop short and which has no top."""
    top, bottom = -1j * random.uniform(0.12, 0.7), 1j * random.uniform(1.12, 1.7)
    kind = random.random()
    tooth = top if kind < 0.8 else 1j * random.uniform(0.3, 0.9)
    gap = random.uniform(0.04, 0.12) * (kind < 0.15)
    lines = []
    for left, right in pairwise(edges):
        lines += [(x + tooth, x + bottom) for x in (left + gap, right - gap)]
        lines += [(left + gap + y, right - gap + y) for y in (bottom, top)[: 1 + (kind < 0.8)]]
    return lines


def _other_ink(
    line: WrittenLine, middle: np.ndarray, size: complex, random: np.random.Generator
) -> list[tuple[np.ndarray, int]]:
    """The lines above and below, as far as they reach into the picture, and what shows through from the back."""
    points, length = line.pen.points, line.pen.right
    others = []
    if random.random() < 0.2:
        back = length - points.conjugate() + complex(*random.uniform((-2, -1.2), (4, 1.2)))
        others.append((back, int(random.uniform(12, 85))))
    if random.random() < 0.35:
        rooms = (middle.imag.mean(), size.imag - middle.imag.mean())
        for side, room in zip((-1, 1), rooms, strict=True):
            distance = max(random.uniform(1.9, 3.0), room + random.uniform(-0.1, 0.7))
            if random.random() < 0.75:
                start = random.uniform(0, length)
                others += [(points + x + 1j * side * distance, 255) for x in (start, start - length - 1)]
    return others


def _cut_out(pixels: np.ndarray, middle: np.ndarray, body: float, random: np.random.Generator) -> np.ndarray:
    """As a line that was cut out along a polygon has it: a flat surround."""
    x = np.linspace(
        middle.real[0] - body * random.uniform(0.4, 1.2), middle.real[-1] + body * random.uniform(0.5, 1.2), 8
    )
    y = np.interp(x, middle.real, middle.imag)
    above, below = body * (random.uniform(1.1, 1.7, (2, 1)) + random.normal(0, 0.15, (2, 8)))
    outline = np.concatenate([np.stack([x, y - above], axis=1), np.stack([x, y + below], axis=1)[::-1]])
    is_inside = cv2.fillPoly(np.zeros_like(pixels), [outline.astype(np.int32)], 1)
    return np.where(is_inside, pixels, np.uint8(random.choice([255, 255, 0, int(np.median(pixels))])))
