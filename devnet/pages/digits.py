"""A second opinion on digits. No word helps to read one, and the character model knows more of their forms."""

from functools import cached_property

import numpy as np

from devnet.characters.framing import scale
from devnet.characters.model import CharacterModel
from devnet.lines.words import Span
from devnet.runs.released import DEFAULT_MODEL
from devnet.script.alphabet import DIGITS

_MARGIN = 0.12  # Above and below a digit, against its height.
_LINE_WEIGHT = 0.4  # Of the line model's opinion, against the character model's.
_MOST_TOUCHING = 0.35
_LEAST_SHARE = 0.003  # Neither model can rule a digit out by itself.


class DigitChecker:
    @cached_property
    def _model(self) -> CharacterModel:
        return CharacterModel.open(DEFAULT_MODEL)

    def checked(self, grey: np.ndarray, word: Span) -> Span:
        """The word, with the Devanagari digits in it read again if it is a number."""
        if any(symbol.isalpha() for symbol in word.text) or not any(each.text in DIGITS for each in word.syllables):
            return word
        crops = [_crop(grey, each) for each in word.syllables]
        if np.mean([_is_cut_through(crop) for crop in crops]) > _MOST_TOUCHING:
            return word  # The line model reads touching digits better.
        syllables = tuple(map(self._digit, crops, word.syllables))
        if [each.text for each in syllables] == [each.text for each in word.syllables]:
            return word
        text, confidence = "".join(each.text for each in syllables), np.prod([each.confidence for each in syllables])
        return word._replace(text=text, confidence=float(confidence), syllables=syllables)

    def _digit(self, crop: np.ndarray, digit: Span) -> Span:
        if digit.text not in DIGITS or not crop.size:
            return digit
        seen = self._model.probabilities(scale(crop))[[self._model.labels.index(each) for each in DIGITS]]
        read = np.where([each == digit.text for each in DIGITS], digit.confidence, (1 - digit.confidence) / 4)
        shares = (seen + _LEAST_SHARE) * (read + _LEAST_SHARE) ** _LINE_WEIGHT
        best = int(shares.argmax())
        if DIGITS[best] == digit.text:
            return digit
        return digit._replace(text=DIGITS[best], confidence=float(shares[best] / shares.sum()))


def _crop(grey: np.ndarray, digit: Span) -> np.ndarray:
    left, top, right, bottom = digit.edges
    margin = _MARGIN * (bottom - top)
    return grey[max(0, round(top - margin)) : round(bottom + margin), max(0, round(left)) : round(right) + 1]


def _is_cut_through(crop: np.ndarray) -> bool:
    if min(crop.shape) < 4:
        return True
    ink = np.abs(crop - np.median(crop))[len(crop) // 4 : -(len(crop) // 4)]
    return bool(ink[:, [0, -1]].max() > 0.5 * ink.max())
