"""What is written and printed where on a page. Lengths are in body heights, and points are x + iy."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from devnet.lines.synthetic.scenes import comb
from devnet.lines.synthetic.texts import number, random_line, sentence
from devnet.script.handwriting.hand import Hand
from devnet.script.handwriting.writing import WrittenLine, write_line
from devnet.script.repertoire import RealShapes
from devnet.script.shapes import Pen

_WIDEST_BRIDGED_GAP = 3.2
Rule = tuple[complex, complex]


class Stock(NamedTuple):
    """Lines written beforehand, as writing takes far longer than drawing."""

    sentences: list[WrittenLine]
    short: list[WrittenLine]
    numbers: list[WrittenLine]  # They have no headline, so they are the hardest to find.

    @classmethod
    def written(cls, count: int, random: np.random.Generator, real: RealShapes) -> "Stock":
        sentences = [write_line(sentence(random, 8), Hand(random, real)) for _ in range(count)]
        short = [random_line(Hand(random, real))[0] for _ in range(2 * count)]
        texts = (number(random, int(random.integers(2, 11))) for _ in range(count))
        numbers = [write_line(text, Hand(random, real), random.uniform(0, 1.3)) for text in texts]
        return cls(sentences, short + numbers[: count // 2], numbers)


@dataclass
class Layout:
    size: complex
    pens: list[Pen] = field(default_factory=list)
    middles: list[np.ndarray] = field(default_factory=list)  # Of each run of words with no wide gap.
    rules: list[Rule] = field(default_factory=list)  # The paper's own lines.
    boxes: list[Rule] = field(default_factory=list)  # A form's lines and underlines, which are darker.

    def add(self, line: WrittenLine, place: complex, room: float, random: np.random.Generator) -> None:
        """As many of the line's words as fit."""
        count = max(1, sum(end < room for _, end in line.word_spans))
        size, slope, sag = random.normal(0, (0.06, 0.012, 0.12)).tolist()
        phase, right = random.uniform(0, 7), line.word_spans[count - 1][1]

        def placed(points: np.ndarray) -> np.ndarray:
            bent = points + 1j * sag * np.sin(points.real / 5 + phase) * (not line.cell_edges)
            return place + bent * np.exp(size + 1j * slope)

        pen = line.pen if count == len(line.word_spans) else line.pen.where(line.pen.points.real < right + 0.25)
        self.pens.append(Pen(placed(pen.points), pen.starts))
        middle = line.middle[: 2 * count]
        breaks = 2 * np.flatnonzero(np.diff(middle.real)[1::2] > _WIDEST_BRIDGED_GAP) + 2
        self.middles += [placed(run) for run in np.split(middle, breaks)]
        if line.cell_edges:
            self.boxes += [tuple(placed(np.array(ends))) for ends in comb(line.cell_edges, random)]
        elif random.random() < (0.06 if count > 1 else 0.2):
            start, end = placed(np.array([0, right]) + 1j * random.uniform(1.05, 1.6))
            self.boxes.append((start, end))


def random_layout(stock: Stock, size: complex, random: np.random.Generator) -> Layout:
    layout, kind = Layout(size), random.random()
    pitch = random.uniform(1.85, 3.2) if random.random() < 0.75 else random.uniform(3, 5)
    rows = np.arange(random.uniform(0.8, 3), size.imag - 1.6, pitch)
    if kind < 0.46:
        _paragraphs(layout, stock, rows, random)
    elif kind < 0.63:
        _table(layout, stock, rows[:: 1 + (pitch < 2.6)], random)
    elif kind < 0.86:
        line = stock.short[random.integers(len(stock.short))]
        place = size / 2 - min(line.pen.right, size.real - 2) / 2 - 0.5j + complex(*random.normal(0, 0.8, 2))
        layout.add(line, place, size.real - 2, random)
        if random.random() < 0.4:
            _box(layout, place - complex(*random.uniform(0.5, 2, 2)), line.pen.right + 2.5 + 3.7j)
    if kind > 0.89 or random.random() < 0.08:
        _empty_boxes(layout, random)
    _rule_the_paper(layout, rows[0] if len(rows) else 0, pitch, random)
    return layout


