"""Build `export/language.bin`: `python -m devnet.training.language.building`.

`export/language.md` says what it needs.
"""

import re
import string
import zlib
from collections.abc import Iterable, Iterator

import numpy as np

from devnet.base.console import progress
from devnet.base.files import write_bytes
from devnet.base.script.spelling import CONSONANTS, DEVANAGARI_LETTERS, SYMBOLS, VOWELS, is_well_formed
from devnet.data.collections import running_text
from devnet.data.synthetic import numbers
from devnet.reading.language_files import language_file, packed
from devnet.reading.stages.language import ANY_LANGUAGE, DIGIT_KINDS, bits_of
from devnet.training.language import word_lists
from devnet.training.language.tries import build_trie

ALPHABET = "".join(dict.fromkeys(SYMBOLS.translate(DIGIT_KINDS)))
_LONGEST = 9
_BITS_A_WORD = 8
_NODES = {"hi": 248_000, "mr": 190_000, "ne": 135_000, "sa": 95_000, "en": 72_000}
_SHARES = {"hi": 0.38, "mr": 0.24, "ne": 0.2, "sa": 0.08, "en": 0.1}  # Of the languages, when none is chosen.
_OTHERS = {"numbers": 0.07, "letters": 0.06, "names": 0.17}
_SWITCHING = 0.1  # How likely a word is to come from another trie than the word before.
_LISTS = ("places", "google-words")


def _runs_of_words(lines: Iterable[str], language: str) -> Iterator[str]:
    """Each line follows the last, as in a paragraph. A word that does not belong to the language becomes a break."""
    foreign = re.compile("[ऀ-ॣ॰-ॿ०-९]" if language == "en" else "[A-Za-z]")
    known: dict[str, str] = {}
    for line in lines:
        for word in running_text.cleaned(line, language).translate(DIGIT_KINDS).split():
            if word not in known:
                is_usable = set(word) <= set(ALPHABET) and is_well_formed(word) and not foreign.search(word)
                known[word] = f"{word} " if is_usable else "\n "
            yield known[word]


def _punctuated(line: str) -> str:
    """Premchand's text was cut at its punctuation, which was then lost."""
    return line.strip() + (
        "।" if line.strip().endswith(("है", "हैं", "था", "थे", "थी")) or zlib.crc32(line.encode()) % 2 else ","
    )


def text_of(language: str) -> str:
    files = running_text.documents()[language]
    listed = {line for name in _LISTS for line in files.get(name, [])}
    if language != "en":
        found = sorted(word_lists.tesseract_words(word_lists.TESSERACT_NAMES[language]))
        listed |= {*found[:: 30 if language == "sa" else 1], *word_lists.names(language)}  # Sanskrit's is very long.
    lines = [
        _punctuated(line) if name == "premchand" else line
        for name, own_files in files.items()
        if name not in _LISTS
        for line in dict.fromkeys(own_files)
    ]
    if language == "en":  # Forms and notices have words with capitals.
        lines += [change(line) for change, every in ((str.upper, 12), (str.title, 6)) for line in lines[::every]]
    return "".join([*_runs_of_words(lines, language), "\n ", "\n ".join(_runs_of_words(sorted(listed), language))])


def _numbers(random: np.random.Generator) -> str:
    def entry() -> str:
        is_row = random.random() < 0.25
        return numbers.in_either_script(numbers.row(random), random) if is_row else numbers.number(random)

    return " ".join(entry() for _ in range(30_000)).translate(DIGIT_KINDS)


def _plain_letters(random: np.random.Generator) -> str:
    """Strings such as a child's alphabet, initials or a code, which no dictionary holds."""
    alphabets = [[*CONSONANTS, *VOWELS[:7], *VOWELS[9:13], "क्ष", "त्र", "ज्ञ"]] * 5 + [list(string.ascii_uppercase)]
    return " ".join("".join(random.choice(alphabets[n % 6], random.geometric(0.3))) for n in range(60_000))


def _names(texts: Iterable[str]) -> str:
    """Each word once. A model of their shortest n-grams knows how words are spelt, and favours none of them."""
    words = sorted({word for text in texts for word in text.split()})
    latin = [word.lower() for word in words if word.isascii() and word.isalpha()]
    devanagari = [word for word in words if len(word) < 10 and set(word) <= set(DEVANAGARI_LETTERS)]
    return " ".join([*devanagari, *latin, *(word.title() for word in latin * 2)])


def known_words_in(texts: Iterable[str]) -> bytes:
    """A Bloom filter of the runs of Devanagari letters. About one in forty other words passes it."""
    words = {word for text in texts for word in re.findall(f"[{DEVANAGARI_LETTERS}]+", text)}
    bits = np.zeros(_BITS_A_WORD * len(words), bool)
    bits[[bit for word in words for bit in bits_of(word, len(bits))]] = True
    return np.packbits(bits, bitorder="little").tobytes()


def _priors() -> dict[str, dict[str, float]]:
    """English words stand among those of any language."""
    shares = {ANY_LANGUAGE: _SHARES} | {name: {name: 0.96, "en": 0.04} for name in _NODES} | {"en": {"en": 1.0}}
    rest = 1 - sum(_OTHERS.values())
    return {
        language: {name: round(rest * share, 4) for name, share in own.items()} | _OTHERS
        for language, own in shares.items()
    }


def main() -> None:
    random = np.random.default_rng(0)
    texts = {name: text_of(name) for name in progress(_NODES, "languages")}
    tries = {name: build_trie(text, ALPHABET, _LONGEST, _NODES[name]) for name, text in texts.items()}
    tries["names"] = build_trie(_names(texts.values()), ALPHABET, 2, 6000)
    tries["numbers"] = build_trie(_numbers(random), ALPHABET, _LONGEST, 3000)
    tries["letters"] = build_trie(_plain_letters(random), ALPHABET, 2, 500)
    write_bytes(language_file(), packed(ALPHABET, tries, _priors(), _SWITCHING, known_words_in(texts.values())))


if __name__ == "__main__":
    main()
