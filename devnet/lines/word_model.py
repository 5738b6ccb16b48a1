"""How likely a word is: it comes from the language, or it is a string of plain letters that no dictionary holds."""

import math

from devnet.lines import ngram
from devnet.lines.ngram import BOUNDARY, NgramModel
from devnet.script.spelling import CONSONANTS, VOWELS

_MOST_COST = 9.0  # No symbol costs more, so that a rare name is read as it is written.
_PLAIN_ODDS = -2.0  # Log odds that a word is a string of plain letters, before any of it is seen.
_PLAIN = dict.fromkeys(CONSONANTS + VOWELS, -3.2) | {BOUNDARY: -1.2}  # Log probabilities in such a string.
_LEAST_ODDS = -7

State = tuple[ngram.State, float | None]  # With the log odds of a plain string, or None once it cannot be one.


class WordModel:
    def __init__(self, ngrams: NgramModel) -> None:
        self._ngrams = ngrams
        self.start: State = (ngrams.start, _PLAIN_ODDS)
        self.start_in_a_sentence: State = (ngrams.start, None)

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._ngrams

    def log_probability(self, word: str) -> float:
        """As a word of the language, without its digits and punctuation."""
        state, total = self.start_in_a_sentence, 0.0
        for symbol in (*filter(self.__contains__, word), BOUNDARY):
            score, state = self.step(state, symbol)
            total += score
        return total

    def step(self, state: State, symbol: str) -> tuple[float, State]:
        """The symbol's log probability in this state, and the state after it."""
        context, odds = state
        score, context = self._ngrams.step(context, symbol)
        score = max(score, -_MOST_COST)
        if odds is None:
            return score, (context, None)
        as_plain = odds + _PLAIN.get(symbol, -math.inf)
        mixed = math.log((math.exp(score) + math.exp(as_plain)) / (1 + math.exp(odds)))
        # Rounded, so that states repeat and their advice can be kept.
        return mixed, (context, round(min(as_plain - score, 30), 1) if as_plain - score > _LEAST_ODDS else None)
