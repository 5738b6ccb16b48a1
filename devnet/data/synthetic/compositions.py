"""A random line, with its label: handwritten, printed, or a printed label with a handwritten answer."""

import re

import numpy as np

from devnet.data.synthetic import numbers, texts
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.real_digits import write_with_real_digits
from devnet.data.synthetic.handwriting.writing import write_in_cells, write_line
from devnet.data.synthetic.ink import WrittenLine
from devnet.data.synthetic.materials import Materials, pick
from devnet.data.synthetic.typesetting import Compositor, printable


def is_latin(text: str) -> bool:
    return not re.search("[ऀ-ॿ]", text)


def random_line(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    kind = random.random()
    line, written = (_printed if kind < 0.16 else _filled_in if kind < 0.19 else _handwritten)(random, materials)
    return line, texts.label_of(written)


def _handwritten(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    (text, letter_gap), hand = texts.random_text(random, materials), Hand(random, materials)
    if materials.digits and hand.chance(0.09):
        text = pick([numbers.date, numbers.amount, *[numbers.row] * 3], random)(random)
        text = numbers.in_either_script(re.sub(r"^(Rs|रु|रू)\.?| ", "", text), random)
        return write_with_real_digits(text, hand, materials.digits), text
    if letter_gap and len(text) < 14 and text == texts.label_of(text) and hand.chance(0.45):
        return write_in_cells(text, hand), text
    if not letter_gap and hand.chance(0.05):
        text = texts.with_a_word_crossed_out(text, random)
    return write_line(text, hand, letter_gap), text


def _printed(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    kind = random.random()
    language = "sa" if kind < 0.25 else "en" if kind < 0.42 else None
    text = texts.sentence(int(random.integers(1, 7)), random, materials, language)
    if kind > 0.88:
        text = numbers.number(random)
    elif random.random() < 0.08:
        text += f" {texts.LEADER} " * (random.random() < 0.5) + " " + numbers.number(random)
    return Compositor(random, materials, is_latin(text)).set_line(text), printable(text)


def _filled_in(random: np.random.Generator, materials: Materials) -> tuple[WrittenLine, str]:
    label = printable(texts.form_label(random, materials))
    answer = numbers.number(random) if random.random() < 0.5 else texts.sentence(2, random, materials)
    printed = Compositor(random, materials, is_latin(label)).set_line(label)
    scale = random.uniform(1, 1.7)
    line = WrittenLine(printed.ink.mapped(lambda at: (at - 1j) / scale + 1j), (printed.middle - 1j) / scale + 1j)
    gap = complex(random.uniform(0.7, 2.5), random.normal(-0.05, 0.15))
    return line.followed_by(write_line(answer, Hand(random, materials)), gap), f"{label} {answer}"
