"""From a line's probabilities to well-formed words: a CTC prefix beam search, with the word model's advice."""

import math
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.base.errors import DevnetError, require_choice
from devnet.lines.ngram import BOUNDARY, ngram_model
from devnet.lines.word_model import State, WordModel
from devnet.script.alphabet import GROUPS
from devnet.script.spelling import may_follow

NO_LANGUAGE = "none"
_BEAM = 8
_BEAM_REACH = 2e-3  # A text this much less likely than the best is dropped.
_PLAUSIBLE = 0.003  # The word model only chooses among symbols that the network itself finds this likely.
_WEIGHT, _BONUS = 0.7, 2.8
_MIXING_COST = 3.0  # Of a digit beside a letter, or beside a digit of the other set.
_LATIN_COST = 0.7  # Several Latin digits look like Devanagari ones, which are the commoner here.
_SURE_SPACE = 0.9
_WORDS_IN_A_SENTENCE = 3
_IN_NUMBERS = " -/."


class Symbol(NamedTuple):
    text: str
    step: int


class _Prefix(NamedTuple):
    symbols: tuple[Symbol, ...]
    state: State
    advice: float  # The factor that the language gives it.


class BeamSearch:
    def __init__(self, labels: Sequence[str], language: str, only: str | None = None) -> None:
        self._labels, self._space = labels, labels.index(" ")
        self._words = None if language == NO_LANGUAGE else WordModel(ngram_model(language))
        self._advice = lru_cache(200_000)(self._advice_on)
        self._allowed = None if only is None else _members(labels, only)
        self._is_letter = np.array([len(label) == 1 and label.isalnum() for label in labels])

    def decode(self, probabilities: np.ndarray) -> list[Symbol]:
        """The line's symbols, spaces included, each with the step where it was seen."""
        probabilities = self._restricted(probabilities)
        # The word model knows nothing beyond a word, so the search starts afresh after each sure space.
        cuts = [-1, *np.flatnonzero(probabilities[:, self._space] > _SURE_SPACE).tolist(), len(probabilities)]
        symbols: list[Symbol] = []
        start: State = ((), None)
        if self._words:
            is_sentence = np.sum(np.diff(cuts) > 3) >= _WORDS_IN_A_SENTENCE
            start = self._words.start_in_a_sentence if is_sentence else self._words.start
        for before, end in pairwise(cuts):
            symbols += [*self._search(probabilities[before + 1 : end], before + 1, start), Symbol(" ", end)]
        return symbols

    def _restricted(self, probabilities: np.ndarray) -> np.ndarray:
        """Where a letter or digit of the other group was seen, the allowed ones share its probability."""
        if self._allowed is None:
            return probabilities
        takers = self._allowed & self._is_letter
        spare = probabilities[:, self._is_letter & ~self._allowed].sum(axis=1, keepdims=True)
        kept, shares = probabilities * self._allowed, (probabilities + 1e-12) * takers
        kept += spare * shares / shares.sum(axis=1, keepdims=True)
        kept[:, 0] += 1e-6
        return kept / kept.sum(axis=1, keepdims=True)

    def _advice_on(self, state: State, before: str, symbol: str) -> tuple[float, State]:
        if not may_follow(before, symbol):
            return 0.0, state
        kinds = _kind(before), _kind(symbol)
        cost = _MIXING_COST * (all(kinds) and kinds[0] != kinds[1]) + _LATIN_COST * (kinds == ("", "latin"))
        if self._words is None:
            return math.exp(-cost), state
        if symbol in self._words and symbol != BOUNDARY:
            score, state = self._words.step(state, symbol)
        elif state[0] != self._words.start[0]:
            score, state = self._words.step(state, BOUNDARY)[0], self._words.start
        else:
            score = -_BONUS
        return math.exp(_WEIGHT * (score + _BONUS) - cost), state

    def _search(self, probabilities: np.ndarray, first_step: int, start: State) -> tuple[Symbol, ...]:
        prefixes = {"": _Prefix((), start, 1.0)}
        beam = {"": [1.0, 0.0]}  # For each text: the probability that it ends in a blank, and in its last symbol.
        is_blank = probabilities[:, 0] > 1 - _PLAUSIBLE
        for step in np.flatnonzero(~(is_blank & np.concatenate([[True], is_blank[:-1]])[: len(is_blank)])).tolist():
            row = probabilities[step]
            numbers = (row[1:] > _PLAUSIBLE).nonzero()[0] + 1
            likely = [
                (self._labels[n], share) for n, share in zip(numbers.tolist(), row[numbers].tolist(), strict=True)
            ]
            blank = max(float(row[0]), 1e-4)  # A sign with no letter to carry it must be able to vanish.
            following = {text: [sum(ends) * blank, 0.0] for text, ends in beam.items()}
            least = _BEAM_REACH * float(row.max())
            for text, (in_blank, in_symbol) in beam.items():
                prefix, last = prefixes[text], text[-1:]
                for symbol, share in likely:
                    if symbol == last:
                        following[text][1] += in_symbol * share
                    gain, longer = (in_blank if symbol == last else in_blank + in_symbol) * share, text + symbol
                    if longer in following:
                        following[longer][1] += gain
                    elif gain * prefix.advice > least:
                        factor, state = self._advice(prefix.state, last, symbol)
                        symbols = (*prefix.symbols, Symbol(symbol, first_step + step))
                        prefixes[longer] = _Prefix(symbols, state, prefix.advice * factor)
                        following[longer] = [0.0, gain]
            ranked = sorted(
                ((sum(ends) * prefixes[text].advice, text) for text, ends in following.items()), reverse=True
            )
            best = sum(following[ranked[0][1]])
            kept = [text for score, text in ranked[:_BEAM] if score > _BEAM_REACH * ranked[0][0]]
            beam = {text: [end / best for end in following[text]] for text in kept}
            scale = prefixes[kept[0]].advice
            prefixes = {text: _Prefix(*prefixes[text][:2], prefixes[text].advice / scale) for text in kept}

        def final_score(text: str) -> float:
            return sum(beam[text]) * prefixes[text].advice * self._advice(prefixes[text].state, text[-1:], " ")[0]

        return prefixes[max(beam, key=final_score)].symbols


@cache
def _kind(symbol: str) -> str:
    if symbol.isdigit():
        return "latin" if symbol.isascii() else "digit"
    return "letter" if symbol and unicodedata.category(symbol)[0] in "LM" else ""


def _members(labels: Sequence[str], group: str) -> np.ndarray:
    require_choice("group", group, GROUPS)
    allowed = np.array(
        [label.isdigit() or label in _IN_NUMBERS if group == "digits" else not label.isdigit() for label in labels]
    )
    allowed[0] = True
    if not any(label.isalnum() for label, is_allowed in zip(labels[1:], allowed[1:], strict=True) if is_allowed):
        raise DevnetError(f"this model knows no {group}")
    return allowed


def probability_of(numbers: Sequence[int], probabilities: np.ndarray) -> float:
    """CTC's forward sum: how likely these steps are to spell these labels and no others."""
    path = np.zeros(2 * len(numbers) + 1, int)
    path[1::2] = numbers
    may_skip = (path[2:] != path[:-2]).astype(float)
    is_blank = probabilities[:, 0] > 0.9999
    reached = np.zeros(len(path))
    reached[0] = 1
    for row in probabilities[~(is_blank & np.concatenate([[True], is_blank[:-1]]))][:, path]:
        moved = reached.copy()
        moved[1:] += reached[:-1]
        moved[2:] += reached[:-2] * may_skip
        reached = moved * row
    return min(1.0, float(reached[-2:].sum()))
