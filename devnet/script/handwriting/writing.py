"""Write a line of text as pen strokes: syllables side by side, their headlines, and the unsteadiness of a hand."""

from typing import NamedTuple

import numpy as np

from devnet.script.handwriting.hand import Hand
from devnet.script.handwriting.syllables import varied, write_syllable
from devnet.script.repertoire import font_shape
from devnet.script.shapes import Pen, joined, stroke
from devnet.script.spelling import SYLLABLE, UNREADABLE

_LATIN = "eeettaaooiinnsshhrrddllcumwfgypbvkjxz"


class WrittenLine(NamedTuple):
    pen: Pen
    middle: np.ndarray  # Points along the line, halfway between its headline and its baseline.
    word_spans: list[tuple[float, float]]
    cell_edges: tuple[float, ...] = ()  # For a form with a box for each letter.


def write_line(text: str, hand: Hand, apart: float = 0.0) -> WrittenLine:
    """`apart` is a gap to leave between all letters, which then have a headline each."""
    random, pens, middle, spans = hand.random, [], [], []
    x = level = 0.0
    for word in text.split():
        pen = _write_word(word, hand, apart)
        size, tilt, step = random.normal(0, (0.07, 0.03, 0.07)) * hand.sloppiness
        level = 0.7 * level + step
        turn = np.exp(size + 1j * tilt / max(1.0, pen.right / 4))
        start = x + 1j * (level - turn.imag * pen.right / 2)
        pens.append(Pen(pen.points * turn + start, pen.starts))
        middle += [0.5j * turn + start, (pen.right + 0.01 + 0.5j) * turn + start]
        spans.append((x * hand.stretch, middle[-1].real * hand.stretch))
        x = middle[-1].real + hand.word_gap * np.exp(random.normal(0, 0.18)) / hand.stretch**0.5 + 1.5 * apart
    line = joined(pens)
    points = _bent(line.points, hand)
    points = hand.stretch * points.real - hand.slant * (points.imag - 0.5) + 1j * points.imag
    centres = np.array(middle)
    return WrittenLine(Pen(points, line.starts), hand.stretch * centres.real + 1j * centres.imag, spans)


def write_in_cells(text: str, hand: Hand) -> WrittenLine:
    """As on a form: one syllable or digit in each of a row of boxes, with an empty box for a space."""
    random, pitch, pens = hand.random, hand.random.uniform(1.05, 2.2), []
    cells = [match[0] for match in SYLLABLE.finditer(text)]
    for number, cell in enumerate(cells):
        if cell != " ":
            pen = _write_word(cell, hand, 0)
            points = _bent(pen.points, hand)
            x = hand.stretch * points.real - hand.slant * (points.imag - 0.5)
            x = (x - (x.min() + x.max()) / 2) * min(1, random.uniform(0.7, 1) * pitch / (np.ptp(x) + 0.01))
            offset = complex(*random.normal(0, (0.06 * pitch, 0.07)))
            pens.append(Pen(x + (number + 0.5) * pitch + 1j * points.imag + offset, pen.starts))
    line, spare = joined(pens), int(random.choice([0, 0, 1, 3]))
    left = float(line.points.real.min())
    line = line.moved(-left)
    edges = tuple(pitch * number - left for number in range(len(cells) + spare + 1))
    return WrittenLine(line, np.array([0, line.right]) + 0.5j, [(0, line.right)], edges)


def _write_word(word: str, hand: Hand, apart: float) -> Pen:
    random, looseness = hand.random, []
    pens: list[Pen] = []
    covered: list[list[float]] = []  # The stretches that get a headline.
    x, is_joined = 0.0, False
    digit_gap = apart or random.uniform(-0.14, 0.35)
    for match in SYLLABLE.finditer(word):
        gap = max(apart, hand.letter_gap) + random.normal(0, 0.06 + 0.12 * apart) * hand.sloppiness
        if other := match["other"]:
            pen, is_real = _symbol(other, hand)
            gap = digit_gap + random.normal(0, 0.05) if other.isdigit() else max(apart, random.uniform(0.15, 0.5))
            x += bool(pens) * (0 if other.isdigit() and not is_joined else random.uniform(0.05, 0.5))
            width, is_joined = pen.right, False
        else:
            shape = write_syllable(match["core"], match["signs"], hand)
            pen, width, is_real = shape.pen, shape.width, shape.is_real
            is_open = shape.open_until > 0 and hand.chance(hand.leaves_openings)
            breaks = apart or hand.headline == "letter" or (hand.headline == "pieces" and hand.chance(0.35))
            end = x + width - 0.3 * match["signs"].endswith("ः")
            if is_joined and not is_open and not breaks:
                covered[-1][1] = end
            else:
                covered.append([x + (shape.open_until + hand.overshoot) * is_open, end])
            is_joined = True
        pens.append(pen.moved(x))
        looseness.append(np.full(len(pen.points), hand.sloppiness * (0.45 if is_real else 1)))
        x += width + gap
    letters = _unsteady(joined(pens), np.concatenate(looseness), hand)
    if hand.headline == "none":
        covered = []
    return joined([letters, *(_headline(start, end, len(covered) > 1, hand) for start, end in covered)])


