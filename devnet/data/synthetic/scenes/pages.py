"""A page as somebody's picture: tilted or turned, on a desk, with a binding, a frame, a thumb or a shadow."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.data.synthetic.handwriting.shapes import Pen
from devnet.data.synthetic.ink import Ink, Mapping
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.scenes.layouts import Layout, PageLine, random_layout
from devnet.data.synthetic.scenes.lines import pen_width
from devnet.data.synthetic.scenes.paper import (
    clouds,
    desk,
    draw_ink,
    in_black_and_white,
    on_paper,
    photographed,
    pixels_of,
)
from devnet.data.synthetic.stock import Stock


class PageScene(NamedTuple):
    pixels: np.ndarray
    lines: list[PageLine]  # In the picture's pixels.


def random_page(stock: Stock, side: int, text_height: float, random: np.random.Generator) -> PageScene:
    """A square picture of a page, or of a part of one, whose usual letters are `text_height` pixels high."""
    size = complex(*np.maximum(side / text_height * random.uniform(0.6, 1.25, 2), 7))
    layout = random_layout(stock, size, random)
    if random.random() < (0.2 if layout.inks else 0.5):
        layout.on_the_back = random_layout(stock, size, random).inks
    return picture_of(layout, size, _camera(size, side, text_height, random), (side, side), text_height, random)


def _camera(size: complex, side: int, text_height: float, random: np.random.Generator) -> Mapping:
    """From the page's points to the picture's."""
    quarter_turns = random.choice(4, p=[0.58, 0.13, 0.16, 0.13])
    turn = np.exp(1j * (random.normal(0, pick([0.02, 0.02, 0.1, 0.35], random)) + quarter_turns * np.pi / 2))
    lean = complex(*random.normal(0, 0.14, 2)) * (random.random() < 0.4) / abs(size)
    curl = random.normal(0, 0.02) * size.real * (random.random() < 0.3)
    phase = random.uniform(0, 7)
    centre = size / 2 + complex(*random.normal(0, 0.05, 2)) * abs(size)

    def camera(points: np.ndarray) -> np.ndarray:
        points = points + 1j * curl * np.sin(3 * points.real / size.real + phase) - centre
        return points / (1 + (points * lean.conjugate()).real) * turn * text_height + side * (0.5 + 0.5j)

    return camera


def picture_of(
    layout: Layout,
    size: complex,
    camera: Mapping,
    shape: tuple[int, int],
    text_height: float,
    random: np.random.Generator,
) -> PageScene:
    grey = on_paper(_cover(layout, size, camera, shape, text_height, random), random, text_height)
    if random.random() < 0.12:  # Slips of other paper, as where cut-out lines are pasted on a sheet.
        shades = np.ones(shape, np.float32)
        darkest = random.uniform(0.45, 0.95)
        for middle, heights, _ in layout.lines:
            corners = middle[[0, -1, -1, 0]] + heights[0] * np.array([-1 - 1.3j, 1 - 1.3j, 1 + 1.3j, -1 + 1.3j])
            cv2.fillPoly(shades, [pixels_of(camera(corners))], random.uniform(darkest, min(1, darkest + 0.3)))
        grey *= shades
    if random.random() < 0.6:
        corners = np.array([0, size.real, size, 1j * size.imag, 0])
        outline = camera(np.interp(np.arange(0, 4, 0.125), np.arange(5), corners))
        is_paper = cv2.fillPoly(np.zeros(shape, np.uint8), [pixels_of(outline)], 1)
        surround = np.float32(pick([0, 255], random)) if random.random() < 0.15 else desk(shape, text_height, random)
        grey = np.where(is_paper, grey, surround)
    if random.random() < 0.08:  # A thumb.
        centre = (pick([0, shape[1]], random), int(random.uniform(0, shape[0])))
        axes = (int(text_height * random.uniform(1, 3)), int(text_height * random.uniform(1, 2.5)))
        cv2.ellipse(grey, centre, axes, random.uniform(-40, 40), 0, 360, random.uniform(60, 190), -1)
    pixels = photographed(grey, random, min(text_height, 24))
    if random.random() < 0.1 and text_height > 12:
        pixels = in_black_and_white(pixels, random)
    return PageScene(255 - pixels if random.random() < 0.06 else pixels, [line.mapped(camera) for line in layout.lines])


def _cover(
    layout: Layout,
    size: complex,
    camera: Mapping,
    shape: tuple[int, int],
    text_height: float,
    random: np.random.Generator,
) -> np.ndarray:
    """How much of each pixel is ink, from 0 to 1."""
    scale = 2 if text_height < 24 else 1  # Small strokes are drawn larger, and then averaged.
    canvas = np.zeros((scale * shape[0], scale * shape[1]), np.uint8)
    pen = pen_width(random)

    def draw(ink: Ink, thickness: float, level: float) -> None:
        width = thickness * text_height * scale
        level *= 1 if ink.printed else min(1, width + 0.2)
        draw_ink(canvas, ink.mapped(lambda points: camera(points) * scale), width, int(level))

    if layout.on_the_back:
        level = random.uniform(15, 95)
        spread = random.uniform(1.1, 1.8)
        for ink, height in layout.on_the_back:
            draw(ink.mapped(lambda points: size.real - points.conjugate()), spread * pen * height, level)
        canvas[:] = cv2.GaussianBlur(canvas, (0, 0), max(0.6, scale * text_height * random.uniform(0.02, 0.06)))
    for rules, levels in ((layout.rules, (25, 190)), (layout.borders, (70, 255))):
        if rules:
            starts, ends = np.array(rules, complex).T
            points = np.linspace(starts, ends, 12, axis=1)
            draw(
                Ink(Pen(points.ravel(), np.arange(points.size) % 12 == 0)),
                random.uniform(0.03, 0.1),
                random.uniform(*levels),
            )
    if random.random() < 0.15:  # The holes and teeth of a binding.
        x = pick([0.3, size.real - 0.3], random)
        step = random.uniform(1.5, 5)
        blot = np.cumsum(random.normal(0, 0.25, 6) + 1j * random.normal(0, 0.25, 6))
        blots = (x + 1j * np.arange(1, size.imag, step))[:, None] + blot
        blots += random.normal(0, 0.06, blots.shape)
        draw(Ink(Pen(blots.ravel(), np.arange(blots.size) % 6 == 0)), random.uniform(0.2, 0.8), 255)
    for ornament in _ornaments(size, random):
        draw(Ink(ornament), random.uniform(0.05, 0.35), random.uniform(120, 255))
    faintest = pick([255, 255, 130], random)
    for ink, height in layout.inks:
        draw(ink, pen * height ** pick([0.5, 1], random), random.uniform(faintest, 255))
    cover = cv2.resize(canvas, shape[::-1], interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    return cover * np.clip(1 + random.uniform(0, 0.2) * clouds(shape, 2 * text_height, random), 0.3, 1.3)


def _ornaments(size: complex, random: np.random.Generator) -> list[Pen]:
    """A spiral binding or a decorative frame, as one small figure repeated along an edge; and stray marks."""
    pens = []
    corners = np.array([0, size.real, size, 1j * size.imag])
    kind = random.random()
    sides = [int(random.integers(4))] if kind < 0.16 else range(4) if kind < 0.3 else []
    turns = np.linspace(0, random.uniform(3, 14), 24)
    figure = np.exp(1j * turns) * (1 + random.uniform(0, 0.8) * np.sin(random.integers(2, 6) * turns))
    across, along, step = random.uniform((0.15, 0.1, 0.5), (1.1, 0.7, 2.4))
    figure = along * figure.real + 1j * across * figure.imag
    is_joined = random.random() < 0.4
    for side in sides:
        start = corners[side]
        edge = corners[(side + 1) % 4] - corners[side]
        places = np.arange(0, abs(edge), step)[:, None] + figure
        starts = np.arange(places.size) % (places.size if is_joined else len(figure)) == 0
        pens.append(Pen(start + places.ravel() * edge / abs(edge), starts))
    for _ in range(random.poisson(1)):
        steps = random.choice([0.03, 0.6]) * np.exp(1j * (np.cumsum(random.normal(0, 0.25, 12)) + random.uniform(0, 7)))
        pens.append(Pen(complex(*random.uniform(0, (size.real, size.imag))) + np.cumsum(steps), np.arange(12) == 0))
    return pens
