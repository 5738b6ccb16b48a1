"""Stage 6: from probabilities to texts, by a CTC prefix beam search with the language model, under a constraint."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.constraints import Constraint
from devnet.reading.stages.language import Context, Language
from devnet.reading.stages.settings import LineSettings

BLANK = 0  # The label.
_CARRIED = 4  # How many readings of a word the next word helps to choose among,
_LEAST_CARRIED = 0.02  # if they have this share against the best.
_OPENING = 4
_REMEMBERED = 2048


class Symbol(NamedTuple):
    text: str
    step: int
    language_score: float  # The language model's log probability, with the bonus.


class Reading(NamedTuple):
    """One way to read a stretch of a line."""

    symbols: tuple[Symbol, ...]
    share: float  # Of the probability of all the stretch's readings.
    context: Context
    state: Hashable  # The constraint's.

    @property
    def text(self) -> str:
        return text_of(self.symbols)


class Stretch(NamedTuple):
    """The steps between two sure spaces."""

    steps: range
    readings: list[Reading]  # Best first.
    before: Reading  # What the search went on from.


class _Choice(NamedTuple):
    label: int
    probability: float


@dataclass(eq=False, slots=True)
class _Prefix:
    """The start of a text."""

    symbols: tuple[Symbol, ...]
    label: int  # Of the last symbol.
    context: Context
    state: Hashable
    language_factor: float
    longer: dict[int, "_Prefix | None"] = field(default_factory=dict)  # By the next label. None if it cannot follow.


@dataclass(slots=True)
class _Paths:
    """The probability of all the ways in which the steps so far spell one prefix, by how they end."""

    in_blank: float = 0.0
    in_symbol: float = 0.0


_Beam = dict[_Prefix, _Paths]  # Best first.


def text_of(symbols: Iterable[Symbol]) -> str:
    return "".join([symbol.text for symbol in symbols])


class Search:
    def __init__(
        self, labels: Sequence[str], language: Language, constraint: Constraint, settings: LineSettings
    ) -> None:
        self.labels = labels
        self.language = language
        self.start = Reading((), 1.0, language.start, constraint.start)
        self._constraint = constraint
        self._settings = settings
        self._is_allowed = np.array([True, *map(constraint.allows, labels[1:])])
        self._is_letter_or_digit = np.array([False, *(label.isalnum() for label in labels[1:])])
        self._scored = lru_cache(_REMEMBERED)(self._score)  # The views of a word spell much the same.

    def stretches(self, probabilities: np.ndarray, before: Reading) -> list[Stretch]:
        """Those that hold any text. The probabilities must be `within_the_constraint`."""
        spaces = np.flatnonzero(probabilities[:, self.labels.index(" ")] > self._settings.sure_space).tolist()
        stretches: list[Stretch] = []
        for space, next_space in pairwise([-1, *spaces, len(probabilities)]):
            steps = range(space + 1, next_space)
            readings = self.readings(probabilities, steps, before)
            if not readings or not readings[0].symbols:
                continue
            if stretches:
                earlier, readings = self._chosen_together(stretches[-1].readings, readings)
                stretches[-1] = stretches[-1]._replace(readings=earlier)
            stretches.append(Stretch(steps, readings, before))
            before = readings[0]
        return stretches

    def readings(self, probabilities: np.ndarray, steps: range, before: Reading) -> list[Reading]:
        """Best first."""
        beam = {_Prefix((), BLANK, before.context, before.state, 1.0): _Paths(in_blank=1.0)}
        was_idle = True
        for step, choices in zip(steps, self._choices(probabilities[steps.start : steps.stop]), strict=True):
            if choices or not was_idle:  # A second step of nothing but blank changes no share.
                # A sign with no letter to carry it must be able to vanish, so a blank is never 0.
                blank = max(float(probabilities[step, BLANK]), self._settings.floor**2)
                beam = self._pruned(self._advanced(beam, step, blank, choices))
            was_idle = not choices
        return merged(
            [self._closed(prefix, paths) for prefix, paths in beam.items() if self._constraint.accepts(prefix.state)]
        )

    def _choices(self, probabilities: np.ndarray) -> list[list[_Choice]]:
        """For each step, the labels that are worth trying, likeliest first."""
        steps, labels = np.nonzero(probabilities > self._settings.floor)
        choices: list[list[_Choice]] = [[] for _ in range(len(probabilities))]
        for step, label, probability in zip(
            steps.tolist(), labels.tolist(), probabilities[steps, labels].tolist(), strict=True
        ):
            if label != BLANK:
                choices[step].append(_Choice(label, probability))
        return [sorted(of_step, key=lambda choice: -choice.probability)[: self._settings.beam] for of_step in choices]

    def _advanced(self, beam: _Beam, step: int, blank: float, choices: list[_Choice]) -> _Beam:
        """Each prefix stays as it is, by a blank or by its last symbol again, or grows by one of the choices."""
        following = {prefix: _Paths((paths.in_blank + paths.in_symbol) * blank) for prefix, paths in beam.items()}
        least = self._settings.floor * max(blank, choices[0].probability if choices else 0)
        for prefix, paths in beam.items():
            total = paths.in_blank + paths.in_symbol
            for label, probability in choices:
                if total * probability * prefix.language_factor < least:
                    break
                is_repeat = label == prefix.label
                if is_repeat:
                    following[prefix].in_symbol += paths.in_symbol * probability
                longer = self._longer(prefix, label, step)
                if longer is None:
                    continue
                gain = (paths.in_blank if is_repeat else total) * probability
                grown = following.setdefault(longer, _Paths())
                if gain > grown.in_blank + (beam[longer].in_symbol if longer in beam else 0):
                    # The symbol lies where most of its probability does, not where it was first thought of.
                    last = longer.symbols[-1]
                    longer.symbols = (*prefix.symbols, Symbol(last.text, step, last.language_score))
                grown.in_symbol += gain
        return following

    def _pruned(self, beam: _Beam) -> _Beam:
        """The best few, scaled so that the very best scores 1."""
        scores = {prefix: (paths.in_blank + paths.in_symbol) * prefix.language_factor for prefix, paths in beam.items()}
        ranked = sorted(scores, key=scores.__getitem__, reverse=True)[: self._settings.beam]
        best = scores[ranked[0]]
        kept = [prefix for prefix in ranked if scores[prefix] >= self._settings.floor * best]
        return {prefix: _Paths(beam[prefix].in_blank / best, beam[prefix].in_symbol / best) for prefix in kept}

    def _longer(self, prefix: _Prefix, label: int, step: int) -> _Prefix | None:
        if label not in prefix.longer:
            prefix.longer[label] = self._extended(prefix, label, step)
        return prefix.longer[label]

    def _extended(self, prefix: _Prefix, label: int, step: int) -> _Prefix | None:
        text = self.labels[label]
        state = self._constraint.step(prefix.state, text)
        if state is None:
            return None
        score, context = self._scored(prefix.context, text)
        symbols = (*prefix.symbols, Symbol(text, step, score))
        return _Prefix(symbols, label, context, state, prefix.language_factor * self.factor(score))

    def _closed(self, prefix: _Prefix, paths: _Paths) -> Reading:
        """With the space after it, which is no symbol of the reading."""
        symbols = prefix.symbols
        context = prefix.context
        share = (paths.in_blank + paths.in_symbol) * prefix.language_factor
        if symbols and symbols[-1].text == " ":
            symbols = symbols[:-1]
        elif symbols:
            score, context = self._scored(context, " ")
            share *= self.factor(score)
        return Reading(symbols, share, context, self._constraint.step(prefix.state, " ") or prefix.state)

    def _score(self, context: Context, symbol: str) -> tuple[float, Context]:
        share, context = self.language.step(context, symbol)
        return math.log(share) + self._settings.symbol_bonus, context

    def factor(self, language_score: float) -> float:
        return math.exp(self._settings.language_weight * language_score)

    def score_of(self, context: Context, text: str) -> tuple[float, Context]:
        """The text's language score, and the context after it."""
        total = 0.0
        for symbol in text:
            score, context = self._scored(context, symbol)
            total += score
        return total, context

    def _chosen_together(self, earlier: list[Reading], later: list[Reading]) -> tuple[list[Reading], list[Reading]]:
        """The search went on from the best earlier reading. Here the next best are tried with what follows too."""
        firsts = _worth_carrying(earlier)
        if len(firsts) == 1:
            return earlier, later
        seconds = _worth_carrying(later)
        scores = np.array(
            [[self.score_of(first.context, opening_of(second.text))[0] for second in seconds] for first in firsts]
        )
        joint = np.outer([first.share for first in firsts], [second.share for second in seconds])
        joint *= np.exp(self._settings.language_weight * (scores - scores[0]))
        return _reweighed(earlier, joint.sum(axis=1).tolist()), _reweighed(later, joint.sum(axis=0).tolist())

    def within_the_constraint(self, probabilities: np.ndarray) -> np.ndarray:
        """Where a letter or digit that is not allowed was seen, the allowed ones share its probability."""
        probabilities = probabilities.astype(float)
        if self._is_allowed.all():
            return probabilities
        kept = probabilities * self._is_allowed
        heirs = (probabilities + 1e-12) * (self._is_allowed & self._is_letter_or_digit)
        spare = probabilities @ (~self._is_allowed & self._is_letter_or_digit)
        kept += heirs * (spare / np.maximum(heirs.sum(axis=1), 1e-12))[:, None]
        kept[:, BLANK] += probabilities @ (~self._is_allowed & ~self._is_letter_or_digit)
        return kept


def _worth_carrying(readings: list[Reading]) -> list[Reading]:
    return [reading for reading in readings[:_CARRIED] if reading.share >= _LEAST_CARRIED * readings[0].share]


def opening_of(text: str) -> str:
    """As much of a text as the word before it bears on."""
    return f"{text} "[:_OPENING] if text else ""


def merged(readings: list[Reading]) -> list[Reading]:
    """One for each text, best first, with shares that sum to 1."""
    firsts: dict[str, Reading] = {}
    shares: dict[str, float] = defaultdict(float)
    for reading in readings:
        text = reading.text
        firsts.setdefault(text, reading)
        shares[text] += reading.share
    total = sum(shares.values())
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    return [firsts[text]._replace(share=shares[text] / total) for text in ranked]


def _reweighed(readings: list[Reading], weights: list[float]) -> list[Reading]:
    """The first few share what they had by these weights."""
    scale = sum(reading.share for reading in readings[: len(weights)]) / sum(weights)
    changed = [reading._replace(share=weight * scale) for reading, weight in zip(readings, weights, strict=False)]
    return merged([*changed, *readings[len(weights) :]])
