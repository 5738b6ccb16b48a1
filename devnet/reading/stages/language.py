"""The language model: a mixture of character n-gram models, one for each language, one for numbers, and one for
strings of plain letters. Each counts by how well it has predicted the text so far. `export/language.md` has the layout.
"""

import json
import math
import struct
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from devnet.base.script.spelling import UNREADABLE, is_devanagari_letter
from devnet.reading.stages.settings import LineSettings

MAGIC = b"DNLM"
FORMAT = 3
COST_STEP = 1 / 12  # A stored byte is a negative log probability, in steps of this size.
ANY_LANGUAGE = "all"
NO_LANGUAGE = "none"
LANGUAGES = ("hi", "mr", "ne", "sa", "en")
# It knows only that a digit stands here, and never which: it must not turn one number into another.
DIGIT_KINDS = str.maketrans("123456789१२३४५६७८९", "000000000०००००००००")
HASHES = 4  # The bits that each known word sets.

_SHARES = [math.exp(-cost * COST_STEP) for cost in range(256)]
_ROOT = 0
_HEADER_START = 12
_ENDS_OF_A_WORD = ",.।॥?!:;)"
_MOST_OWN_WEIGHT = 0.9999  # However long a listed word is, the text may still leave it.
_STOPS = ".।"
_MARKED_END_SHARE = 0.1  # How often one of the user's words ends in a given mark, against a space.


class Trie:
    """A back-off model in breadth-first order. A state is a node: the longest known ending of the text so far."""

    def __init__(self, content: bytes | memoryview) -> None:
        count = len(content) // 4
        self._symbols = bytes(content[:count])
        self._costs = content[2 * count : 3 * count]
        self._backoffs = content[3 * count :]
        children = np.ones(count + 1, np.int32)
        children[1:] = np.frombuffer(content[count : 2 * count], np.uint8)
        self._first_child = np.cumsum(children, out=children).data
        # For each node that has been met, its longest ending that is a node too. 0 stands for one not yet met.
        self._shorter_plus_one = np.zeros(count, np.int32).data

    def step(self, node: int, symbol: int) -> tuple[float, int]:
        """The symbol's probability, and the state after it."""
        share = 1.0
        first_child = self._first_child
        child = self._symbols.find(symbol, first_child[node], first_child[node + 1])
        while child < 0:
            if node == _ROOT:
                return 0.0, _ROOT
            share *= _SHARES[self._backoffs[node]]
            node = self._shorter_plus_one[node] - 1
            child = self._symbols.find(symbol, first_child[node], first_child[node + 1])
        if not self._shorter_plus_one[child]:
            shorter = _ROOT if node == _ROOT else self.step(self._shorter_plus_one[node] - 1, symbol)[1]
            self._shorter_plus_one[child] = shorter + 1
        return share * _SHARES[self._costs[child]], child

    def draw(self, node: int, uniform: Callable[[], float]) -> int:
        """A random symbol to follow. Only the generator needs this."""
        while True:
            remaining = uniform()
            for child in range(self._first_child[node], self._first_child[node + 1]):
                remaining -= _SHARES[self._costs[child]]
                if remaining < 0:
                    return self._symbols[child]
            node = max(self._shorter_plus_one[node] - 1, _ROOT)


def bits_of(word: str, bit_count: int) -> list[int]:
    """A word's places in the filter of known words, from its FNV-1a hash."""
    hashed = 0x811C9DC5
    for symbol in word:
        hashed = (hashed ^ ord(symbol)) * 0x01000193 & 0xFFFFFFFF
    stride = (hashed >> 11) + 1
    return [(hashed + number * stride) % bit_count for number in range(HASHES)]


class WordList:
    """A user's own words, all equally likely. A state is the word so far, or None once it has left the list."""

    def __init__(self, entries: Iterable[str]) -> None:
        self.words = sorted({f"{word} " for entry in entries for word in entry.split()})

    def _count(self, start: str) -> int:
        return bisect_left(self.words, start + "\U0010ffff") - bisect_left(self.words, start)

    def step(self, start: str | None, symbol: str) -> tuple[float, str | None]:
        """The symbol's probability, and the state after it."""
        count = 0 if start is None else self._count(start + symbol)
        if start is not None and count:
            return count / self._count(start), "" if symbol == " " else start + symbol
        if start and symbol in _ENDS_OF_A_WORD:
            return _MARKED_END_SHARE * self._count(f"{start} ") / self._count(start), ""
        return 0.0, "" if symbol == " " else None