def _symbol(symbol: str, hand: Hand) -> tuple[Pen, bool]:
    """A digit, a punctuation mark or an unreadable word, and whether it was traced from handwriting."""
    if symbol == UNREADABLE:
        return _latin_word(hand) if hand.chance(0.85) else _crossed_out(hand), False
    shape = varied(hand.shape(symbol), hand)
    return shape.pen.moved(-0.05j, 1.1, 1.1) if symbol.isdigit() else shape.pen, shape.is_real


def _latin_word(hand: Hand) -> Pen:
    letters = "".join(hand.random.choice(list(_LATIN), hand.random.integers(2, 8)))
    letters = hand.random.choice([letters, letters.title(), letters.upper()])
    pens: list[Pen] = []
    x, is_cursive = 0.0, hand.chance(0.4)
    for letter in letters:
        pen = varied(font_shape(letter, hand.font[0], "hi"), hand).pen.moved(x)
        if is_cursive and pens:
            pens.append(stroke(x - 0.25 + 0.95j, x - 0.08 + 0.85j, x + 0.05 + 0.45j))
        pens.append(pen)
        x = pen.right + hand.random.uniform(0.08, 0.25)
    return joined(pens)


def _crossed_out(hand: Hand) -> Pen:
    word = _write_word("".join(hand.random.choice(list("कमलनरसपत"), hand.random.integers(2, 5))), hand, 0)
    count = int(hand.random.integers(5, 14))
    across = np.linspace(0, word.right, count) if hand.chance(0.5) else np.arange(count) % 2 * word.right
    return joined([word, stroke(*(across + 1j * hand.random.uniform(0, 1, count)))])


def _headline(start: float, end: float, is_piece: bool, hand: Hand) -> Pen:
    random = hand.random
    before, after = hand.overshoot * (0.5 if is_piece else 1) + random.normal(0, 0.1 * hand.sloppiness, 2)
    along = np.linspace(0, 1, int(4 * (end - start)) + 4) if end > start else np.array([0.0, 1.0])
    lift, slope, sag = random.normal(0, (0.025, 0.07, 0.035)) * hand.sloppiness
    x = start - before + (end + after + 0.06 - start + before) * along
    y = hand.headline_lift + lift + slope * (along - 0.5) + sag * np.sin(np.pi * along)
    return Pen(x + 1j * y, along == 0)


def _unsteady(pen: Pen, looseness: np.ndarray, hand: Hand) -> Pen:
    """Each stroke changes speed and heading as it goes, so loops open or close and ends fall short or overshoot."""
    random, (points, starts) = hand.random, pen
    first, number = np.flatnonzero(starts), np.cumsum(starts) - 1
    sizes = np.diff(first, append=len(points))
    steps = np.diff(points, prepend=points[0]) * ~starts
    waves = np.sin(np.cumsum(np.abs(steps))[:, None] * random.uniform(2, 9, 3) + random.uniform(0, 7, 3))
    drift = waves @ (random.normal(0, 0.13, 3) + 1j * random.normal(0, 0.07, 3))
    drift += (random.normal(0, 0.06, len(first)) + 1j * random.normal(0, 0.04, len(first)))[number]
    path = np.cumsum(steps * np.exp(drift * looseness))
    slip = (random.normal(0, 0.018, (len(first), 2)) @ [1, 1j]) * looseness[first]
    points = path + (np.add.reduceat(points - path, first) / sizes + slip)[number]
    is_inside = ~starts[1:-1] & ~starts[2:]
    for _ in range(0 if hand.is_print else hand.rounding):  # A hurried hand rounds corners and shrinks knots.
        points[1:-1] += is_inside * ((points[:-2] + points[2:]) / 2 - points[1:-1]) * 0.55
    return Pen(points, starts)


def _bent(points: np.ndarray, hand: Hand) -> np.ndarray:
    random, plane = hand.random, np.stack([points.real, points.imag], axis=1)
    frequencies = random.normal(0, 1, (2, 8)) * np.repeat([2.2, 5.0], 4)
    across, down = random.normal(0, 1, (2, 8)) * np.repeat([0.04, 0.015], 4) * hand.sloppiness
    bent = points + np.sin(plane @ frequencies + random.uniform(0, 7, 8)) @ (across + 0.6j * down)
    # Some hands put the body of a letter high, and some put it low.
    return bent + 1j * random.normal(0, 0.06 * hand.sloppiness) * np.sin(np.pi * np.clip(points.imag, 0, 1))
