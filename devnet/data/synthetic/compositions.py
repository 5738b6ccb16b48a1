"""A random line, with its label: handwritten, printed, or a printed label with a handwritten answer."""

import re

import numpy as np

from devnet.data.synthetic import numbers, texts
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.real_digits import write_with_real_digits
from devnet.data.synthetic.handwriting.shapes import joined
from devnet.data.synthetic.handwriting.striking import level_stroke
from devnet.data.synthetic.handwriting.writing import write_in_cells, write_line
from devnet.data.synthetic.ink import Ink, WrittenLine
from devnet.data.synthetic.materials import Materials, pick
from devnet.data.synthetic.typesetting import Compositor, printable


def is_latin(text: str) -> bool:
    return not re.search("[ऀ-ॿ]", text)


def random_line(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    kind = random.random()
    compose = _printed if kind < 0.16 else _filled_in if kind < 0.19 else _handwritten
    line, written = compose(random, materials)
    return line, texts.label_of(written)


def _handwritten(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    text, letter_gap = texts.random_text(random, materials)
    hand = Hand(random, materials)
    if materials.digits and hand.chance(0.15):
        text = _number(random)
        return write_with_real_digits(text, hand, materials.digits), text
    if letter_gap and len(text) < 14 and text == texts.label_of(text) and hand.chance(0.45):
        return write_in_cells(text, hand), text
    if letter_gap:
        return write_line(text, hand, letter_gap), text
    return _perhaps_corrected(text, hand)


def _number(random: np.random.Generator) -> str:
    """Without letters or spaces."""
    make = pick([numbers.date, numbers.amount, numbers.lone_digit, *[numbers.row] * 4], random)
    return numbers.in_either_script(re.sub(r"^(Rs|रु|रू)\.?| ", "", make(random)), random)


def _perhaps_corrected(text: str, hand: Hand) -> tuple[WrittenLine, str]:
    random = hand.random
    kind = random.random()
    if kind < 0.06:
        text = texts.with_a_word_crossed_out(text, random)
    elif kind < 0.09:
        text = texts.with_a_caret(text, random)
    elif kind < 0.105 and " " in text:
        return _crossed_out(write_line(text, hand), random), " ".join(word + texts.STRUCK for word in text.split())
    elif kind < 0.2:
        text = texts.with_a_digit_overwritten(text, random)
    return write_line(text, hand), text


def _crossed_out(line: WrittenLine, random: np.random.Generator) -> WrittenLine:
    strokes = [level_stroke(line.length, random) for _ in range(pick([1, 1, 2], random))]
    return line._replace(ink=Ink(joined([line.ink.pen, *strokes])))


def _printed(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    kind = random.random()
    language = "sa" if kind < 0.22 else "en" if kind < 0.37 else None
    text = texts.sentence(int(random.integers(1, 7)), random, materials, language)
    if kind > 0.9:
        text = numbers.number(random)
    elif kind > 0.78:  # A row of a bill or a form.
        answer = numbers.amount(random) if random.random() < 0.5 else texts.sentence(1, random, materials)
        text = f"{texts.form_label(random, materials)} {numbers.in_either_script(answer, random)}"
    elif random.random() < 0.08:
        leader = f" {texts.LEADER} " if random.random() < 0.5 else ""
        text += f"{leader} {numbers.number(random)}"
    return Compositor(random, materials, is_latin(text)).set_line(text), printable(text)


def _filled_in(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    label = printable(texts.form_label(random, materials))
    answer = numbers.number(random) if random.random() < 0.5 else texts.sentence(2, random, materials)
    printed = Compositor(random, materials, is_latin(label)).set_line(label)
    scale = random.uniform(1, 1.7)

    def shrunk(points: np.ndarray) -> np.ndarray:
        return (points - 1j) / scale + 1j

    line = WrittenLine(printed.ink.mapped(shrunk), shrunk(printed.middle))
    gap = complex(random.uniform(0.7, 2.5), random.normal(-0.05, 0.15))
    return line.followed_by(write_line(answer, Hand(random, materials)), gap), f"{label} {answer}"
