"""How likely a word is to be right, from the network's probability for it and from how usual its spelling is."""

import math

from devnet.lines.beam_search import NO_LANGUAGE
from devnet.lines.ngram import ngram_model
from devnet.lines.word_model import WordModel
from devnet.lines.words import Span

# Logistic regressions, fitted on 1,615 validation words of three collections. A model's own part is its temperature.
_WITH_SPELLING = (1.13, 0.372, 0.176, 0.406)  # A constant; the network's log odds; the spelling's; the length.
_WITHOUT_SPELLING = (0.57, 0.322)
_LEAST = 1e-5


def calibrated(word: Span, language: str) -> Span:
    if not word.confidence:
        return word
    share = min(max(word.confidence, _LEAST), 1 - _LEAST)
    evidence = [1.0, math.log(share / (1 - share))]
    weights: tuple[float, ...] = _WITHOUT_SPELLING
    if language != NO_LANGUAGE and any(symbol.isalpha() for symbol in word.text):
        evidence += [WordModel(ngram_model(language)).log_probability(word.text), len(word.text)]
        weights = _WITH_SPELLING
    odds = sum(weight * each for weight, each in zip(weights, evidence, strict=True))
    return word._replace(confidence=(1 + math.tanh(odds / 2)) / 2)
