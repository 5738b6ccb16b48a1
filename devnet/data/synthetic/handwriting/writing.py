"""Write a line of text as pen strokes: syllables side by side, their headlines, and the unsteadiness of a hand."""

import re

import numpy as np

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, SYLLABLE
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.latin import write_latin
from devnet.data.synthetic.handwriting.shapes import Pen, joined, stroke
from devnet.data.synthetic.handwriting.striking import striking
from devnet.data.synthetic.handwriting.syllables import varied, write_syllable
from devnet.data.synthetic.ink import Ink, WrittenLine
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.texts import ACCENT_ABOVE, ACCENT_BELOW, CARET, OVERWRITTEN, STRUCK

_PIECE = re.compile(f"(?P<latin>[A-Za-z]+)|{SYLLABLE.pattern}")


def write_line(text: str, hand: Hand, apart: float = 0.0) -> WrittenLine:
    """`apart` is a gap to leave between all letters, which then have a headline each."""
    random = hand.random
    pens = []
    middle: list[complex] = []
    x = level = 0.0
    for word in text.split():
        if word == CARET:
            pens.append(_caret(hand).moved(complex((middle[-1].real + x) / 2, level)))
            continue
        pen = _write_word(word.removesuffix(STRUCK), hand, apart)
        if word.endswith(STRUCK):
            pen = _crossed_out(pen, hand)
        size, tilt, step = random.normal(0, (0.07, 0.03, 0.07)) * hand.sloppiness
        level = 0.7 * level + step
        turn = np.exp(size + 1j * tilt / max(1.0, pen.right / 4))
        start = x + 1j * (level - turn.imag * pen.right / 2)
        pens.append(Pen(pen.points * turn + start, pen.starts))
        middle += [0.5j * turn + start, (pen.right + 0.01 + 0.5j) * turn + start]
        gap = hand.word_gap * np.exp(random.normal(0, 0.18)) / hand.stretch**0.5 + 1.5 * apart
        if word[-1].isalnum() and (word[-1].isdigit() or word.isascii()):  # No headline shows where these words end.
            gap = max(gap, 0.6 + 1.6 * max(hand.digit_gap, 0))
        x = middle[-1].real + gap
    line = joined(pens)
    points = _bent(line.points, hand)
    points = hand.stretch * points.real - hand.slant * (points.imag - 0.5) + 1j * points.imag
    centres = np.array(middle)
    return WrittenLine(Ink(Pen(points, line.starts)), hand.stretch * centres.real + 1j * centres.imag)


def write_in_cells(text: str, hand: Hand) -> WrittenLine:
    """As on a form: one syllable or digit in each of a row of boxes, with an empty box for a space."""
    random = hand.random
    pitch = hand.random.uniform(1.05, 2.2)
    pens = []
    cells = [match[0] for match in SYLLABLE.finditer(text)]
    for number, cell in enumerate(cells):
        if cell != " ":
            pen = _write_word(cell, hand, 0)
            points = _bent(pen.points, hand)
            x = hand.stretch * points.real - hand.slant * (points.imag - 0.5)
            x = (x - (x.min() + x.max()) / 2) * min(1, random.uniform(0.7, 1) * pitch / (np.ptp(x) + 0.01))
            offset = complex(*random.normal(0, (0.06 * pitch, 0.07)))
            pens.append(Pen(x + (number + 0.5) * pitch + 1j * points.imag + offset, pen.starts))
    line = joined(pens)
    spare = int(random.choice([0, 0, 1, 3]))
    left = float(line.points.real.min())
    line = line.moved(-left)
    edges = tuple(pitch * number - left for number in range(len(cells) + spare + 1))
    return WrittenLine(Ink(line), np.array([0, line.right]) + 0.5j, edges)


