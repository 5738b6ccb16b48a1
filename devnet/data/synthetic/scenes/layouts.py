"""What is written and printed where on a page. Points are x + iy, in the page's usual text height."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.data.synthetic.handwriting.striking import level_stroke
from devnet.data.synthetic.ink import Ink, Mapping, merged
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.scenes.lines import comb
from devnet.data.synthetic.stock import Phrase, Stock, Vocabulary

_WIDEST_WORD_GAP = 2.3  # Words that stand further apart are separate pieces of a line.
Rule = tuple[complex, complex]


class PageLine(NamedTuple):
    middle: np.ndarray  # Points along it, in reading direction.
    text_heights: np.ndarray  # At each of those points.
    text: str

    def mapped(self, mapping: Mapping) -> "PageLine":
        middle = mapping(self.middle)
        return PageLine(middle, self.text_heights * np.abs(mapping(self.middle + 0.01j) - middle) * 100, self.text)


def pieces_of(middle: np.ndarray, text: str, text_height: float = 1) -> list[PageLine]:
    """One line, parted at its wide gaps. `middle` has the start and the end of each word."""
    words = text.split()
    count = len(middle) // 2
    wide_gaps = np.flatnonzero(np.diff(middle.real)[1::2] > _WIDEST_WORD_GAP * text_height)
    return [
        PageLine(
            middle[2 * first : 2 * last],
            np.full(2 * (last - first), text_height),
            " ".join(words[first : last if last < count else None]),
        )
        for first, last in pairwise([0, *(1 + wide_gaps), count])
        if last > first
    ]


@dataclass
class Layout:
    """A page, or a part of one. Its lines are in reading order."""

    inks: list[tuple[Ink, float]] = field(default_factory=list)  # Each with its text height.
    lines: list[PageLine] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)  # The paper's own lines.
    borders: list[Rule] = field(default_factory=list)  # Boxes, dividers and underlines, which are darker.
    on_the_back: list[tuple[Ink, float]] = field(default_factory=list)  # It shows through, and is no text.

    def place(self, part: "Layout", corner: complex, factor: complex = 1) -> None:
        """`factor` scales and turns the part."""

        def moved(points: np.ndarray) -> np.ndarray:
            return points * factor + corner

        self.inks += [(ink.mapped(moved), height * abs(factor)) for ink, height in part.inks]
        self.lines += [line.mapped(moved) for line in part.lines]
        for own, added in ((self.rules, part.rules), (self.borders, part.borders)):
            own += [(start * factor + corner, end * factor + corner) for start, end in added]

    def write(self, phrases: Sequence[Phrase], gaps: np.ndarray, corner: complex, random: np.random.Generator) -> None:
        """One line. `corner` is the start of its headline, and each phrase is followed by its gap."""
        is_steady = bool(phrases[0].line.cell_edges) or not len(phrases[0].line.ink.pen.points)
        size, slope, sag = (random.normal(0, (0.06, 0.012, 0.12)) * (not is_steady)).tolist()
        phase = random.uniform(0, 7)
        starts = np.append(0, np.cumsum(gaps + np.array([written.line.length for written in phrases])))
        scale = min(np.exp(size), 1 + 0.5 / starts[-1])

        def placed(points: np.ndarray) -> np.ndarray:
            return corner + (points + 1j * sag * np.sin(points.real / 5 + phase)) * scale * np.exp(1j * slope)

        pairs = list(zip(phrases, starts, strict=False))
        self.inks.append(
            (
                merged([written.line.ink.mapped(partial(np.add, start)) for written, start in pairs]).mapped(placed),
                scale,
            )
        )
        middle = np.concatenate([written.line.middle + start for written, start in pairs])
        for piece in pieces_of(middle, " ".join(written.text for written in phrases)):
            self.lines.append(PageLine(placed(piece.middle), piece.text_heights * scale, piece.text))
        if edges := phrases[0].line.cell_edges:
            self.borders += [tuple(placed(np.array(ends))) for ends in comb(edges, random)]
        elif random.random() < (0.04 if len(phrases) > 2 else 0.15):
            start, end = placed(np.array([0, middle[-1].real]) + 1j * random.uniform(1.05, 1.6))
            self.borders.append((start, end))
        elif random.random() < 0.03:  # The line is crossed out.
            strokes = level_stroke(middle[-1].real, random)
            self.inks.append((Ink(strokes).mapped(placed), scale))

    def fill_line(
        self, vocabulary: Vocabulary, corner: complex, room: float, random: np.random.Generator, justify: bool = False
    ) -> None:
        phrases = []
        used = 0.0
        for index in random.integers(len(vocabulary.words), size=int(room / 2) + 4):
            if used + (phrase := vocabulary.words[index]).line.length <= room:
                phrases.append(phrase)
                used += phrase.line.length + vocabulary.gap
        if phrases:
            spread = min((room - used + vocabulary.gap) / max(len(phrases) - 1, 1), 0.8) * justify
            gaps = vocabulary.gap * np.exp(random.normal(0, 0.12 * (not justify), len(phrases))) + spread
            self.write(phrases, gaps, corner, random)

    def box(self, corner: complex, size: complex) -> None:
        corners = [corner, corner + size.real, corner + size, corner + 1j * size.imag]
        self.borders += list(zip(corners, corners[1:] + corners[:1], strict=True))


def random_layout(stock: Stock, size: complex, random: np.random.Generator) -> Layout:
    """Parts one below another, each with a size and a kind of its own, and perhaps a note at an angle beside them."""
    layout = Layout()
    margin = min(random.uniform(0.5, 4), size.real / 8)
    if random.random() < 0.1:
        return _blank(size, random)
    width = size.real - 2 * margin
    top = min(random.uniform(0.5, 4), size.imag / 8)
    if random.random() < 0.16 and width > 20:
        _add_note(layout, stock, size, note_width := random.uniform(3, min(12, width / 3)), random)
        width -= note_width + 1.5
    is_uniform = random.random() < 0.5
    pitch = _pitch(random)
    while (room := size.imag - top) > 2:
        is_heading = random.random() < 0.25
        scale = np.exp(random.uniform(0, 1.7) if is_heading else random.normal(0, 0.35) * (not is_uniform))
        scale = min(scale, room / 2, width / 3)
        height = scale * random.uniform(2, 2.8) if is_heading else min(room, size.imag * random.uniform(0.15, 1.2))
        kinds = (
            [heading]
            if is_heading
            else [*[paragraph] * 6, *[columns] * 3, form, form, table, table, lone_phrase, lone_phrase, _nothing]
        )
        part = pick(kinds, random)(
            stock, complex(width, height) / scale, pitch if is_uniform else _pitch(random), random
        )
        layout.place(part, complex(margin, top), scale * np.exp(1j * random.normal(0, 0.015) * (not is_uniform)))
        top += height + random.exponential(0.7)
    if random.random() < 0.25:
        x = random.uniform(0.2, margin + 1)
        layout.borders += [(x + gap, x + gap + 1j * size.imag) for gap in (0, 0.25)[: random.integers(1, 3)]]
    return layout


def heading(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    layout = Layout()
    room = min(size.real, random.uniform(4, 18))
    corner = (size.real - room) / 2 * (random.random() < 0.6) + 0.6j
    layout.fill_line(_vocabulary(stock, 0.5, random), corner, room, random)
    return layout


def paragraph(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    width = size.real if size.real < 45 and random.random() < 0.7 else min(size.real, random.uniform(8, 50))
    layout = _prose(_vocabulary(stock, 0.22, random), complex(width, size.imag), pitch, random)
    _rule_the_paper(layout, size, pitch, random)
    return layout


def columns(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    layout = Layout()
    vocabulary = _vocabulary(stock, 0.4, random)
    count = int(np.clip(size.real // random.uniform(12, 26), 2, 4))
    has_dividers = random.random() < 0.35
    gutter = vocabulary.gap * (1 if has_dividers else 1.5) + random.uniform(0.9, 3.5)
    step = max((size.real + gutter) / count, gutter + 1)
    for number in range(count):
        drop = random.uniform(0, pitch) * (random.random() < 0.3)
        column = _prose(vocabulary, complex(step - gutter, size.imag - drop), pitch, random)
        layout.place(column, complex(number * step, drop))
        if has_dividers and number:
            layout.borders.append((x := number * step - gutter / 2, x + 1j * size.imag))
    return layout


def form(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    """Printed labels, each with its answer on a line or in a box."""
    layout = Layout()
    labels = pick(stock.printed, random)
    scale = random.uniform(0.5, 1)
    start = min(size.real / 2, random.uniform(7, 16))
    is_aligned = random.random() < 0.7
    for y in np.arange(0.8, size.imag - 1.8, max(pitch, 2.6) * random.uniform(1, 1.6)):
        label = Layout()
        label.fill_line(labels, 0, (start - 1.5) / scale * random.uniform(0.4, 1), random)
        layout.place(label, 1j * (y + 1 - scale), scale)
        x = start if is_aligned or not label.lines else label.lines[-1].middle[-1].real * scale + random.uniform(1, 3)
        answer = pick(stock.short, random)
        kind = random.random()
        is_filled = random.random() < 0.8 and answer.line.length < size.real - x
        if is_filled:
            layout.write([answer], np.zeros(1), complex(x + random.uniform(0.3, 2), y + random.normal(0, 0.15)), random)
        if not is_filled and kind < 0.5:
            edges = np.arange(x, min(size.real, x + random.uniform(6, 22)), random.uniform(1.2, 2.2)).tolist()
            layout.borders += [(a + 1j * y, b + 1j * y) for a, b in comb(edges, random)]
        elif kind > 0.75 and not answer.line.cell_edges:
            layout.box(complex(x, y - 0.8), complex(size.real - x, 2.5))
        elif not answer.line.cell_edges:
            layout.borders.append((complex(x, y + 1.25), complex(size.real, y + 1.25)))
    return layout


def table(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    """Words, numbers or single letters, well apart."""
    layout = Layout()
    longest = pick([2, 6, 6, 14], random)
    has_borders = random.random() < 0.4
    step = longest + random.uniform(2 if has_borders else 3.4, 6)
    pitch = pitch * random.uniform(1.15, 1.8)
    fitting = [short for short in stock.short if max(short.line.length, *short.line.cell_edges, 0) < longest]
    for y in np.arange(0.8, size.imag - 1.6, pitch):
        for x in np.arange(1, size.real - longest, step):
            if fitting and random.random() < 0.88:
                layout.write([pick(fitting, random)], np.zeros(1), x + 1j * y + random.normal(0, 0.2), random)
            if has_borders:
                layout.box(complex(x - 1, y + 0.5 - pitch / 2), complex(step, pitch))
    return layout


def lone_phrase(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    layout = Layout()
    phrase = pick(stock.short, random)
    if phrase.line.length < size.real and size.imag > 2.4:
        corner = complex(*random.uniform((0, 0.7), (size.real - phrase.line.length, size.imag - 1.6)))
        layout.write([phrase], np.zeros(1), corner, random)
        if random.random() < 0.3:
            layout.box(corner - complex(*random.uniform(0.5, 2, 2)), phrase.line.length + 2.5 + 3.7j)
    _rule_the_paper(layout, size, pitch, random)
    return layout


def _nothing(stock: Stock, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    return _blank(size, random)


def _blank(size: complex, random: np.random.Generator) -> Layout:
    """Plain or ruled paper, or rows of boxes that nobody has filled in. Small boxes look much like letters."""
    layout = Layout()
    _rule_the_paper(layout, size, _pitch(random), random)
    if not layout.rules and random.random() < 0.5:
        scale = np.exp(random.uniform(-0.7, 0.5))
        width = random.uniform(1.2, 2.4)
        for y in np.arange(1, size.imag - 2 * scale, scale * random.uniform(2.3, 6)):
            start, end = random.uniform((0.03, 0.5), (0.3, 1)) * size.real / scale
            edges = np.arange(start, end, width * pick([1, 1, 1, 5], random)).tolist()
            layout.borders += [(scale * a + 1j * y, scale * b + 1j * y) for a, b in comb(edges, random)]
    return layout


def _add_note(layout: Layout, stock: Stock, size: complex, width: float, random: np.random.Generator) -> None:
    """Written sideways in the right margin."""
    scale = random.uniform(0.6, 1.2)
    length = size.imag * random.uniform(0.3, 0.9)
    note = _prose(_vocabulary(stock, 0.1, random), complex(length, width) / scale, _pitch(random), random)
    top = random.uniform(0, size.imag - length)
    is_downwards = random.random() < 0.5
    corner = complex(size.real - 0.5, top) if is_downwards else complex(size.real - 0.5 - width, top + length)
    layout.place(note, corner, scale * (1j if is_downwards else -1j) * np.exp(1j * random.normal(0, 0.03)))


def _pitch(random: np.random.Generator) -> float:
    return random.uniform(1.75, 3.2) if random.random() < 0.8 else random.uniform(3, 5)


def _vocabulary(stock: Stock, print_share: float, random: np.random.Generator) -> Vocabulary:
    return pick(stock.printed if random.random() < print_share else stock.handwritten, random)


def _prose(vocabulary: Vocabulary, size: complex, pitch: float, random: np.random.Generator) -> Layout:
    layout = Layout()
    justify = random.random() < 0.35
    raggedness = pick([0, 0.1, 0.5], random)
    for y in np.arange(0.7, size.imag - 1.4, pitch):
        indent = raggedness * random.exponential() + random.uniform(0, size.real / 4) * (random.random() < 0.1)
        room = (size.real - indent) * (random.uniform(0.05, 1) if random.random() < 0.17 else 1)
        corner = complex(indent, y + random.normal(0, 0.15) * raggedness)
        if random.random() < (0.3 if y + pitch > size.imag - 1.4 else 0.04):  # A paragraph ends in one short word.
            some = [pick(vocabulary.words, random) for _ in range(10)]
            layout.write([min(some, key=lambda short: short.line.length)], np.zeros(1), corner, random)
        else:
            layout.fill_line(vocabulary, corner, room, random, justify)
            if pitch > 2.5 and room > 10 and random.random() < 0.06:
                _insert_a_word(layout, vocabulary, corner + random.uniform(2, room - 6), random)
    return layout


def _insert_a_word(layout: Layout, vocabulary: Vocabulary, place: complex, random: np.random.Generator) -> None:
    """Smaller, and just above the headline that runs through `place`."""
    word = Layout()
    word.write([pick(vocabulary.words, random)], np.zeros(1), 0, random)
    scale = random.uniform(0.6, 0.9)
    layout.place(word, place - 1j * (scale + random.uniform(0.35, 0.7)), scale)


def _rule_the_paper(layout: Layout, size: complex, pitch: float, random: np.random.Generator) -> None:
    if (kind := random.random()) < 0.5:
        # Most people hang their letters from the rule, or stand them on it.
        first = 0.7 + pick([random.normal(-0.04, 0.08), random.normal(1.15, 0.15), random.uniform(0, pitch)], random)
        if kind < 0.1:
            pitch /= random.integers(1, 4)
            layout.rules += [(x, x + 1j * size.imag) for x in np.arange(0, size.real, pitch)]
        layout.rules += [(1j * y - 1, size.real + 1 + 1j * y) for y in np.arange(first % pitch, size.imag, pitch)]
