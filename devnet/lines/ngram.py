"""A character n-gram model of words: how likely each symbol is after the ones before it."""

import math
from functools import cache
from pathlib import Path

import numpy as np

from devnet.base.errors import require_choice
from devnet.base.files import packaged_dir, require_format

FORMAT = 1
LANGUAGES = ("hi", "mr", "ne")
ALL_LANGUAGES = "all"
COST_STEP = 1 / 12  # A stored byte is a negative log probability, in steps of this size.
BOUNDARY = " "  # Starts and ends every word.

State = tuple[int, ...]  # The trie's node for each ending of the text so far, longest first.


class NgramModel:
    """A back-off model, stored as a trie in breadth-first order. Node 0 is the empty context."""

    def __init__(self, path: Path, language: str) -> None:
        with np.load(path) as stored:
            require_format(path, int(stored["format"]), FORMAT)
            self.symbols = str(stored["symbols"])
            self._symbol, children, self._cost, self._backoff = (row.tobytes() for row in stored[language])
        self._first_child = np.cumsum(np.frombuffer(b"\1" + children, np.uint8), dtype=np.int32).data
        self._numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self.start: State = self.step((0,), BOUNDARY)[1]

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._numbers

    def step(self, state: State, symbol: str) -> tuple[float, State]:
        """The symbol's log probability in this state, and the state after it."""
        number, first_child = self._numbers[symbol], self._first_child
        cost = 0
        following: list[int] = []
        for node in state:
            child = self._symbol.find(number, first_child[node], first_child[node + 1])
            if not following:
                cost += self._cost[child] if child > 0 else self._backoff[node]
            if child > 0:
                following.append(child)
        return -cost * COST_STEP, (*following, 0)

    def made_up_word(self, random: np.random.Generator) -> str:
        """A word drawn from the model. Common ones are real, and the rest only sound so."""
        word, state = "", self.start
        while (symbol := self._draw(state, random)) != BOUNDARY:
            word, state = word + symbol, self.step(state, symbol)[1]
        return word

    def _draw(self, state: State, random: np.random.Generator) -> str:
        for node in state:
            remaining = random.random()
            for child in range(self._first_child[node], self._first_child[node + 1]):
                remaining -= math.exp(-self._cost[child] * COST_STEP)
                if remaining < 0:
                    return self.symbols[self._symbol[child]]
        return BOUNDARY


def ngram_file() -> Path:
    return packaged_dir("export") / "ngrams.npz"


@cache
def ngram_model(language: str = ALL_LANGUAGES) -> NgramModel:
    require_choice("language", language, (*LANGUAGES, ALL_LANGUAGES))
    return NgramModel(ngram_file(), language)
