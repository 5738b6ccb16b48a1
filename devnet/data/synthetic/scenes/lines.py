"""A written line as somebody's picture: cut out tightly or loosely, with rules, boxes and bits of other lines."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from devnet.data.synthetic.compositions import random_line
from devnet.data.synthetic.handwriting.shapes import Pen
from devnet.data.synthetic.ink import Ink, Mapping, WrittenLine
from devnet.data.synthetic.materials import Materials
from devnet.data.synthetic.scenes.paper import (
    clouds,
    draw_ink,
    draw_print,
    draw_rule,
    draw_strokes,
    on_paper,
    photographed,
    worn,
)
from devnet.data.synthetic.scenes.stamps import rubber_stamp
from devnet.reading.stages.cropping import HEIGHT

_DRAWN_HEIGHT = 36  # The text height, in pixels, at which ink is drawn before it is scaled.
_LONGEST = 32  # Text heights.
_TALLEST = 6.5


class Scene(NamedTuple):
    pixels: np.ndarray  # At the model's input height.
    text: str
    middle: np.ndarray  # Points x + iy along the line's middle.
    text_height: float
    is_light_on_dark: bool


def random_scene(random: np.random.Generator, materials: Materials) -> Scene:
    while True:
        line, text = random_line(random, materials)
        if line.length < _LONGEST:
            return picture_of(line, text, random, materials)


def pen_width(random: np.random.Generator) -> float:
    """In text heights."""
    return float(np.clip(np.exp(random.normal(np.log(0.06), 0.34)), 0.03, 0.15))


def picture_of(line: WrittenLine, text: str, random: np.random.Generator, materials: Materials) -> Scene:
    is_print = bool(line.ink.printed) and not text.isdigit()
    length = max(line.length, 1.0)
    tilt = random.normal(0, 0.03 if random.random() < 0.75 else 0.12) * min(1, 7 / length)
    sag = random.normal(0, 0.2) * (random.random() < 0.4) * min(1, length / 10)
    phase = random.uniform(0, 7)

    def turned(points: np.ndarray) -> np.ndarray:
        return (points + 1j * sag * (not is_print) * np.sin(points.real / 4 + phase)) * np.exp(1j * tilt)

    corner, size = _crop(turned(line.ink.points), turned(line.middle), random)
    if not is_print and line.length > 2 and "अ" <= text[0] <= "ह" and random.random() < 0.12:
        # The picture's edge cuts into the first letter.
        cut = turned(line.ink.points).real.min() + random.uniform(0.05, 0.38) - corner.real
        corner = corner + cut
        size = size - cut

    def placed(points: np.ndarray) -> np.ndarray:
        return (turned(points) - corner) * _DRAWN_HEIGHT

    is_bold = text.isdigit() and random.random() < 0.35
    width = (random.uniform(0.07, 0.18) if is_bold else pen_width(random)) * _DRAWN_HEIGHT
    is_blank = random.random() < (0.1 if line.cell_edges else 0.012)
    canvas = np.zeros((round(size.imag * _DRAWN_HEIGHT), round(size.real * _DRAWN_HEIGHT)), np.uint8)
    for neighbour in _neighbours(line, turned(line.middle) - corner, size, random):
        draw_ink(canvas, neighbour.mapped(placed), width)
    if not is_blank:
        ink = line.ink.mapped(placed)
        draw_handwriting(canvas, *ink.pen, width, random)
        draw_print(canvas, ink.printed)
    if is_worn := random.random() < ((0.06 * (width > 2.6)) if len(line.ink.pen.points) else 0.45):
        canvas = worn(canvas, _DRAWN_HEIGHT, random)
    canvas = np.maximum(canvas, _other_marks(line, placed, size, width, random, materials))

    height = HEIGHT / size.imag
    shape = (max(4, round(size.real * height)), HEIGHT)
    cover = cv2.resize(canvas, shape, interpolation=cv2.INTER_AREA if height < _DRAWN_HEIGHT else cv2.INTER_LINEAR)
    cover = cover.astype(np.float32) * ((1.0 if is_print else max(1.0, 2.0 / width)) / 255)
    if random.random() < (0.2 if is_print or is_worn else 0.6):  # The pen presses unevenly.
        pressure = random.uniform(0.05, 0.26) * clouds(cover.shape, height * random.uniform(0.15, 0.8), random)
        cover *= np.clip(0.9 + pressure, 0.3, 1.2)
    if not is_print and random.random() < 0.06:  # A scanning app whitens the paper, and the pale parts of strokes too.
        grain = 1 + random.uniform(0.15, 0.35) * clouds(cover.shape, height * random.uniform(0.06, 0.2), random)
        cover = np.clip(1.4 * cover * grain / max(float(cover.max()), 0.3) - random.uniform(0.2, 0.45), 0, 1)
    middle = (turned(line.middle) - corner) * height
    if random.random() < (0.25 if is_print else 0.08):  # Drawn on a screen, or scanned in black and white.
        pixels = (255 - 255 * np.minimum(cover * 1.2, 1)).astype(np.uint8)
    else:
        pixels = photographed(on_paper(cover, random, height), random, height)
    if random.random() < 0.12:
        pixels = _cut_out(pixels, middle, height, random)
    is_light_on_dark = random.random() < 0.06
    return Scene(
        255 - pixels if is_light_on_dark else pixels, "" if is_blank else text, middle, height, is_light_on_dark
    )


def draw_handwriting(
    canvas: np.ndarray, points: np.ndarray, starts: np.ndarray, width: float, random: np.random.Generator
) -> None:
    if not len(points):
        return
    number = np.cumsum(starts) - 1
    is_heavy = (random.random(number[-1] + 1) > random.uniform(0, 0.4))[number]
    if random.random() < 0.4:  # The pen lifts gradually, so the ends of strokes are thin and pale.
        is_heavy &= ~np.roll(starts, -1) & ~np.roll(starts, -2) | (np.bincount(number) < 6)[number]
    draw_strokes(canvas, points, starts, width * random.uniform(0.6, 0.9), int(random.uniform(150, 255)))
    draw_strokes(canvas, *Pen(points, starts).where(is_heavy), width)
    if random.random() < 0.07:  # A broad nib.
        nib = min(width, 3) * np.exp(1j * random.uniform(0, np.pi))
        draw_strokes(canvas, points + nib * 0.8, starts, width * 0.8)


def _other_marks(
    line: WrittenLine, placed: Mapping, size: complex, width: float, random: np.random.Generator, materials: Materials
) -> np.ndarray:
    """What is on the paper and is not text: the back of the sheet, a stamp, rules and specks."""
    canvas = np.zeros((round(size.imag * _DRAWN_HEIGHT), round(size.real * _DRAWN_HEIGHT)), np.uint8)
    if random.random() < 0.2:
        level = int(random.uniform(12, 85) * min(1, width / 2.5 + bool(line.ink.printed)))
        shift = complex(*random.uniform((-2, -1.2), (5, 1.2)))
        for offset in (shift, shift + line.length + 1, shift - 2.4j * np.sign(shift.imag)):
            back = line.ink.mapped(lambda points, offset=offset: placed(line.length - points.conjugate() + offset))  # type: ignore[misc]
            draw_ink(canvas, back, 1.2 * width, level)
        canvas = cv2.GaussianBlur(canvas, (0, 0), random.uniform(0.5, 2.5))
    if random.random() < 0.025 and line.length > 4:
        centre = complex(random.uniform(0, line.length), random.normal(0.5, 1.8))
        stamp = rubber_stamp(random, materials).mapped(lambda points: placed(points + centre))
        draw_ink(canvas, stamp, random.uniform(2, 5), int(random.uniform(70, 190)))
    for start, end, thickness, darkness in _rules(line, size, random):
        start, end = placed(np.array([start, end]))
        draw_rule(canvas, start, end, thickness * _DRAWN_HEIGHT, darkness)
    if random.random() < 0.04:  # A dotted or dashed line to write on.
        step = random.uniform(0.2, 0.5)
        dash = random.choice([0.02, 0.02, 0.5])
        dots = np.arange(-3, line.length + 4, step)[:, None] + (0, dash * step) + 1j * random.uniform(0.9, 1.4)
        draw_strokes(canvas, placed(dots.ravel()), np.arange(dots.size) % 2 == 0, random.uniform(2, 4.5), 230)
    for _ in range(random.poisson(0.2 + 0.01 * size.real * size.imag)):
        speck = complex(*random.uniform(0, canvas.shape[::-1]))
        end = speck + complex(*random.normal(0, 1.5, 2))
        draw_rule(canvas, speck, end, random.uniform(1, 3), random.uniform(30, 170))
    return canvas


def _crop(points: np.ndarray, middle: np.ndarray, random: np.random.Generator) -> tuple[complex, complex]:
    """The picture's corner and size, in text heights."""
    top = min(points.imag.min(), middle.imag.min() - 0.5)
    bottom = max(points.imag.max(), middle.imag.max() + 0.5)
    kind = random.random()
    if kind < 0.33:  # Tight enough to clip the tips of signs.
        left, right, above, below = random.uniform((-0.03, -0.05, -0.15, -0.12), (0.4, 0.4, 0.3, 0.3))
        above = max(above, top - middle.imag.min() + 0.55)
        below = max(below, middle.imag.max() + 0.5 - bottom)
    elif kind < 0.84:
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
    length = line.length
    far = size.real + size.imag
    thickness = random.uniform(0.025, 0.09)
    level = random.uniform(25, 130 if random.random() < 0.65 else 255)
    ends: list[tuple[complex, complex]] = []
    kind = random.random()
    if line.cell_edges:
        level = random.uniform(70, 255)
        ends = comb(line.cell_edges, random)
    elif kind < (0.05 if line.ink.printed else 0.3):
        spacing = random.uniform(1.7, 3.6)
        slope = random.normal(0, 0.1) / max(length, 4)
        # Most people hang their letters from the rule, or stand them on it.
        first = random.choice([random.normal(-0.04, 0.08), random.normal(1.15, 0.15), random.uniform(-1, 2)])
        if kind < 0.025:
            spacing = random.uniform(0.7, 2)
            level = min(level, 110)
            ends += [(x - 9j, x + 9j) for x in np.arange(-far, far, spacing) + random.random()]
        ends += [
            (-far + 1j * (y - slope * far), far + 1j * (y + slope * far)) for y in first + spacing * np.arange(-6, 7)
        ]
    elif kind < (0.15 if line.ink.printed else 0.42):
        level = random.uniform(90, 255)
        left, right, top, bottom = random.uniform((0.25, 0.25, 0.5, 0.3), (3, 3, 2.2, 2.2))
        if random.random() < 0.3:  # The writing fills its box, and may run over its end.
            left, right, top, bottom = random.uniform((0.2, -0.4, 0.05, 0.05), (0.8, 0.6, 0.6, 0.4))
        reach = random.choice([0, 9])
        for gap in (0, random.uniform(0.1, 0.4))[: 1 + (random.random() < 0.35)]:
            sides = [
                (x - 1j * (top + reach), x + 1j * (1 + bottom + reach)) for x in (-left - gap, length + right + gap)
            ]
            sides += [(-left - reach + 1j * y, length + right + reach + 1j * y) for y in (-top - gap, 1 + bottom + gap)]
            ends += [side for side in sides if random.random() < 0.8]
    if random.random() < 0.11:  # An underline, or the line of a form.
        start, end = line.word_spans[random.integers(len(line.word_spans))]
        depth = random.uniform(0.95, 1.55)
        reach = random.choice([0, 1.5])
        left, right = 1j * (depth + random.normal(0, 0.06, 2)) + (start - reach, end + reach)
        under = [(left, right, random.uniform(0.03, random.choice([0.08, 0.08, 0.35])), 230.0)]
        return [(*end_point, thickness, level) for end_point in ends] + under
    return [(*end_point, thickness, level) for end_point in ends]


