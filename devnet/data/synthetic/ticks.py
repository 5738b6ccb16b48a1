"""Tick boxes and bubbles with what people, paper and cameras put in and around them."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from devnet.data.synthetic import numbers
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.writing import write_line
from devnet.data.synthetic.materials import Materials, pick
from devnet.data.synthetic.scenes.paper import draw_ink, on_paper, photographed
from devnet.reading.forms.sheet_ink import part_of
from devnet.reading.stages.results import Box

_SIDE = 32  # Of the box, in the picture that is drawn.
_WORDS = ["नहीं", "नाही", "छैन", "हाँ", "होय", "छ", "No", "no", "NA", "Yes", "N", "ना"]
Strokes = list[np.ndarray]  # Points x + iy, with the box from 0 to 1.


def _tick(random: np.random.Generator) -> Strokes:
    reach = random.uniform(0.5, 1.3) if random.random() < 0.85 else random.uniform(1.3, 2)
    turn = complex(random.uniform(0.3, 0.5), random.uniform(0.65, 0.95))
    start = turn + random.uniform(0.2, 0.55) * np.exp(1j * random.uniform(-2.6, -1.7))
    return [np.array([start, turn, turn + reach * np.exp(1j * random.uniform(-1.2, -0.6))])]


def _cross(random: np.random.Generator) -> Strokes:
    reach = random.uniform(0.25, 0.6)
    return [0.5 + 0.5j + reach * np.array([-way, way]) for way in (1 + 1j, 1 - 1j)]


def _zigzag(reach: float, count: int, random: np.random.Generator) -> Strokes:
    steps = np.arange(count)
    points = (steps % 2 * 2 - 1) * random.uniform(0.8, 1, count) + 1j * np.linspace(-1, 1, count)
    return [0.5 + 0.5j + reach * points * np.exp(1j * pick([0, 0, -0.7, 1.57], random))]


def _filling(random: np.random.Generator) -> Strokes:
    if random.random() < 0.5:
        return _zigzag(random.uniform(0.3, 0.45), int(random.integers(9, 26)), random)
    turns = np.linspace(0, 1, 90)
    return [0.5 + 0.5j + random.uniform(0.33, 0.55) * turns * np.exp(1j * random.uniform(25, 60) * turns)]


def _ring(random: np.random.Generator) -> Strokes:
    angles = random.uniform(0, 7) + np.linspace(0, random.uniform(5.5, 7.2), 30)
    return [0.5 + 0.5j + random.uniform(0.8, 1.4) * np.cos(angles) + 1j * random.uniform(0.75, 1.2) * np.sin(angles)]


def _mark(random: np.random.Generator) -> Strokes:
    strokes = pick([_tick, _tick, _tick, _cross, _cross, _filling, _filling], random)(random)
    shift = complex(*random.normal(0, 0.07, 2))
    return [
        stroke + shift + (len(stroke) < 30) * random.normal(0, 0.05, (len(stroke), 2)) @ [1, 1j] for stroke in strokes
    ]


def _draw(cover: np.ndarray, box: Box, strokes: Strokes, random: np.random.Generator, strength: float = 1.0) -> None:
    x, y, width, height = box
    pen = max(1, round(width * random.uniform(0.04, 0.11)))
    for stroke in strokes:
        points = np.stack([x + stroke.real * width, y + stroke.imag * height], axis=1)
        cv2.polylines(cover, [np.rint(points).astype(np.int32)], False, strength, pen)


def _lay(cover: np.ndarray, ink: np.ndarray, centre: complex, width: float) -> None:
    scale = width / ink.shape[1]
    placing = np.array([[scale, 0, centre.real - width / 2], [0, scale, centre.imag - scale * len(ink) / 2]])
    np.maximum(cover, cv2.warpAffine(cv2.blur(ink, (3, 3)), placing, cover.shape[::-1]), out=cover)


@cache
def _written(number: int) -> np.ndarray:
    """One of a few hundred words or numbers, in a generated hand."""
    random = np.random.default_rng(number)
    text = pick(_WORDS, random) if number % 2 else numbers.in_either_script(numbers.digits(4, random), random)
    line = write_line(text, Hand(random, Materials()))
    canvas = np.zeros((120, round(40 * line.length) + 80), np.uint8)
    draw_ink(canvas, line.ink.mapped(lambda points: (points + 1 + 1j) * 40), 4)
    return part_of(canvas, cv2.boundingRect(canvas)) / np.float32(255)


def _centre(box: Box) -> complex:
    return complex(box[0] + box[2] / 2, box[1] + box[3] / 2)


def mark_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    """A tick, a cross or a filled box. `cover` runs from 0 to 1."""
    _draw(cover, box, _mark(random), random)


def _ring_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    _draw(cover, box, _ring(random), random)


def _beside_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    shift = pick([1, 1, 1, -1], random) * random.uniform(1.15, 1.6) + 1j * random.normal(0, 0.15)
    _draw(
        cover,
        box,
        [0.5 + 0.5j + 0.9 * (stroke - 0.5 - 0.5j) + shift for stroke in pick([_tick, _tick, _cross], random)(random)],
        random,
    )


def _scribble_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    _draw(cover, box, _tick(random) + _zigzag(random.uniform(0.62, 0.95), int(random.integers(7, 22)), random), random)


def _word_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    centre = _centre(box) + box[2] * complex(*random.normal(0, 0.1, 2))
    _lay(cover, _written(2 * int(random.integers(150)) + 1), centre, box[2] * random.uniform(0.8, 1.9))


def _dash_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    way = random.uniform(0.25, 0.6) * np.exp(1j * random.normal(0, 0.12))
    _draw(cover, box, [0.5 + 0.5j + np.array([-way, way])], random)


def _smudge_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    blot = np.zeros_like(cover)
    centre = _centre(box) + box[2] * complex(*random.normal(0, 0.2, 2))
    axes = np.maximum(1, box[2] * random.uniform(0.15, 0.5, 2)).astype(int).tolist()
    cv2.ellipse(blot, (int(centre.real), int(centre.imag)), axes, random.uniform(0, 180), 0, 360, 1.0, -1)
    np.maximum(
        cover,
        random.uniform(0.15, 0.55) * cv2.GaussianBlur(blot, (0, 0), box[2] * random.uniform(0.08, 0.2)),
        out=cover,
    )


def _fold_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    way = 9 * np.exp(1j * (pick([0, 0, np.pi / 2], random) + random.normal(0, 0.15)))
    crease = np.zeros_like(cover)
    _draw(crease, box, [complex(*random.uniform(0, 1, 2)) + np.array([-way, way])], random, random.uniform(0.15, 0.6))
    np.maximum(cover, cv2.GaussianBlur(crease, (0, 0), box[2] * random.uniform(0.01, 0.06)), out=cover)


def _show_through_into(cover: np.ndarray, box: Box, random: np.random.Generator) -> None:
    back = np.zeros_like(cover)
    centre = _centre(box) + box[2] * complex(*random.normal(0, 0.3, 2))
    _lay(back, _written(int(random.integers(300)))[:, ::-1], centre, box[2] * random.uniform(2, 4.5))
    np.maximum(
        cover,
        random.uniform(0.12, 0.4) * cv2.GaussianBlur(back, (0, 0), box[2] * random.uniform(0.015, 0.06)),
        out=cover,
    )


class Trouble(NamedTuple):
    draw: Callable[[np.ndarray, Box, np.random.Generator], None]
    means_yes: bool
    needs_a_person: bool


TROUBLES = {
    "smudge": Trouble(_smudge_into, False, False),
    "fold": Trouble(_fold_into, False, False),
    "show-through": Trouble(_show_through_into, False, False),
    "word": Trouble(_word_into, False, True),
    "dash": Trouble(_dash_into, False, True),
    "scribbled out": Trouble(_scribble_into, False, True),
    "ring": Trouble(_ring_into, True, True),
    "beside": Trouble(_beside_into, True, True),
}


class TickScene(NamedTuple):
    scan: np.ndarray
    blank: np.ndarray
    box: Box
    is_marked: bool
    needs_a_person: bool


def random_tick_scene(random: np.random.Generator) -> TickScene:
    blank, boxes = _printed_boxes(random)
    box, *neighbours = boxes
    cover = np.zeros(blank.shape, np.float32)
    for other in neighbours:
        if random.random() < 0.35:
            mark_into(cover, other, random)
    if random.random() < 0.15:  # The answer of the field above or below.
        centre = _centre(box) + _SIDE * complex(random.normal(0, 1), pick([-1, 1], random) * random.uniform(1.7, 2.2))
        _lay(cover, _written(int(random.integers(300))), centre, _SIDE * random.uniform(2, 4))
    trouble = pick(list(TROUBLES.values()), random) if random.random() < 0.45 else None
    needs_a_person = bool(trouble and trouble.needs_a_person)
    is_marked = not needs_a_person and random.random() < (0.3 if trouble else 0.6)
    if is_marked:
        mark_into(cover, box, random)
    if trouble:
        trouble.draw(cover, box, random)
    return TickScene(
        _scanned(blank, cover, random), blank, _as_a_template_has_it(box, random), is_marked, needs_a_person
    )


def _printed_boxes(random: np.random.Generator) -> tuple[np.ndarray, list[Box]]:
    """The first is in the middle."""
    cover = np.zeros((5 * _SIDE, 5 * _SIDE), np.float32)
    is_round = random.random() < 0.45
    pen = int(random.integers(1, 4))
    across, down = (_SIDE * random.uniform(1.15, 2.6, 2)).astype(int).tolist()
    shifts = (
        [(0, 0)]
        + [(-across, 0), (across, 0)] * (random.random() < 0.3)
        + [(0, -down), (0, down)] * (random.random() < 0.4)
    )
    boxes = [(2 * _SIDE + x, 2 * _SIDE + y, _SIDE, _SIDE) for x, y in shifts]
    has_letters = random.random() < 0.2
    for box in boxes:
        if is_round:
            cv2.circle(cover, (box[0] + _SIDE // 2, box[1] + _SIDE // 2), _SIDE // 2, 1.0, pen)
        else:
            cv2.rectangle(cover, box, 1.0, pen)
        if has_letters:
            letter = np.zeros(cover.shape, np.uint8)
            cv2.putText(
                letter, pick("ABCD1234", random), (box[0] + 10, box[1] + 23), cv2.FONT_HERSHEY_SIMPLEX, 0.6, 255
            )
            np.maximum(cover, letter / np.float32(255), out=cover)
    for side in (-1, 1):
        if (across, 0) not in shifts and random.random() < 0.55:
            width = _SIDE * random.uniform(1.2, 2.5)
            _lay(
                cover,
                _written(int(random.integers(300))),
                _centre(boxes[0]) + side * (width / 2 + _SIDE * random.uniform(0.7, 1.2)),
                width,
            )
        if random.random() < 0.2:
            level = round(2.5 * _SIDE + side * _SIDE * random.uniform(0.6, 1.4))
            rule = np.s_[level : level + pen]
            cover[pick([(rule, slice(None)), (slice(None), rule)], random)] = 1
    return (255 - random.uniform(120, 250) * cv2.GaussianBlur(cover, (0, 0), 0.5)).astype(np.uint8), boxes


def _scanned(blank: np.ndarray, cover: np.ndarray, random: np.random.Generator) -> np.ndarray:
    pen = random.uniform(0.65, 1) if random.random() < 0.85 else random.uniform(0.12, 0.5)
    ink = np.maximum(1 - blank / np.float32(255), pen * cv2.GaussianBlur(cover, (0, 0), 0.5))
    misalignment = np.column_stack([np.eye(2), random.normal(0, 1, 2)])
    ink = cv2.warpAffine(ink, misalignment, ink.shape[::-1])
    is_clean = pen < 0.5 or random.random() < 0.15
    return photographed(
        250 - 245 * ink + random.normal(0, 1.5, ink.shape) if is_clean else on_paper(ink, random, _SIDE), random, 20
    )


def _as_a_template_has_it(box: Box, random: np.random.Generator) -> Box:
    """Drawn a little loosely or tightly."""
    margin = round(_SIDE * random.uniform(-0.1, 0.18))
    x, y = np.rint(box[:2] + random.normal(0, 0.8, 2)).astype(int).tolist()
    return x - margin, y - margin, box[2] + 2 * margin, box[3] + 2 * margin
