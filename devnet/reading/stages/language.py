"""The language model: a mixture of character n-gram models, one for each language, one for numbers, and one for
strings of plain letters. Each counts by how well it has predicted the text so far. `export/language.md` has the layout.
"""

import json
import math
import struct
from bisect import bisect_left
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from devnet.base.script.spelling import UNREADABLE

MAGIC, FORMAT = b"DNLM", 2
COST_STEP = 1 / 12  # A stored byte is a negative log probability, in steps of this size.
_SHARES = [math.exp(-cost * COST_STEP) for cost in range(256)]
ANY_LANGUAGE, NO_LANGUAGE = "all", "none"
LANGUAGES = ("hi", "mr", "ne", "sa", "en")
# It knows only that a digit stands here, and never which: it must not turn one number into another.
DIGIT_KINDS = str.maketrans("123456789१२३४५६७८९", "000000000०००००००००")


def _shorter_nodes(symbols: np.ndarray, first_child: np.ndarray) -> np.ndarray:
    """For each node, its longest ending that is a node too. The other runtimes find these as they meet them."""
    parents = np.append(np.int32(-1), np.repeat(np.arange(len(symbols), dtype=np.int32), np.diff(first_child)))
    keys, shorter = parents * 256 + symbols, np.zeros(len(symbols), np.int32)  # The keys are in rising order.
    start = first_child[1]
    while start < (end := first_child[start]):  # One level at a time.
        nodes, endings = np.arange(start, end), shorter[parents[start:end]]
        while len(nodes):
            wanted = endings * 256 + symbols[nodes]
            places = keys[:start].searchsorted(wanted)
            is_found = keys[places] == wanted
            shorter[nodes[is_found]] = places[is_found]
            goes_on = ~is_found & (endings > 0)
            nodes, endings = nodes[goes_on], shorter[endings[goes_on]]
        start = end
    return shorter


class Trie:
    """A back-off model in breadth-first order. A state is a node: the longest known ending of the text so far."""

    def __init__(self, content: bytes) -> None:
        count = len(content) // 4
        self._symbol, children, self._cost, self._backoff = (content[n * count :][:count] for n in range(4))
        first_child = np.cumsum(np.frombuffer(b"\1" + children, np.uint8), dtype=np.int32)
        self._first_child = first_child.data
        self._shorter = _shorter_nodes(np.frombuffer(self._symbol, np.uint8), first_child).data

    def step(self, node: int, symbol: int) -> tuple[float, int]:
        """The symbol's probability, and the state after it."""
        share, first_child = 1.0, self._first_child
        while (child := self._symbol.find(symbol, first_child[node], first_child[node + 1])) < 0:
            if not node:
                return 0.0, 0
            share *= _SHARES[self._backoff[node]]
            node = self._shorter[node]
        return share * _SHARES[self._cost[child]], child

    def draw(self, node: int, uniform: Callable[[], float]) -> int:
        """A random symbol to follow. Only the generator needs this."""
        while True:
            remaining = uniform()
            for child in range(self._first_child[node], self._first_child[node + 1]):
                if (remaining := remaining - _SHARES[self._cost[child]]) < 0:
                    return self._symbol[child]
            node = self._shorter[node]


class WordList:
    """A user's own words, all equally likely. A state is the word so far, or None once it has left the list."""

    def __init__(self, entries: Iterable[str]) -> None:
        self._words = sorted({f"{word} " for entry in entries for word in entry.split()})

    def _count(self, start: str) -> int:
        return bisect_left(self._words, start + "\U0010ffff") - bisect_left(self._words, start)

    def step(self, state: str | None, symbol: str, ends_a_word: bool) -> tuple[float, str | None]:
        count = 0 if state is None else self._count(state + symbol)
        if state and not count and ends_a_word:  # Such as a comma.
            return self._count(state + " ") / self._count(state) / 10, ""
        return count and count / self._count(
            state or ""
        ), "" if symbol == " " else f"{state}{symbol}" if count else None


class Context(NamedTuple):
    nodes: tuple[int, ...]
    weights: tuple[float, ...]  # Of each trie. They sum to 1.
    own_word: str | None
    own_weight: float  # Of the user's list, against all the tries together.


class LanguageModel:
    def __init__(self, content: bytes) -> None:
        start = 12 + struct.unpack_from("<I", content, 8)[0]
        self.header: dict[str, Any] = json.loads(content[12:start])
        self.numbers = {symbol: number for number, symbol in enumerate(self.header["symbols"])}
        self.tries: dict[str, Trie] = {}
        for name, count in self.header["nodes"].items():
            self.tries[name], start = Trie(content[start : start + 4 * count]), start + 4 * count


class Language:
    """The model, set to one language or to any, with a user's own words."""

    def __init__(self, model: LanguageModel, language: str, words: WordList | None, own_share: float) -> None:
        priors = model.header["priors"].get(language, {})
        self._numbers = model.numbers if priors else {}
        self._tries, self._priors = [model.tries[name] for name in priors], tuple(priors.values())
        self._switching, self._words, self._own_share = model.header["switching"], words, own_share * bool(words)
        nodes = tuple(trie.step(0, model.numbers[" "])[1] for trie in self._tries)
        self.start = Context(nodes, self._priors, "" if words else None, self._own_share)

    def step(self, context: Context, symbol: str, usual: float, least: float) -> tuple[float, Context]:
        """The symbol's probability, and the context after it. A symbol that the model lacks gets `usual`."""
        nodes, weights, own_word, own_weight = context
        share, kind = usual, symbol.translate(DIGIT_KINDS)
        if symbol == UNREADABLE:  # Any word may be crossed out, and any may follow it.
            nodes = (0,) * len(nodes)
        elif (number := self._numbers.get(kind)) is not None:
            parts, following = [], []
            for trie, node, weight in zip(self._tries, nodes, weights, strict=False):
                each, node = trie.step(node, number)
                parts.append(weight * (each + least))
                following.append(node)
            nodes, share, switching = tuple(following), sum(parts), self._switching * (symbol == " ")
            kept = (1 - switching) / share
            weights = tuple([part * kept + switching * prior for part, prior in zip(parts, self._priors, strict=True)])
            share /= 10 if kind in "0०" else 1
        if self._words:
            own, own_word = self._words.step(own_word, symbol, symbol in ",.।॥?!:;)")
            share = (1 - own_weight) * share + own_weight * own
            own_weight = self._own_share if own_word == "" else own_weight * own / share
        return share, Context(nodes, weights, own_word, own_weight)
