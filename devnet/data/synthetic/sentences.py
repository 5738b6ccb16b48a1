"""Words for the generator to write: made up by the language model, or taken from running text."""

import string
from collections import defaultdict
from functools import cached_property

import numpy as np

from devnet.base.script.spelling import DEVANAGARI_LETTERS, PUNCTUATION, SYLLABLE, SYMBOLS, is_well_formed
from devnet.data.collections import running_text
from devnet.reading.language_files import packaged_language_model

_LONGEST_WORD = 26
_WRITABLE = set(SYMBOLS)
_WORDS_FOR_A_CONJUNCT = 30


def _is_writable(word: str) -> bool:
    return 0 < len(word) <= _LONGEST_WORD and set(word) <= _WRITABLE and is_well_formed(word) and "़़" not in word


class MadeUpText:
    def words(self, language: str, count: int, random: np.random.Generator) -> list[str]:
        """Neighbouring words of one sentence."""
        model = packaged_language_model()
        trie = model.tries[language]
        symbols = model.header["symbols"]
        words = list[str]()
        word = ""
        node = trie.step(0, model.numbers[" "])[1]
        while len(words) < count:
            symbol = trie.draw(node, random.random)
            word = word + symbols[symbol]
            node = trie.step(node, symbol)[1]
            if word.endswith(" "):
                words = words + [word[:-1]] * (_is_writable(word[:-1]) and not {"0", "०"} & set(word))
                word = ""
        return words

    def rare_word(self, language: str, random: np.random.Generator) -> str:
        return max(self.words(language, 2, random), key=len).strip(PUNCTUATION) or self.rare_word(language, random)


class RunningText(MadeUpText):
    def __init__(self) -> None:
        self._files = {language: list(files.values()) for language, files in running_text.documents().items()}

    def words(self, language: str, count: int, random: np.random.Generator) -> list[str]:
        files = self._files[language]
        weights = np.cumsum(np.sqrt([len(lines) for lines in files]))  # So that no one author or topic prevails.
        while True:
            lines = files[int(np.searchsorted(weights, random.random() * weights[-1]))]
            words = running_text.cleaned(lines[random.integers(len(lines))], language).split()
            start = int(np.clip(random.integers(-1, len(words) + 1) - count // 2, 0, max(0, len(words) - count)))
            if words and all(map(_is_writable, words := words[start : start + count])):
                return words

    def rare_word(self, language: str, random: np.random.Generator) -> str:
        """Any word of the language is as likely as any other. Or else it is any conjunct that is."""
        if language == "en" or random.random() < 0.65:
            words = self._vocabularies[language]
            while not _is_writable(word := running_text.cleaned(words[random.integers(len(words))], language)):
                pass
            return word
        holders = self._words_by_conjunct[random.integers(len(self._words_by_conjunct))]
        return holders[random.integers(len(holders))]

    @cached_property
    def _vocabularies(self) -> dict[str, list[str]]:
        found = {}
        for language, files in self._files.items():
            letters = set(string.ascii_letters if language == "en" else DEVANAGARI_LETTERS)
            words = {word for lines in files for line in lines for word in line.split()}
            found[language] = sorted(word for word in words if set(word) <= letters)
        return found

    @cached_property
    def _words_by_conjunct(self) -> list[list[str]]:
        holders: dict[str, list[str]] = defaultdict(list)
        for language in sorted(set(self._files) - {"en"}):
            for word in self._vocabularies[language]:
                if len(word) < 13:
                    for syllable in SYLLABLE.finditer(word):
                        holders[syllable["core"] or ""].append(word)
        # A conjunct that is in only a few words is mostly a typing slip.
        common = [words[:: len(words) // _WORDS_FOR_A_CONJUNCT + 1] for words in holders.values() if len(words) >= 6]
        cleaned = ([running_text.cleaned(word, "mr") for word in words] for words in common)
        return [writable for words in cleaned if (writable := list(filter(_is_writable, words)))]
