"""Stage 7: cut a line's readings into words and syllables, each with its box, its confidence and its alternatives."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from devnet.base.script.spelling import SYLLABLE, UNREADABLE, clean_text, may_follow
from devnet.reading.stages.recognition import BLOCK, Recognised
from devnet.reading.stages.search import Reading, Symbol
from devnet.reading.stages.settings import LineSettings


class Span(NamedTuple):
    """A word, or one of its syllables. Its places are in the crop."""

    text: str
    confidence: float
    edges: tuple[float, float, float, float]  # Left, top, right and bottom.
    baseline: float
    syllables: tuple["Span", ...] = ()
    alternatives: tuple[tuple[str, float], ...] = ()
    evidence: tuple[float, ...] = ()  # What the confidence is calibrated on.


def _text(symbols: Sequence[Symbol]) -> str:
    return "".join(each.text for each in symbols)


def words_of(
    stretches: list[list[Reading]], seen: Recognised, labels: Sequence[str], settings: LineSettings
) -> Iterator[Span]:
    found = [
        (list(group), readings)
        for readings in stretches
        for is_space, group in groupby(readings[0].symbols, lambda each: each.text == " ")
        if not is_space
    ]
    is_ink, size, step = seen.strip > settings.ink_level, seen.size, seen.strip.shape[1] // len(seen.probabilities)
    ink = is_ink[size.middle - size.text_height // 3 : size.middle + size.text_height // 3 + 1].sum(axis=0)
    gaps = [_gap(ink, left[-1].step * step, (right[0].step + 1) * step) for (left, _), (right, _) in pairwise(found)]

    def span(symbols: list[Symbol], start: int, end: int) -> Span:
        peak = min(seen.probabilities[each.step : each.step + 2, labels.index(each.text)].max() for each in symbols)
        return Span(
            clean_text(_text(symbols)),
            float(peak) * (UNREADABLE not in _text(symbols)),
            *_place(is_ink, start, end, seen),
        )

    for (symbols, readings), (first, last) in zip(found, pairwise([0, *gaps, len(ink)]), strict=False):
        reach = size.text_height * (4 if UNREADABLE in _text(symbols) else 1.3)  # Of ink beyond its symbol's step.
        start, end = max(first, int(symbols[0].step * step - reach)), min(last, int(symbols[-1].step * step + reach))
        if (inked := np.flatnonzero(ink[start:end])).size:
            start, end = start + max(0, int(inked[0]) - 2), min(end, start + int(inked[-1]) + 3)
        parts = [symbols[slice(*match.span())] for match in SYLLABLE.finditer(_text(symbols))]
        cuts = [
            min(max((left[-1].step + right[0].step + 1) * step // 2, start), end) for left, right in pairwise(parts)
        ]
        syllables = tuple(
            span(part, *columns) for part, columns in zip(parts, pairwise([start, *cuts, end]), strict=True)
        )
        word = span(symbols, start, end)._replace(syllables=syllables)
        yield _weighed(word, symbols, _rivals(readings, first / step, last / step), settings)


def _rivals(readings: list[Reading], first: float, last: float) -> dict[str, float]:
    """What each reading has between two steps, with its share."""
    shares: dict[str, float] = {}
    for reading in readings:
        text = clean_text(_text([each for each in reading.symbols if first <= each.step + 0.5 < last]))
        shares[text] = shares.get(text, 0) + reading.share
    return shares


def _weighed(word: Span, symbols: list[Symbol], rivals: dict[str, float], settings: LineSettings) -> Span:
    floor = settings.floor
    share = min(max(rivals.pop(word.text, 0), floor), 1 - floor)
    language_score = sum(each.language_score for each in symbols)
    evidence = (1, math.log(share / (1 - share)), word.confidence, min(language_score, 0), math.log(len(symbols)))
    odds = sum(weight * each for weight, each in zip(settings.confidence, evidence, strict=True))
    confidence = (1 + math.tanh(odds / 2)) / 2 * (UNREADABLE not in word.text)
    # The alternatives share the doubt, and none comes out surer than the word itself.
    scale = min(confidence / share, (1 - confidence) / (1 - share))
    ranked = sorted(rivals.items(), key=lambda each: -each[1])
    others = [
        (text, min(each, share) * scale)
        for text, each in ranked
        if text and may_follow("", text[0]) and UNREADABLE not in text
    ]
    return word._replace(confidence=confidence, alternatives=tuple(others), evidence=evidence)


def _gap(ink: np.ndarray, start: int, end: int) -> int:
    """The column between two words that has the least ink around it."""
    start, end = start + 3, max(end - 3, start + 4)
    return start + int(np.convolve(ink[start - 3 : end + 3], [1, 2, 3, 4, 3, 2, 1], "valid").argmin())


def _place(
    is_ink: np.ndarray, start: int, end: int, seen: Recognised
) -> tuple[tuple[float, float, float, float], float]:
    """The edges and the baseline of some of the strip's columns, in the crop."""
    size, end = seen.size, max(end, start + 1)
    has_ink = np.any(is_ink[:, start:end], axis=1).tolist()
    top, bottom = size.middle - size.text_height // 2, size.middle + size.text_height // 2
    # Ink counts only while it joins the word, as the strip may hold parts of the lines above and below.
    while any(has_ink[max(top - 4, 0) : top]):
        top -= 1
    while any(has_ink[bottom : bottom + 4]):
        bottom += 1
    left, right, scale = start * seen.spacing, end * seen.spacing, seen.text_height / size.text_height
    middles = seen.middles[min(int(left / BLOCK), len(seen.middles) - 1) : int(right / BLOCK) + 1].tolist()
    upper, lower = min(middles) + (top - size.middle) * scale, max(middles) + (bottom - size.middle) * scale
    return (seen.left + left, upper, seen.left + right, lower), middles[len(middles) // 2] + seen.text_height / 2