class LanguageModel:
    def __init__(self, content: bytes) -> None:
        (header_length,) = struct.unpack_from("<I", content, 8)
        start = _HEADER_START + header_length
        self.header: dict[str, Any] = json.loads(content[_HEADER_START:start])
        self.numbers = {symbol: number for number, symbol in enumerate(self.header["symbols"])}
        self.tries: dict[str, Trie] = {}
        for name, count in self.header["nodes"].items():
            self.tries[name] = Trie(memoryview(content)[start : start + 4 * count])
            start += 4 * count
        self._known_words = content[start:]  # A Bloom filter.

    def knows(self, word: str) -> bool:
        """A model without a list knows every word."""
        known = self._known_words
        return not known or all(known[bit >> 3] >> (bit & 7) & 1 for bit in bits_of(word, 8 * len(known)))


Voice = tuple[Trie, int, float]  # A trie, its node and its weight. There are so many that a named tuple would be slow.


@dataclass(eq=False, slots=True)
class Context:
    voices: Sequence[Voice]  # Their weights sum to 1.
    word: str  # The Devanagari letters since the last symbol of another kind.
    is_in_a_number: bool
    own_word: str | None
    own_weight: float  # Of the user's list, against all the tries together.


class Language:
    """The model, set to one language or to any, with a user's own words."""

    def __init__(self, model: LanguageModel, language: str, words: WordList | None, settings: LineSettings) -> None:
        priors = model.header["priors"].get(language, {})
        self._model = model
        self._numbers = model.numbers if priors else {}
        self._words = words
        self._own_share = settings.own_words_share if words else 0.0
        self._unknown_word_share = settings.unknown_word_share if priors else 1.0
        self._usual_share = math.exp(-settings.symbol_bonus)
        self._least_share = math.exp(-settings.most_cost)
        self._least_weight = settings.least_weight
        self._switching = model.header["switching"]
        tries = [model.tries[name] for name in priors]
        nodes = [trie.step(_ROOT, model.numbers[" "])[1] for trie in tries]
        self.start = Context(list(zip(tries, nodes, priors.values(), strict=True)), "", False, "", self._own_share)

    def step(self, context: Context, symbol: str) -> tuple[float, Context]:
        """The symbol's probability, and the context after it."""
        share, voices = self._step_of_the_tries(context.voices, symbol)
        word = context.word + symbol if is_devanagari_letter(symbol) else ""
        if context.word and not word:
            share = self._at_the_end_of_a_word(share, context, symbol)
        is_a_digit = symbol.isdigit()
        if context.is_in_a_number and (is_a_digit or symbol == " "):  # A number may have any length.
            share = max(share, self._usual_share / 10 if is_a_digit else self._usual_share)
        if self._words is None:
            return share, Context(voices, word, is_a_digit, None, 0.0)
        own, own_word = self._words.step(context.own_word, symbol)
        share = (1 - context.own_weight) * share + context.own_weight * own
        own_weight = self._own_share if own_word == "" else min(context.own_weight * own / share, _MOST_OWN_WEIGHT)
        return share, Context(voices, word, is_a_digit, own_word, own_weight)

    def _at_the_end_of_a_word(self, share: float, context: Context, symbol: str) -> float:
        if symbol in _STOPS:  # People leave them out, so the language alone must never put one in.
            share = min(share, self._usual_share * self._step_of_the_tries(context.voices, " ")[0])
        return share if self._model.knows(context.word) else share * self._unknown_word_share

    def _step_of_the_tries(self, voices: Sequence[Voice], symbol: str) -> tuple[float, Sequence[Voice]]:
        if symbol == UNREADABLE:  # Any word may be crossed out, and any may follow it.
            return self._usual_share, [(trie, _ROOT, weight) for trie, _, weight in voices]
        kind = symbol.translate(DIGIT_KINDS) if symbol.isdigit() else symbol
        number = self._numbers.get(kind)
        if number is None:
            return self._usual_share, voices
        share = 0.0
        stepped = []
        for trie, node, weight in voices:
            own_share, following = trie.step(node, number)
            part = weight * (own_share + self._least_share)
            stepped.append((trie, following, part))
            share += part
        least = self._least_weight * share
        voices = [(trie, node, part / share) for trie, node, part in stepped if part > least]
        return share / 10 if kind in "0०" else share, self._with_all_back(voices) if symbol == " " else voices

    def _with_all_back(self, voices: Sequence[Voice]) -> list[Voice]:
        """After a space, the text may go on in another language."""
        known = {trie: (node, weight) for trie, node, weight in voices}
        every = []
        for trie, first_node, prior in self.start.voices:
            node, weight = known.get(trie, (first_node, 0.0))
            every.append((trie, node, weight + self._switching * (prior - weight)))
        return every
