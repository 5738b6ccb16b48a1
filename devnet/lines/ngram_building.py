"""Build `export/ngrams.npz` from word lists: `python -m devnet.lines.ngram_building TOKENIZER_JSON`.

`export/ngrams.md` says what must be installed, and where the tokenizer comes from.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from importlib import import_module
from pathlib import Path

import numpy as np

from devnet.base.files import replacing
from devnet.lines.ngram import ALL_LANGUAGES, BOUNDARY, COST_STEP, FORMAT, ngram_file
from devnet.script import spelling
from devnet.script.spelling import clean_text, is_well_formed

_SYMBOLS = (
    f"{BOUNDARY}{spelling.CONSONANTS}{spelling.VOWELS}{spelling.VOWEL_SIGNS}{spelling.FINAL_SIGNS}"
    f"{spelling.NUKTA}{spelling.VIRAMA}ऽ"
)
_ORDER = 6
_TESSERACT_NAMES = {"hi": "hin", "mr": "mar", "ne": "nep", "sa": "san"}
_SHARES = {"hi": 0.38, "mr": 0.29, "ne": 0.29, "sa": 0.04}  # Of the model that serves all languages.
_NODES = {ALL_LANGUAGES: 230_000, "hi": 60_000, "mr": 130_000, "ne": 100_000}
_COMMON_SHARE = 0.5  # Of a language's weight, what goes to the words whose frequency is known.
_DISCOUNT = 0.85
Weights = dict[str, float]


def _words(texts: list[str]) -> set[str]:
    words = {word for text in texts for word in re.split(r"[\s,.()-]", clean_text(text))}
    return {word for word in words if word and set(word) <= set(_SYMBOLS) and is_well_formed(word)}


def _tesseract_words(name: str) -> set[str]:
    listing = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, check=True).stdout
    data = Path(listing.split('"')[1]) / f"{name}.traineddata"
    with tempfile.TemporaryDirectory() as folder:
        for command in (
            ["combine_tessdata", "-u", str(data), "x."],
            ["dawg2wordlist", "x.lstm-unicharset", "x.lstm-word-dawg", "words"],
        ):
            subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return _words((Path(folder) / "words").read_text(encoding="utf-8").split())


def _names(language: str) -> set[str]:
    """People from Faker, and places, languages and months from Babel."""
    locale = import_module("babel").Locale(language)
    texts = [*locale.territories.values(), *locale.languages.values(), *locale.months["format"]["wide"].values()]
    if faker_locale := {"hi": "hi_IN", "mr": "mr_IN", "ne": "ne_NP"}.get(language):
        people = import_module(f"faker.providers.person.{faker_locale}").Provider
        texts += [*people.first_names, *people.last_names]
    return _words(texts)


def _frequencies(tokenizer: Path) -> Weights:
    """A unigram tokenizer's pieces that start a word carry their log probability."""
    pieces = json.loads(tokenizer.read_text(encoding="utf-8"))["model"]["vocab"]
    return {clean_text(piece[1:]): math.exp(score) for piece, score in pieces if piece.startswith("▁")}


def _weighted(words: set[str], frequencies: Weights) -> Weights:
    common = {word: frequencies[word] ** 0.75 for word in words if word in frequencies}
    scale = _COMMON_SHARE / (1 - _COMMON_SHARE) * len(words) / sum(common.values())
    return {word: 1 + scale * common.get(word, 0) for word in sorted(words)}


def _probabilities(words: Weights) -> tuple[Weights, Weights]:
    """Each n-gram's weight, and its probability by interpolated absolute discounting."""
    weights: Weights = defaultdict(float)
    kinds: Counter[str] = Counter()
    for word, weight in words.items():
        text = f"{BOUNDARY}{word}{BOUNDARY}"
        for end in range(2, len(text) + 1):
            for start in range(max(0, end - _ORDER), end):
                weights[text[start:end]] += weight
                kinds[text[start:end]] += 1
    for symbol in _SYMBOLS:
        weights[symbol] += 0.1
        kinds[symbol] += 1
    # An n-gram gives up the share of its weight that about one of its words stands for.
    given_up = {gram: _DISCOUNT * min(weight / kinds[gram], 3) for gram, weight in weights.items()}
    totals: Weights = defaultdict(float)
    spare: Weights = defaultdict(float)
    for gram, weight in weights.items():
        totals[gram[:-1]] += weight
        spare[gram[:-1]] += given_up[gram]
    probabilities = {"": 1 / len(_SYMBOLS)}
    for gram in sorted(weights, key=len):
        own = weights[gram] - given_up[gram]
        probabilities[gram] = (own + spare[gram[:-1]] * probabilities[gram[1:]]) / totals[gram[:-1]]
    return weights, probabilities


def build_trie(words: Weights, most_nodes: int) -> np.ndarray:
    """Rows of symbol, child count, cost and back-off cost, for the n-grams that tell the most."""
    weights, probability = _probabilities(words)
    gain = {gram: weights[gram] * abs(math.log(probability[gram] / probability[gram[1:]])) for gram in weights}
    kept = {"", *_SYMBOLS}
    for gram in sorted(gain, key=gain.__getitem__, reverse=True):
        if len(kept) >= most_nodes:
            break
        kept.update(gram[start:end] for start in range(len(gram)) for end in range(start + 1, len(gram) + 1))
    nodes = sorted(kept, key=lambda gram: (len(gram), gram))
    children = defaultdict(list)
    for gram in nodes[1:]:
        children[gram[:-1]].append(gram)

    def cost(share: float) -> int:
        return int(np.clip(round(-math.log(share) / COST_STEP), 0, 255))

    def backoff(context: str) -> float:
        left = 1 - sum(probability[gram] for gram in children[context])
        left_below = 1 - sum(probability[gram[1:]] for gram in children[context])
        return max(left, 1e-6) / max(left_below, 1e-6)

    rows = [
        (_SYMBOLS.index(gram[-1:]), len(children[gram]), cost(probability[gram]), cost(backoff(gram))) for gram in nodes
    ]
    return np.array(rows, np.uint8).T.copy()


def main(tokenizer: Path) -> None:
    frequencies = _frequencies(tokenizer)
    lists = {code: _tesseract_words(name) | _names(code) for code, name in _TESSERACT_NAMES.items()}
    lists["sa"] = set(sorted(lists["sa"])[::30])  # It is far longer than the rest together.
    words = {code: _weighted(each, frequencies) for code, each in lists.items()}
    mixed: Weights = defaultdict(float)
    for code, share in _SHARES.items():
        scale = share * sum(words["mr"].values()) / sum(words[code].values())
        for word, weight in words[code].items():
            mixed[word] += scale * weight
    words[ALL_LANGUAGES] = mixed
    tries = {code: build_trie(words[code], size) for code, size in _NODES.items()}
    with replacing(ngram_file()) as draft:
        np.savez_compressed(draft, format=FORMAT, symbols=_SYMBOLS, allow_pickle=False, **tries)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
