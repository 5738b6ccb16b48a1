"""From a line's probabilities to well-formed words: a CTC prefix beam search, with the word model's advice."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.lines.ngram import BOUNDARY, ngram_model
from devnet.lines.word_model import State, WordModel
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


class Symbol(NamedTuple):
    text: str
    step: int


class _Prefix(NamedTuple):
    symbols: tuple[Symbol, ...]
    state: State
    advice: float  # The factor that the language gives it.


class _Step(NamedTuple):
    step: int
    blank: float
    likely: list[tuple[str, float]]
    least: float  # A new text must gain this much to be followed.


class BeamSearch:
    def __init__(self, labels: Sequence[str], language: str) -> None:
        self._labels, self._space = labels, labels.index(" ")
        self._words = None if language == NO_LANGUAGE else WordModel(ngram_model(language))
        self._advice = lru_cache(200_000)(self._advice_on)

    def decode(self, probabilities: np.ndarray) -> list[Symbol]:
        """The line's symbols, spaces included, each with the step where it was seen."""
        # The word model knows nothing beyond a word, so the search starts afresh after each sure space.
        cuts = [-1, *np.flatnonzero(probabilities[:, self._space] > _SURE_SPACE).tolist(), len(probabilities)]
        symbols: list[Symbol] = []
        start: State = ((), None)
        if self._words:
            is_sentence = np.sum(np.diff(cuts) > 3) >= _WORDS_IN_A_SENTENCE
            start = self._words.start_in_a_sentence if is_sentence else self._words.start
        steps = self._steps(probabilities)
        for before, end in pairwise(cuts):
            symbols += [*self._search([each for each in steps if before < each.step < end], start), Symbol(" ", end)]
        return symbols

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

    def _steps(self, probabilities: np.ndarray) -> list[_Step]:
        """Those at which something may happen: all but the later ones in a run of sure blanks."""
        likely: dict[int, list[tuple[str, float]]] = {}
        steps, numbers = np.nonzero(probabilities[:, 1:] > _PLAUSIBLE)
        shares = probabilities[steps, numbers + 1]
        for step, number, share in zip(steps.tolist(), numbers.tolist(), shares.tolist(), strict=True):
            likely.setdefault(step, []).append((self._labels[number + 1], share))
        # A sign with no letter to carry it must be able to vanish.
        blanks, peaks = np.maximum(probabilities[:, 0], 1e-4).tolist(), probabilities.max(axis=1).tolist()
        return [
            _Step(step, blank, likely.get(step, []), _BEAM_REACH * peak)
            for step, (blank, peak) in enumerate(zip(blanks, peaks, strict=True))
            if step in likely or step - 1 in likely
        ]

    def _search(self, steps: Iterable[_Step], start: State) -> tuple[Symbol, ...]:
        prefixes = {"": _Prefix((), start, 1.0)}
        beam = {"": [1.0, 0.0]}  # For each text: the probability that it ends in a blank, and in its last symbol.
        for step, blank, likely, least in steps:
            if not likely:
                beam = {text: [in_blank + in_symbol, 0.0] for text, (in_blank, in_symbol) in beam.items()}
                continue
            following = {text: [(in_blank + in_symbol) * blank, 0.0] for text, (in_blank, in_symbol) in beam.items()}
            for text, (in_blank, in_symbol) in beam.items():
                (symbols, state, advice), last = prefixes[text], text[-1:]
                for symbol, share in likely:
                    if symbol == last:
                        following[text][1] += in_symbol * share
                    gain, longer = (in_blank if symbol == last else in_blank + in_symbol) * share, text + symbol
                    if longer in following:
                        following[longer][1] += gain
                    elif gain * advice > least:
                        factor, after = self._advice(state, last, symbol)
                        prefixes[longer] = _Prefix((*symbols, Symbol(symbol, step)), after, advice * factor)
                        following[longer] = [0.0, gain]
            ranked = sorted([((a + b) * prefixes[text].advice, text) for text, (a, b) in following.items()])[::-1]
            best_score, best = ranked[0]
            total, scale = sum(following[best]), prefixes[best].advice
            kept = [text for score, text in ranked[:_BEAM] if score > _BEAM_REACH * best_score]
            beam = {text: [following[text][0] / total, following[text][1] / total] for text in kept}
            prefixes = {text: _Prefix(*prefixes[text][:2], prefixes[text].advice / scale) for text in kept}

        def final_score(text: str) -> float:
            return sum(beam[text]) * prefixes[text].advice * self._advice(prefixes[text].state, text[-1:], " ")[0]

        return prefixes[max(beam, key=final_score)].symbols


@cache
def _kind(symbol: str) -> str:
    if symbol.isdigit():
        return "latin" if symbol.isascii() else "digit"
    return "letter" if symbol and unicodedata.category(symbol)[0] in "LM" else ""


def probability_of(numbers: Sequence[int], probabilities: np.ndarray) -> float:
    """CTC's forward sum: how likely these steps are to spell these labels and no others."""
    # Plain lists, as a word is too small for arrays to pay.
    differs = [number != before for before, number in pairwise([0, *numbers])]
    in_blank, in_label = [1.0] + [0.0] * len(numbers), [0.0] * (len(numbers) + 1)
    was_blank = True
    for blank, *shares in probabilities[:, [0, *numbers]].tolist():
        is_idle, was_blank = was_blank and blank > 0.9999, blank > 0.9999
        if is_idle:
            continue
        for place in range(len(numbers), 0, -1):
            entering = in_blank[place - 1] + (in_label[place - 1] if differs[place - 1] else 0.0)
            in_blank[place] = (in_blank[place] + in_label[place]) * blank
            in_label[place] = (in_label[place] + entering) * shares[place - 1]
        in_blank[0] *= blank
    return min(1.0, in_blank[-1] + in_label[-1])
