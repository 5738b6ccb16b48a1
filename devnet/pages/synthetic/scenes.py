"""A page as somebody's picture: tilted or turned, on a desk, with a binding, a frame, a thumb or a shadow."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from devnet.lines.synthetic.scenes import pen_width
from devnet.pages.synthetic.layouts import Layout, Stock, random_layout
from devnet.pictures.paper import clouds, desk, draw_strokes, on_paper, photographed
from devnet.script.shapes import Pen, joined

Camera = Callable[[np.ndarray], np.ndarray]  # From the page's points to the picture's.


class PageScene(NamedTuple):
    pixels: np.ndarray
    middles: list[np.ndarray]  # Points along each line's middle, in reading direction.
    body: float


def random_page(stock: Stock, side: int, body: float, random: np.random.Generator) -> PageScene:
    """A square picture of a page, or of a part of one, whose letters are `body` pixels high."""
    view = side / body
    size = complex(*np.maximum(view * random.uniform(0.65, 1.6, 2), 7))
    layout, camera = random_layout(stock, size, random), _camera(size, side, body, random)
    pixels = picture_of(layout, camera, (side, side), body, random)
    middles = [camera(each) for each in layout.middles]
    if random.random() < 0.22:  # A narrow picture, padded as the detector pads it.
        height = int(np.clip(body * random.uniform(1.8, 6), 16, side))
        top = (side - height) // 2
        pixels = np.pad(pixels[top : top + height], ((0, side - height), (0, 0)), "constant", constant_values=0)
        pixels[height:] = np.median(pixels[:height])
        middles = [each - 1j * top for each in middles]
        middles = [run for each in middles if len(run := _between(each, 0.25 * body, height - 0.25 * body)) > 1]
    return PageScene(pixels, middles, body)


def _between(points: np.ndarray, top: float, bottom: float) -> np.ndarray:
    dense = np.interp(np.arange(0, len(points) - 0.99, 0.125), np.arange(len(points)), points)
    return dense[(dense.imag > top) & (dense.imag < bottom)]


def _camera(size: complex, side: int, body: float, random: np.random.Generator) -> Camera:
    quarter_turns = random.choice(4, p=[0.61, 0.12, 0.15, 0.12])
    turn = np.exp(1j * (random.normal(0, random.choice([0.02, 0.08, 0.25])) + quarter_turns * np.pi / 2))
    lean = complex(*random.normal(0, 0.12, 2)) * (random.random() < 0.4) / abs(size)
    curl, phase = random.normal(0, 0.025) * size.real * (random.random() < 0.3), random.uniform(0, 7)
    spare = np.maximum([size.real - side / body, size.imag - side / body], 0) / 2 + 1
    centre = size / 2 + complex(*random.uniform(-spare, spare)) * random.choice([0.2, 1])

    def camera(points: np.ndarray) -> np.ndarray:
        points = points + 1j * curl * np.sin(3 * points.real / size.real + phase) - centre
        return points / (1 + (points * lean.conjugate()).real) * turn * body + side * (0.5 + 0.5j)

    return camera


def picture_of(
    layout: Layout, camera: Camera, shape: tuple[int, int], body: float, random: np.random.Generator
) -> np.ndarray:
    scale = int(np.clip(np.ceil(22 / body), 1, 3))  # Strokes are drawn larger, and then averaged.
    canvas, width = np.zeros((scale * shape[0], scale * shape[1]), np.uint8), pen_width(random) * body * scale

    def draw(pen: Pen, thickness: float, level: float) -> None:
        draw_strokes(canvas, camera(pen.points) * scale, pen.starts, thickness, int(level * min(1, thickness + 0.2)))

    if layout.pens and random.random() < 0.15:  # The other side shows through.
        back = joined(layout.pens)
        draw(Pen(layout.size.real - back.points.conjugate() + 1.2j, back.starts), 1.3 * width, random.uniform(15, 50))
    for rules, levels in ((layout.rules, (25, 170)), (layout.boxes, (70, 255))):
        if rules:
            starts, ends = np.array(rules, complex).T
            points = np.linspace(starts, ends, 12, axis=1)
            pen = Pen(points.ravel(), np.arange(points.size) % 12 == 0)
            draw(pen, random.uniform(0.03, 0.1) * body * scale, random.uniform(*levels))
    for pen in _ornaments(layout.size, random):
        draw(pen, random.uniform(0.05, 0.35) * body * scale, random.uniform(120, 255))
    if layout.pens:
        draw(joined(layout.pens), width, 255)
    ink = cv2.resize(canvas, shape[::-1], interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    ink *= np.clip(1 + random.uniform(0, 0.2) * clouds(shape, 2 * body, random), 0.3, 1.3)
    grey = on_paper(ink, random, body)
    if random.random() < 0.65:
        corners = np.array([0, layout.size.real, layout.size, 1j * layout.size.imag, 0])
        outline = camera(np.interp(np.arange(0, 4, 0.125), np.arange(5), corners))
        is_paper = cv2.fillPoly(np.zeros(shape, np.uint8), [np.stack([outline.real, outline.imag], 1).astype(int)], 1)
        grey = np.where(is_paper, grey, desk(shape, body, random))
    if random.random() < 0.08:  # A thumb.
        centre = (int(random.choice([0, shape[1]])), int(random.uniform(0, shape[0])))
        axes = (int(body * random.uniform(2, 5)), int(body * random.uniform(1, 2.5)))
        cv2.ellipse(grey, centre, axes, random.uniform(-40, 40), 0, 360, random.uniform(60, 190), -1)
    pixels = photographed(grey, random, body)
    return 255 - pixels if random.random() < 0.06 else pixels


def _ornaments(size: complex, random: np.random.Generator) -> list[Pen]:
    """A spiral binding or a decorative frame, as one small figure repeated along an edge; and stray marks."""
    pens = []
    corners = np.array([0, size.real, size, 1j * size.imag])
    kind = random.random()
    sides = [int(random.integers(4))] if kind < 0.16 else range(4) if kind < 0.3 else []
    turns = np.linspace(0, random.uniform(3, 14), 24)
    figure = np.exp(1j * turns) * (1 + random.uniform(0, 0.8) * np.sin(random.integers(2, 6) * turns))
    across, along, step = random.uniform((0.15, 0.1, 0.5), (1.1, 0.7, 2.4))
    figure, is_joined = along * figure.real + 1j * across * figure.imag, random.random() < 0.4
    for side in sides:
        start, edge = corners[side], corners[(side + 1) % 4] - corners[side]
        places = np.arange(0, abs(edge), step)[:, None] + figure
        starts = np.arange(places.size) % (places.size if is_joined else len(figure)) == 0
        pens.append(Pen(start + places.ravel() * edge / abs(edge), starts))
    for _ in range(random.poisson(0.5)):
        steps = random.choice([0.03, 0.6]) * np.exp(1j * (np.cumsum(random.normal(0, 0.25, 12)) + random.uniform(0, 7)))
        pens.append(Pen(complex(*random.uniform(0, (size.real, size.imag))) + np.cumsum(steps), np.arange(12) == 0))
    return pens
