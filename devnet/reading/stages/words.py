"""Stage 8: cut a line's readings into words and syllables, each with its box, its confidence and its alternatives."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, SYLLABLE, UNREADABLE, clean_text, digit_set_of, may_follow
from devnet.reading.stages.recognition import Recognised
from devnet.reading.stages.results import Alternative
from devnet.reading.stages.search import Reading, Stretch, Symbol, text_of
from devnet.reading.stages.settings import LineSettings, Weights

_GAP_WINDOW = (1, 2, 3, 4, 3, 2, 1)
_OTHER_DIGITS = {DIGITS: LATIN_DIGITS, LATIN_DIGITS: DIGITS}
_TINY = 1e-4
_JOINING_ROWS = 4  # Ink counts as a word's while no more rows than this part it from the rest.


class Edges(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


class Span(NamedTuple):
    """A word, or one of its syllables. Its places are in the crop."""

    text: str
    confidence: float
    edges: Edges
    baseline: float
    syllables: tuple["Span", ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    evidence: tuple[float, ...] = ()  # What the confidence is calibrated on.


class Placed(NamedTuple):
    """A word of a stretch, and the strip's columns between the gaps on its two sides."""

    symbols: list[Symbol]
    stretch: int
    first: int
    last: int


class WordCutter:
    def __init__(self, seen: Recognised, labels: Sequence[str], weights: Weights, settings: LineSettings) -> None:
        self._seen = seen
        self._labels = labels
        self._weights = weights
        self._settings = settings
        self._is_ink = seen.strip > settings.ink_level
        reach = seen.size.text_height // 3
        self._ink_of_columns = self._is_ink[seen.size.middle - reach : seen.size.middle + reach + 1].sum(axis=0)

    def placed_words(self, stretches: list[Stretch]) -> list[Placed]:
        words = []
        for number, stretch in enumerate(stretches):
            for is_space, symbols in groupby(stretch.readings[0].symbols, lambda symbol: symbol.text == " "):
                if not is_space:
                    words.append(Placed(list(symbols), number, 0, 0))
        gaps = [self._gap(left.symbols[-1], right.symbols[0]) for left, right in pairwise(words)]
        bounds = pairwise([0, *gaps, len(self._ink_of_columns)])
        return [word._replace(first=first, last=last) for word, (first, last) in zip(words, bounds, strict=False)]

    def _gap(self, left: Symbol, right: Symbol) -> int:
        """The column between two words that has the least ink around it."""
        reach = len(_GAP_WINDOW) // 2
        start = min(left.step * self._seen.step, len(self._ink_of_columns) - len(_GAP_WINDOW))
        end = max((right.step + 1) * self._seen.step, start + len(_GAP_WINDOW))
        return start + reach + int(np.convolve(self._ink_of_columns[start:end], _GAP_WINDOW, "valid").argmin())

    def inked_columns(self, word: Placed) -> tuple[int, int]:
        step = self._seen.step
        is_struck = UNREADABLE in text_of(word.symbols)
        reach = self._seen.size.text_height * (4 if is_struck else 1.3)  # Of ink beyond its symbol's step.
        start = max(word.first, int(word.symbols[0].step * step - reach))
        end = min(word.last, int(word.symbols[-1].step * step + reach))
        inked = np.flatnonzero(self._ink_of_columns[start:end])
        if not inked.size:
            return start, end
        return start + max(0, int(inked[0]) - 2), min(end, start + int(inked[-1]) + 3)

    def confidence(self, word: Placed, readings: list[Reading]) -> float:
        return self._confidence(word, self._evidence(word, self._rivals(word, readings)))

    def span(self, word: Placed, readings: list[Reading]) -> Span:
        start, end = self.inked_columns(word)
        text = clean_text(text_of(word.symbols))
        rivals = self._rivals(word, readings)
        evidence = self._evidence(word, rivals)
        confidence = self._confidence(word, evidence)
        if digit_set_of(text):
            other, odds = self._in_the_other_digits(word.symbols)
            rivals[other] = max(rivals[other], odds * rivals[text])
        return self._span(word.symbols, start, end)._replace(
            confidence=confidence,
            syllables=self._syllables(word.symbols, start, end),
            alternatives=self._alternatives(text, confidence, rivals),
            evidence=evidence,
        )

    def _in_the_other_digits(self, symbols: list[Symbol]) -> tuple[str, float]:
        """The number as it would be in the other set, and the odds of that.

        They are the mean of its digits' odds. The network has seen the whole number for each, so they do not multiply.
        """
        text = ""
        log_odds = []
        for symbol in symbols:
            others = [digit for digit in _OTHER_DIGITS.get(digit_set_of(symbol.text), "") if digit in self._labels]
            if not others:
                text += symbol.text
                continue
            probabilities = {
                digit: self._probability_at(symbol.step, digit) + _TINY for digit in (*others, symbol.text)
            }
            text += max(others, key=probabilities.__getitem__)
            log_odds.append(math.log(probabilities[text[-1]] / probabilities[symbol.text]))
        return clean_text(text), math.exp(sum(log_odds) / max(len(log_odds), 1))

    def _syllables(self, symbols: list[Symbol], start: int, end: int) -> tuple[Span, ...]:
        parts = [symbols[syllable.start() : syllable.end()] for syllable in SYLLABLE.finditer(text_of(symbols))]
        halfway = [(left[-1].step + right[0].step + 1) * self._seen.step // 2 for left, right in pairwise(parts)]
        cuts = [start, *(min(max(column, start), end) for column in halfway), end]
        return tuple(self._span(part, first, last) for part, (first, last) in zip(parts, pairwise(cuts), strict=True))

    def _span(self, symbols: list[Symbol], start: int, end: int) -> Span:
        """Its confidence is that of its weakest symbol."""
        seen = self._seen
        text = text_of(symbols)
        end = max(end, start + 1)
        top, bottom = self._inked_rows(start, end)
        left = start * seen.spacing
        right = end * seen.spacing
        first_block = min(int(left / seen.size.block), len(seen.middles) - 1)
        middles = seen.middles[first_block : int(right / seen.size.block) + 1].tolist()
        scale = seen.text_height / seen.size.text_height
        upper = min(middles) + (top - seen.size.middle) * scale
        lower = max(middles) + (bottom - seen.size.middle) * scale
        baseline = middles[len(middles) // 2] + seen.text_height / 2
        confidence = 0.0 if UNREADABLE in text else self._weakest(symbols)
        return Span(clean_text(text), confidence, Edges(seen.left + left, upper, seen.left + right, lower), baseline)

    def _inked_rows(self, start: int, end: int) -> tuple[int, int]:
        """Ink counts only while it joins the word, as the strip may hold parts of the lines above and below."""
        size = self._seen.size
        ink_of_rows = self._is_ink[:, start:end].sum(axis=1).tolist()
        top = size.middle - size.text_height // 2
        while any(ink_of_rows[max(top - _JOINING_ROWS, 0) : top]):
            top -= 1
        bottom = size.middle + size.text_height // 2
        while any(ink_of_rows[bottom : bottom + _JOINING_ROWS]):
            bottom += 1
        return top, bottom

    def _probability_at(self, step: int, symbol: str) -> float:
        return max(self._seen.probabilities[step : step + 2, self._labels.index(symbol)].tolist())

    def _weakest(self, symbols: list[Symbol]) -> float:
        return min(self._probability_at(symbol.step, symbol.text) for symbol in symbols)

    def _rivals(self, word: Placed, readings: list[Reading]) -> dict[str, float]:
        """What each reading has in the word's place, with its share."""
        step = self._seen.step
        shares: dict[str, float] = defaultdict(float)
        for reading in readings:
            in_place = [symbol for symbol in reading.symbols if word.first <= (symbol.step + 0.5) * step < word.last]
            shares[clean_text(text_of(in_place))] += reading.share
        return shares

    def _own_share(self, text: str, rivals: dict[str, float]) -> float:
        floor = self._settings.floor
        return min(max(rivals.get(text, 0), floor), 1 - floor)

    def _evidence(self, word: Placed, rivals: dict[str, float]) -> tuple[float, ...]:
        share = self._own_share(clean_text(text_of(word.symbols)), rivals)
        language_score = sum(symbol.language_score for symbol in word.symbols)
        return (
            1,
            math.log(share / (1 - share)),
            self._weakest(word.symbols),
            min(language_score, 0),
            math.log(len(word.symbols)),
        )

    def _confidence(self, word: Placed, evidence: tuple[float, ...]) -> float:
        if UNREADABLE in text_of(word.symbols):
            return 0.0
        odds = sum(weight * value for weight, value in zip(self._weights, evidence, strict=True))
        return (1 + math.tanh(odds / 2)) / 2

    def _alternatives(self, text: str, confidence: float, rivals: dict[str, float]) -> tuple[Alternative, ...]:
        """They share the doubt, and none comes out surer than the word itself."""
        own_share = self._own_share(text, rivals)
        scale = min(confidence / own_share, (1 - confidence) / (1 - own_share))
        ranked = sorted(
            (other for other in rivals if rivals[other] > self._settings.floor / 5),
            key=rivals.__getitem__,
            reverse=True,
        )
        usable = [
            other
            for other in ranked
            if other not in ("", text) and may_follow("", other[0]) and UNREADABLE not in other
        ]
        return tuple(Alternative(other, min(rivals[other], own_share) * scale) for other in usable)
