"""A character as somebody's picture: in a box or a ring, on ruled paper or a desk, faint, tiny or tightly cropped."""

from typing import NamedTuple

import cv2
import numpy as np
from skimage.morphology import skeletonize

from devnet.data.synthetic.junk import junk_ink
from devnet.data.synthetic.scenes.paper import clouds, desk, draw_rule, draw_strokes, on_paper, photographed, pixels_of
from devnet.reading.pictures.scaling import stretched

_CANVAS = 160
_SIDE = 96  # Of a character model's input.


class Scene(NamedTuple):
    pixels: np.ndarray  # At the model's input size.
    ink: np.ndarray  # The character's own ink, from 0 to 255.


def random_scene(ink: np.ndarray, random: np.random.Generator, clutter: float = 1.0) -> Scene:
    """`ink` is light on dark, and may be blank. `clutter` scales the chance of other things in the picture."""
    left, top, width, height = cv2.boundingRect((ink > 60).astype(np.uint8))
    ink = ink[top : top + height, left : left + width] if width else np.zeros((8, 8), np.uint8)
    if width and random.random() < 0.25:
        return _thumbnail(ink, random)
    if width and random.random() < 0.1:
        return _strip(ink, random)
    share = random.uniform(0.2, 0.45) if random.random() < 0.4 else random.uniform(0.45, 0.92)
    stretch = np.exp(random.normal(0, 0.15, 2)) * ink.shape[::-1]
    size = np.maximum(3, stretch / stretch.max() * share * _CANVAS).astype(int)
    corner = ((_CANVAS - size) * np.clip(random.normal(0.5, random.choice([0.08, 0.25]), 2), 0, 1)).astype(int)
    cover = np.zeros((_CANVAS, _CANVAS), np.uint8)
    cover[corner[1] : corner[1] + size[1], corner[0] : corner[0] + size[0]] = _with_any_pen(ink, size, random)
    centre = complex(*(corner + size / 2))
    half = complex(*(size / 2))
    if not width:
        half = complex(*random.uniform(15, 50, 2))

    marks = _marks(cover, centre, half, random, clutter)
    pressure = np.clip(1 + random.uniform(0, 0.25) * clouds(cover.shape, random.uniform(2, 30), random), 0.3, 1.2)
    grey = on_paper(np.maximum(cover * pressure * random.choice([1, 1, 1, 0.6]), marks) / np.float32(255), random, 40)
    if random.random() < 0.14 * clutter:
        is_paper = cv2.fillPoly(np.zeros_like(cover), [pixels_of(_around(centre, half, 0.5, random))], 1)
        grey = np.where(is_paper, grey, desk(cover.shape, 20, random))
    if random.random() < 0.08 * clutter:
        thumb = cv2.ellipse(np.zeros_like(cover), _on_the_edge(random), (45, 20), random.uniform(0, 180), 0, 360, 1, -1)
        grey = np.where((thumb > 0) & (cv2.dilate(cover, np.ones((5, 5))) == 0), random.uniform(60, 190), grey)
    pixels = _scaled(photographed(grey, random, 10 + 0.3 * max(size)))
    if random.random() < 0.1:  # Drawn on a screen.
        pixels = _scaled(255 - np.maximum(cover, marks))
    return Scene(255 - pixels if random.random() < 0.15 else pixels, _full_strength(_scaled(cover)))


def _scaled(grey: np.ndarray) -> np.ndarray:
    return stretched(grey, _SIDE)


def _full_strength(ink: np.ndarray) -> np.ndarray:
    return np.minimum(ink * (255 / max(0.85 * ink.max(), 1)), 255).astype(np.uint8)