def comb(edges: Sequence[float], random: np.random.Generator) -> list[tuple[complex, complex]]:
    """The lines of a row of boxes, or of a comb, whose teeth stop short and which has no top."""
    top = -1j * random.uniform(0.12, 0.7)
    bottom = 1j * random.uniform(1.12, 1.7)
    kind = random.random()
    tooth = top if kind < 0.8 else 1j * random.uniform(0.3, 0.9)
    gap = random.uniform(0.04, 0.12) * (kind < 0.15)
    lines = []
    for left, right in pairwise(edges):
        lines += [(x + tooth, x + bottom) for x in (left + gap, right - gap)]
        lines += [(left + gap + y, right - gap + y) for y in (bottom, top)[: 1 + (kind < 0.8)]]
    return lines


def _neighbours(line: WrittenLine, middle: np.ndarray, size: complex, random: np.random.Generator) -> list[Ink]:
    """The lines above and below, as far as they reach into the picture."""
    shifts = []
    if random.random() < 0.35:
        rooms = (middle.imag.mean(), size.imag - middle.imag.mean())
        for side, room in zip((-1, 1), rooms, strict=True):
            distance = max(random.uniform(1.85, 3.0), room + random.uniform(-0.3, 0.7))
            if random.random() < 0.75:
                start = random.uniform(0, line.length)
                shifts += [x + 1j * side * distance for x in (start, start - line.length - 1)]
    return [line.ink.mapped(partial(np.add, shift)) for shift in shifts]


def _cut_out(pixels: np.ndarray, middle: np.ndarray, height: float, random: np.random.Generator) -> np.ndarray:
    """As a line that was cut out along a polygon has it: a flat surround."""
    x = np.linspace(
        middle.real[0] - height * random.uniform(0.4, 1.2), middle.real[-1] + height * random.uniform(0.5, 1.2), 8
    )
    y = np.interp(x, middle.real, middle.imag)
    above, below = height * (random.uniform(1.1, 1.7, (2, 1)) + random.normal(0, 0.15, (2, 8)))
    outline = np.concatenate([np.stack([x, y - above], axis=1), np.stack([x, y + below], axis=1)[::-1]])
    is_inside = cv2.fillPoly(np.zeros_like(pixels), [outline.astype(np.int32)], 1)
    return np.where(is_inside, pixels, np.uint8(random.choice([255, 255, 0, int(np.median(pixels))])))