def write_cut_out(before: str, letter: str, after: str, hand: Hand) -> Pen:
    """A letter as it is cut out of a word: with a stretch of the word's headline."""
    pen, spans = _word_and_spans(before + letter + after, hand, 0)
    start, end = spans[len(SYLLABLE.findall(before))]
    left, right = hand.random.uniform(0.02, 0.7 * hand.letter_gap, 2)  # An edge of a neighbour would be a dot.
    pen = pen.where((pen.points.real > start - left) & (pen.points.real < end + right))
    points = _bent(pen.points, hand)
    return Pen(hand.stretch * points.real - hand.slant * points.imag + 1j * points.imag, pen.starts)


def _write_word(word: str, hand: Hand, apart: float) -> Pen:
    return _word_and_spans(word, hand, apart)[0]


def _word_and_spans(word: str, hand: Hand, apart: float) -> tuple[Pen, list[tuple[float, float]]]:
    """The word, and where each of its syllables starts and ends."""
    random = hand.random
    looseness = []
    spans = []
    pens: list[Pen] = []
    covered: list[list[float]] = []  # The stretches that get a headline.
    x = start = 0.0
    is_joined = False
    digit_gap = apart or hand.digit_gap
    for match in (SYLLABLE if apart else _PIECE).finditer(word):
        gap = max(apart, hand.letter_gap) + random.normal(0, 0.06 + 0.12 * apart) * hand.sloppiness
        if match[0] in (ACCENT_ABOVE, ACCENT_BELOW):
            pens.append(_accent(match[0], start, x - hand.letter_gap, hand))
            looseness.append(np.zeros(len(pens[-1].points)))
            continue
        if match[0] == OVERWRITTEN:
            pens.append(_other_digit(word[match.start() - 1], hand).moved(start))
            looseness.append(np.zeros(len(pens[-1].points)))
            continue
        if not match["core"]:
            pen, is_real = _symbol(match[0], hand)
            is_digit = match[0].isdigit()
            is_after_digit = word[: match.start()][-1:].isdigit()
            gap = digit_gap + random.normal(0, 0.05) if is_digit else max(apart, random.uniform(0.08, 0.35))
            if pens and not (is_digit and not is_joined):
                x += random.uniform(0.05, 0.2 if is_after_digit or not is_joined else 0.5)
            x -= 0.12 * (match[0] == "/")  # It leans over its neighbours.
            if word[: match.end()].endswith("/-") and hand.chance(0.5):  # The dash starts on the slash.
                x = start + random.uniform(0.3, 0.9) * (pens[-1].right - start)
            width = pen.right - 0.12 * (match[0] == "/")
            is_joined = False
        else:
            shape = write_syllable(match["core"], match["signs"], hand)
            pen = shape.pen
            width = shape.width
            is_real = shape.is_real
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
        spans.append((x, x + max(width, pen.right)))
        start = x
        x = x + width + gap
    letters = _unsteady(joined(pens), np.concatenate(looseness), hand)
    if hand.headline == "none":
        covered = []
    return joined([letters, *(_headline(start, end, len(covered) > 1, hand) for start, end in covered)]), spans


def _symbol(symbol: str, hand: Hand) -> tuple[Pen, bool]:
    """A digit, a punctuation mark or Latin letters, and whether it was traced from handwriting."""
    if symbol.isascii() and symbol.isalpha():
        return write_latin(symbol, hand), False
    shape = varied(hand.shape(symbol), hand)
    return shape.pen.moved(-0.05j, 1.1, 1.1) if symbol.isdigit() else shape.pen, shape.is_real


def _other_digit(digit: str, hand: Hand) -> Pen:
    digits = DIGITS if digit in DIGITS else LATIN_DIGITS
    other = pick(digits.replace(digit, ""), hand.random)
    return _symbol(other, hand)[0].moved(complex(*hand.random.normal(0, 0.07, 2)))


def _caret(hand: Hand) -> Pen:
    half_width = hand.random.uniform(0.15, 0.4)
    tip = hand.random.uniform(0.5, 1.1)
    foot = tip + hand.random.uniform(0.4, 0.8)
    return stroke(complex(-half_width, foot), 1j * tip, complex(half_width, foot))