def _with_any_pen(ink: np.ndarray, size: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Each collection has its own pens. Unless every hand is seen with every pen, width gives the letter away."""
    large = cv2.resize(ink, np.maximum(size, size * 64 // max(size)).tolist(), interpolation=cv2.INTER_CUBIC)
    if random.random() < 0.55:
        distance = cv2.distanceTransform(
            (~skeletonize(np.pad(large, 1) > 110))[1:-1, 1:-1].astype(np.uint8), cv2.DIST_L2, 3
        )
        pen = np.exp(random.uniform(np.log(0.018), np.log(0.11))) * max(large.shape)
        large = (np.clip(pen / 2 + 0.5 - distance, 0, 1) * 255).astype(np.uint8)
    else:
        large = cv2.convertScaleAbs(cv2.subtract(large, 50), alpha=2)
    return cv2.resize(large, size.tolist(), interpolation=cv2.INTER_AREA)


def _thumbnail(ink: np.ndarray, random: np.random.Generator) -> Scene:
    """As collections have their characters: small, and stretched to the edges or nearly."""
    side = int(random.choice([28, 32, int(random.integers(22, 80))]))
    if random.random() < 0.6:
        ink = _with_any_pen(ink, np.array([64, 64]), random)
    ink = cv2.resize(ink, (side, side), interpolation=cv2.INTER_AREA if len(ink) > side else cv2.INTER_CUBIC)
    ink = _full_strength(np.pad(ink, random.choice([0, 0, 1, 2]) * side // 28))
    if random.random() < 0.25:
        ink = (ink > 100).astype(np.uint8) * 255
    paper, dark = (255, 0) if random.random() < 0.6 else (random.uniform(150, 255), random.uniform(0, 90))
    pixels = (paper + (dark - paper) / 255 * ink).astype(np.uint8)
    if random.random() < 0.4:
        pixels = cv2.imdecode(
            cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(60, 100))])[1], 0
        )
    return Scene(_scaled(255 - pixels if random.random() < 0.4 else pixels), _scaled(ink))


def _strip(ink: np.ndarray, random: np.random.Generator) -> Scene:
    """Cropped tightly one way and loosely the other, so that scaling squashes the character."""
    size = (random.uniform(60, 130) * np.exp(random.normal(0, 0.2, 2))).astype(int)
    spare = int(random.uniform(0, 2.5) * max(size))
    margins = random.choice([0, 0, 1, 3], (2, 2))
    before = int(spare * random.random())
    margins[int(random.random() < 0.35)] += (before, spare - before)
    cover = np.pad(_with_any_pen(ink, size, random), margins)
    if random.random() < 0.5:
        cover = (cover > 90).astype(np.uint8) * 255
    pixels = 255 - cover if random.random() < 0.6 else on_paper(cover / np.float32(255), random, 40)
    return Scene(_scaled(np.clip(pixels, 0, 255).astype(np.uint8)), _full_strength(_scaled(cover)))


def _around(centre: complex, half: complex, least_gap: float, random: np.random.Generator) -> np.ndarray:
    """The corners of a tilted box around the character."""
    reach = max(half.real, half.imag)
    left, top, right, bottom = reach * (least_gap + random.uniform(0, random.choice([0.4, 1.3]), 4))
    xs = [-half.real - left, half.real + right]
    ys = [-half.imag - top, half.imag + bottom]
    corners = np.array([xs[0] + 1j * ys[0], xs[1] + 1j * ys[0], xs[1] + 1j * ys[1], xs[0] + 1j * ys[1]])
    return centre + corners * np.exp(1j * random.normal(0, random.choice([0.015, 0.08])))


def _on_the_edge(random: np.random.Generator) -> list[int]:
    return random.permutation([random.choice([0, _CANVAS]), random.integers(_CANVAS)]).tolist()


def _marks(
    cover: np.ndarray, centre: complex, half: complex, random: np.random.Generator, clutter: float
) -> np.ndarray:
    """All the ink that is not the character's."""
    marks = np.zeros_like(cover)
    kind = random.random() / clutter
    width = np.exp(random.uniform(0, 1.3))
    level = random.uniform(90, 255)
    if random.random() < 0.1 * clutter:  # The other side shows through.
        for _ in range(random.integers(1, 5)):
            back = np.roll(cover[:, ::-1] if cover.any() else _ghost(random), random.integers(-70, 70, 2), (0, 1))
            marks = np.maximum(marks, cv2.GaussianBlur(back, (0, 0), 1.5) // int(random.integers(5, 10)))
    if kind < 0.14:  # A box.
        corners = _around(centre, half, 0.12, random)
        draw_strokes(marks, np.append(corners, corners[0]), np.arange(5) == 0, width, int(level))
    elif kind < 0.34:  # A cell that was cut from a form, with parts of its border.
        tilt = np.exp(1j * random.normal(0, 0.025))
        near = centre + half
        far = _CANVAS * (1 + 1j) - centre + half
        for turn, edge in zip((1, 1j, -1, -1j), (near.real, near.imag, far.real, far.imag), strict=True):
            if random.random() < 0.6:
                place = random.uniform(max(min(edge + 5, _CANVAS - 2), _CANVAS - random.choice([10, 40])), _CANVAS)
                ends = (
                    place
                    - _CANVAS / 2
                    + 1j * _CANVAS * np.array([random.choice([-1, -1, random.uniform(-0.5, 0.3)]), 1])
                )
                draw_strokes(
                    marks, ends * turn * tilt + _CANVAS * (0.5 + 0.5j), np.arange(2) == 0, 1.5 * width, int(level)
                )
    elif kind < 0.43 and cover.any():  # A ring. An empty one would be a zero.
        turns = np.linspace(0, random.uniform(5.9, 6.8), 40) + random.uniform(0, 7)
        radius = (
            abs(half)
            * random.uniform(1.05, 1.7)
            * (1 + random.uniform(0, 0.07) * np.sin(2 * turns + random.uniform(0, 7)))
        )
        draw_strokes(marks, centre + radius * np.exp(1j * turns), np.arange(40) == 0, width, int(level))
    elif kind < 0.65:  # Ruled or squared paper.
        spacing = max(half.imag, 12) * random.uniform(0.6, 3)
        tilt = random.normal(0, random.choice([0.02, 0.13]))
        for turn in np.exp(1j * (tilt + np.array([0, np.pi / 2])))[: 1 + (kind < 0.54)]:
            for y in np.arange(-_CANVAS, _CANVAS, spacing) + random.uniform(0, spacing):
                start, end = (np.array([-_CANVAS, _CANVAS]) + 1j * y) * turn + _CANVAS * (0.5 + 0.5j)
                draw_rule(marks, start, end, min(width, 2.4), 0.65 * level)
    elif kind < 0.69:  # A line to write on.
        y = centre.imag + half.imag * random.uniform(1, 1.5)
        draw_rule(
            marks, 1j * y + random.uniform(0, 15), 1j * y + _CANVAS + complex(*random.normal(0, 4, 2)), width, level
        )
    if random.random() < 0.08 * clutter and half.real < 0.3 * _CANVAS:  # The edge of a neighbour.
        visible = int(random.uniform(0.1, 0.4) * half.real)
        part = cover[:, int(centre.real - half.real) :][:, :visible]
        marks[:, _CANVAS - part.shape[1] :] |= part * (centre.real + 2 * half.real < _CANVAS - visible)
    for _ in range(random.poisson(random.choice([0.1, 0.1, 4]))):
        speck = complex(*random.uniform(0, _CANVAS, 2))
        draw_rule(
            marks, speck, speck + complex(*random.normal(0, 0.7, 2)), random.uniform(1, 1.8), random.uniform(40, 200)
        )
    return marks


def _ghost(random: np.random.Generator) -> np.ndarray:
    side = int(random.integers(35, 110))
    return np.pad(
        cv2.resize(junk_ink(random)[:, ::-1], (side, side), interpolation=cv2.INTER_AREA), (0, _CANVAS - side)
    )