def _paragraphs(layout: Layout, stock: Stock, rows: np.ndarray, random: np.random.Generator) -> None:
    left, right = random.uniform(0.5, 5), layout.size.real - random.uniform(0.3, 2)
    number_share = random.choice([0.03, 0.03, 0.5])
    edges = np.linspace(left, right, max(1 + (random.random() < 0.2), round((right - left) / 36)) + 1)
    for start, end in zip(edges, edges[1:] - random.uniform(3.5, 7) * (edges[1:] < right), strict=False):
        for y in rows[random.random(len(rows)) < 0.9]:
            indent = random.exponential(0.4) + random.uniform(0, 5) * (random.random() < 0.15)
            room = (end - start - indent) * (random.uniform(0.1, 1) if random.random() < 0.2 else 1)
            lines = stock.numbers if random.random() < number_share else stock.sentences
            line = lines[random.integers(len(lines))]
            layout.add(line, start + indent + 1j * (y + random.normal(0, 0.08)), room, random)


def _table(layout: Layout, stock: Stock, rows: np.ndarray, random: np.random.Generator) -> None:
    """Words, numbers or single letters, well apart."""
    longest, has_boxes = random.choice([2, 6, 14]), random.random() < 0.3
    step = longest + random.uniform(3.4, 6)
    fitting = [line for line in stock.short if max(line.pen.right, *line.cell_edges, 0) < longest]
    for y in rows:
        for x in np.arange(1.5, layout.size.real - longest, step):
            if fitting and random.random() < 0.88:
                layout.add(fitting[random.integers(len(fitting))], x + 1j * y + random.normal(0, 0.2), step, random)
            if has_boxes:
                _box(layout, x - 1.2 + 1j * (y - 0.8), step + 2.6j)


def _empty_boxes(layout: Layout, random: np.random.Generator) -> None:
    """Rows of boxes that nobody has filled in, of any size: small ones look much like letters."""
    scale, width, is_comb = np.exp(random.uniform(-0.7, 0.5)), random.uniform(1.2, 2.4), random.random() < 0.5
    taken = np.concatenate([[np.inf], *(each.imag for each in layout.middles)])
    for y in np.arange(random.uniform(0.5, 3), layout.size.imag - 2 * scale, scale * random.uniform(2.3, 5)):
        start, end = random.uniform((0.03, 0.5), (0.3, 1)) * layout.size.real / scale
        if np.abs(taken - y - scale / 2).min() < 1 + 1.5 * scale:
            continue
        if is_comb:
            edges = np.arange(start, end, width * random.choice([1, 1, 1, 5]))
            layout.boxes += [(scale * a + 1j * y, scale * b + 1j * y) for a, b in comb(edges.tolist(), random)]
        else:
            for x in np.arange(start, end - width, width * random.choice([1, 1, 1.2, 2, 4])):
                _box(layout, scale * x + 1j * y, scale * (width + 1.9j))


def _box(layout: Layout, corner: complex, size: complex) -> None:
    corners = [corner, corner + size.real, corner + size, corner + 1j * size.imag]
    layout.boxes += list(zip(corners, corners[1:] + corners[:1], strict=True))


def _rule_the_paper(layout: Layout, first: float, pitch: float, random: np.random.Generator) -> None:
    size, kind = layout.size, random.random()
    if kind < 0.55:
        first += random.choice([random.normal(-0.04, 0.08), random.normal(1.15, 0.15), random.uniform(0, pitch)])
        if kind < 0.12:
            pitch /= random.integers(1, 4)
            layout.rules += [(x, x + 1j * size.imag) for x in np.arange(0, size.real, pitch)]
        layout.rules += [(1j * y, size.real + 1j * y) for y in np.arange(first % pitch, size.imag, pitch)]
    if random.random() < 0.35:  # A margin.
        x = random.uniform(0.3, 5)
        layout.boxes += [(x + gap, x + gap + 1j * size.imag) for gap in (0, 0.25)[: random.integers(1, 3)]]
