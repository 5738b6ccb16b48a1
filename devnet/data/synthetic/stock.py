"""Words that are written beforehand and then used on many pages, as writing takes far longer than drawing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from devnet.data.synthetic import numbers, texts
from devnet.data.synthetic.compositions import random_line
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.real_digits import write_with_real_digits
from devnet.data.synthetic.handwriting.writing import write_in_cells, write_line
from devnet.data.synthetic.ink import WrittenLine
from devnet.data.synthetic.materials import Materials
from devnet.data.synthetic.typesetting import Compositor, printable

_WORDS_EACH = 24


class Phrase(NamedTuple):
    line: WrittenLine
    text: str


class Vocabulary(NamedTuple):
    """Words in one hand, or in one typeface."""

    words: Sequence[Phrase]
    gap: float


@dataclass
class Stock:
    handwritten: list[Vocabulary] = field(default_factory=list)
    printed: list[Vocabulary] = field(default_factory=list)
    short: list[Phrase] = field(default_factory=list)  # Syllables, numbers, rows of boxes and a few words.

    @classmethod
    def written(cls, hands: int, random: np.random.Generator, materials: Materials) -> "Stock":
        def vocabulary(write: Callable[[str], WrittenLine], gap: float, language: str | None) -> Vocabulary:
            text = " ".join(texts.sentence(6, random, materials, language) for _ in range(_WORDS_EACH // 6))
            return Vocabulary([Phrase(write(word), texts.label_of(word)) for word in printable(text).split()], gap)

        stock = cls()
        for number in range(hands):
            hand = Hand(random, materials)
            language = "en" if number % 9 == 8 else None
            if number % 7 == 6:  # Without headlines, up is hard to tell from down, so such hands need to be common.
                hand.headline = "none"
            gap = min(hand.word_gap * hand.stretch**0.5, 2.8)
            stock.handwritten.append(vocabulary(lambda word: write_line(word, hand), gap, language))  # noqa: B023
            if number % 2 == 0:
                compositor = Compositor(random, materials, is_latin=language == "en")
                stock.printed.append(vocabulary(compositor.set_line, compositor.word_gap, language))
            digits = numbers.in_either_script(numbers.digits(int(random.integers(1, 11)), random), random)
            apart = random.uniform(0, 1.3) + random.uniform(0, 1.5) * hand.chance(0.2)
            row = write_in_cells(digits, hand) if hand.chance(0.4) else write_line(digits, hand, apart)
            stock.short += [Phrase(row, digits), *(Phrase(*random_line(random, materials)) for _ in range(3))]
            stock.short += [_lone_digit(hand, materials) for _ in range(2)]
        return stock


def _lone_digit(hand: Hand, materials: Materials) -> Phrase:
    digit = numbers.in_either_script(numbers.lone_digit(hand.random), hand.random)
    if materials.digits and hand.chance(0.6):
        return Phrase(write_with_real_digits(digit, hand, materials.digits), digit)
    return Phrase(write_line(digit, hand), digit)