def _accent(accent: str, start: float, end: float, hand: Hand) -> Pen:
    middle = (start + end) / 2 + hand.random.normal(0, 0.08)
    if accent == ACCENT_ABOVE:
        return stroke(middle - 0.3j, middle - 1j * hand.random.uniform(0.65, 0.9))
    return stroke(*(middle + np.array([-0.28, 0.28]) + 1j * hand.random.uniform(1.25, 1.55)))


def _crossed_out(word: Pen, hand: Hand) -> Pen:
    return joined([word, striking(word.right, hand.random)])


def _headline(start: float, end: float, is_piece: bool, hand: Hand) -> Pen:
    random = hand.random
    before, after = hand.overshoot * (0.5 if is_piece else 1) + random.normal(0, 0.1 * hand.sloppiness, 2)
    after -= hand.shortfall * random.random() * (end - start > 1)
    along = np.linspace(0, 1, int(4 * (end - start)) + 4) if end > start else np.array([0.0, 1.0])
    lift, slope, sag = random.normal(0, (0.025, 0.07, 0.035)) * hand.sloppiness
    x = start - before + (end + after + 0.06 - start + before) * along
    y = hand.headline_lift + lift + slope * (along - 0.5) + sag * np.sin(np.pi * along)
    return Pen(x + 1j * y, along == 0)


def _unsteady(pen: Pen, looseness: np.ndarray, hand: Hand) -> Pen:
    """Each stroke changes speed and heading as it goes, so loops open or close and ends fall short or overshoot."""
    random = hand.random
    points, starts = pen
    first = np.flatnonzero(starts)
    number = np.cumsum(starts) - 1
    sizes = np.diff(first, append=len(points))
    steps = np.diff(points, prepend=points[0]) * ~starts
    waves = np.sin(np.cumsum(np.abs(steps))[:, None] * random.uniform(2, 9, 3) + random.uniform(0, 7, 3))
    drift = waves @ (random.normal(0, 0.13, 3) + 1j * random.normal(0, 0.07, 3))
    drift += (random.normal(0, 0.06, len(first)) + 1j * random.normal(0, 0.04, len(first)))[number]
    path = np.cumsum(steps * np.exp(drift * looseness))
    slip = (random.normal(0, 0.018, (len(first), 2)) @ [1, 1j]) * looseness[first]
    points = path + (np.add.reduceat(points - path, first) / sizes + slip)[number]
    is_inside = ~starts[1:-1] & ~starts[2:]
    for _ in range(hand.rounding):  # A hurried hand rounds corners and shrinks knots.
        points[1:-1] += is_inside * ((points[:-2] + points[2:]) / 2 - points[1:-1]) * 0.55
    return _on_a_screen(Pen(points, starts), hand) if hand.is_on_a_screen else Pen(points, starts)


def _on_a_screen(pen: Pen, hand: Hand) -> Pen:
    """A finger trembles, and a mouse moves in straight runs."""
    if hand.chance(0.55):
        return pen._replace(points=pen.points + hand.random.normal(0, 0.008, (len(pen.points), 2)) @ [1, 1j])
    is_corner = pen.starts | np.roll(pen.starts, -1) | (np.arange(len(pen.points)) % 3 == 0)
    return Pen(pen.points[is_corner], pen.starts[is_corner])


def _bent(points: np.ndarray, hand: Hand) -> np.ndarray:
    random = hand.random
    plane = np.stack([points.real, points.imag], axis=1)
    frequencies = random.normal(0, 1, (2, 8)) * np.repeat([2.2, 5.0], 4)
    across, down = random.normal(0, 1, (2, 8)) * np.repeat([0.04, 0.015], 4) * hand.sloppiness
    bent = points + np.sin(plane @ frequencies + random.uniform(0, 7, 8)) @ (across + 0.6j * down)
    # Some hands put the body of a letter high, and some put it low.
    return bent + 1j * random.normal(-0.02, 0.07) * np.sin(np.pi * np.clip(points.imag, 0, 1))
