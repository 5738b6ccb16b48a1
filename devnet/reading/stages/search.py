"""Stage 6: from probabilities to texts, by a CTC prefix beam search with the language model, under a constraint."""

import math
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.reading.stages.constraints import Constraint
from devnet.reading.stages.language import Context, Language
from devnet.reading.stages.settings import LineSettings

_CARRIED = 4  # How many readings of a word the next word helps to choose among.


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


class _Prefix:
    __slots__ = ("children", "context", "factor", "in_blank", "in_symbol", "label", "state", "symbols")

    def __init__(self, symbols: tuple[Symbol, ...], label: int, context: Context, state: Hashable, factor: float):
        self.symbols, self.label, self.context, self.state, self.factor = symbols, label, context, state, factor
        self.in_blank = self.in_symbol = 0.0  # The probability that its steps end in a blank, and in its last symbol.
        self.children: dict[int, _Prefix | None] = {}


class Search:
    def __init__(
        self, labels: Sequence[str], language: Language, constraint: Constraint, settings: LineSettings
    ) -> None:
        self._labels, self.language, self._constraint, self._settings = labels, language, constraint, settings
        self._usual, self._least = math.exp(-settings.symbol_bonus), math.exp(-settings.most_cost)
        self._is_allowed = np.array([True, *map(constraint.allows, labels[1:])])
        self._is_letter_or_digit = np.array([False, *(label.isalnum() for label in labels[1:])])

    def readings(self, probabilities: np.ndarray, context: Context) -> list[list[Reading]]:
        """For each stretch between two sure spaces, its readings, best first."""
        probabilities = self._within_the_constraint(probabilities.astype(float))
        is_space = probabilities[:, self._labels.index(" ")] > self._settings.sure_space
        stretches: list[list[Reading]] = []
        before = [Reading((), 1.0, context, self._constraint.start)]
        for first, last in pairwise([-1, *np.flatnonzero(is_space).tolist(), len(probabilities)]):
            found = self.readings_of(probabilities, range(first + 1, last), before[0].context, before[0].state)
            if found and found[0].symbols:
                stretches[-1:] = self._chosen_together(before, found) if stretches else [found]
                before = stretches[-1]
        return stretches

    def readings_of(self, probabilities: np.ndarray, steps: range, context: Context, state: Hashable) -> list[Reading]:
        floor, root = self._settings.floor, _Prefix((), 0, context, state, 1.0)
        beam, root.in_blank, was_idle = [root], 1.0, True
        likely: list[list[tuple[float, int]]] = [[] for _ in steps]
        rows, labels = np.nonzero(probabilities[steps.start : steps.stop, 1:] > floor)
        for row, label, share in zip(
            rows.tolist(), labels.tolist(), probabilities[rows + steps.start, labels + 1].tolist(), strict=True
        ):
            likely[row].append((-share, label + 1))
        for step, choices in zip(steps, likely, strict=True):
            # A sign with no letter to carry it must be able to vanish, so a blank is never 0.
            if choices or not was_idle:
                blank = max(float(probabilities[step, 0]), floor**2)
                beam = self._advanced(beam, step, blank, sorted(choices)[: self._settings.beam])
            was_idle = not choices
        best: dict[str, Reading] = {}
        for prefix in (each for each in beam if self._constraint.accepts(each.state)):
            symbols = prefix.symbols[:-1] if prefix.symbols and prefix.symbols[-1].text == " " else prefix.symbols
            score, after = (
                self._step(prefix.context, " ") if symbols and symbols is prefix.symbols else (0, prefix.context)
            )
            share = (prefix.in_blank + prefix.in_symbol) * prefix.factor * self._factor(score)
            text, state = (
                "".join(each.text for each in symbols),
                self._constraint.step(prefix.state, " ") or prefix.state,
            )
            earlier = best.get(text, Reading(symbols, 0.0, after, state))
            best[text] = earlier._replace(share=earlier.share + share)
        return _normalised(list(best.values()))

    def _advanced(
        self, beam: list[_Prefix], step: int, blank: float, choices: list[tuple[float, int]]
    ) -> list[_Prefix]:
        """The beam one step later. Its first prefix is the best, and scores 1."""
        following = {prefix: [(prefix.in_blank + prefix.in_symbol) * blank, 0.0] for prefix in beam}
        least = self._settings.floor * max(blank, -choices[0][0] if choices else 0)
        for prefix in beam:
            total = prefix.in_blank + prefix.in_symbol
            for negated, label in choices:
                if total * -negated * prefix.factor < least:
                    break
                if label == prefix.label:
                    following[prefix][1] -= prefix.in_symbol * negated
                if label not in prefix.children:
                    prefix.children[label] = self._extended(prefix, label, step)
                if child := prefix.children[label]:
                    gain = (prefix.in_blank if label == prefix.label else total) * -negated
                    if gain > (sums := following.setdefault(child, [0.0, 0.0]))[0] + child.in_symbol:
                        # The symbol lies where most of its probability does, not where it was first thought of.
                        text, _, score = child.symbols[-1]
                        child.symbols = (*prefix.symbols, Symbol(text, step, score))
                    sums[1] += gain
        for prefix in beam:
            prefix.in_blank = prefix.in_symbol = 0.0
        scores = {prefix: (in_blank + in_symbol) * prefix.factor for prefix, (in_blank, in_symbol) in following.items()}
        ranked = sorted(scores, key=scores.__getitem__, reverse=True)[: self._settings.beam]
        beam = [prefix for prefix in ranked if scores[prefix] >= self._settings.floor * scores[ranked[0]]]
        for prefix in beam:
            prefix.in_blank, prefix.in_symbol = (each / scores[ranked[0]] for each in following[prefix])
        return beam

    def _extended(self, prefix: _Prefix, label: int, step: int) -> _Prefix | None:
        text = self._labels[label]
        if (state := self._constraint.step(prefix.state, text)) is None:
            return None
        score, context = self._step(prefix.context, text)
        return _Prefix(
            (*prefix.symbols, Symbol(text, step, score)), label, context, state, prefix.factor * self._factor(score)
        )

    def _step(self, context: Context, symbol: str) -> tuple[float, Context]:
        share, context = self.language.step(context, symbol, self._usual, self._least)
        return math.log(share) + self._settings.symbol_bonus, context

    def _factor(self, score: float) -> float:
        return math.exp(self._settings.language_weight * score)

    def context_after(self, context: Context, text: str) -> tuple[float, Context]:
        """The text's score and the context after it, with a space at its end."""
        total = 0.0
        for symbol in f"{text} ":
            score, context = self._step(context, symbol)
            total += score
        return total, context

    def _chosen_together(self, before: list[Reading], found: list[Reading]) -> list[list[Reading]]:
        """The search went on from the best reading before. Here the next best are tried with what follows too."""
        earlier, later = before[:_CARRIED], found[:_CARRIED]
        if len(earlier) == 1:
            return [before, found]
        texts = ["".join(symbol.text for symbol in each.symbols) for each in later]
        scores = [[self.context_after(each.context, text)[0] for text in texts] for each in earlier]
        joint = [
            [first.share * second.share * self._factor(row[n] - scores[0][n]) for n, second in enumerate(later)]
            for first, row in zip(earlier, scores, strict=True)
        ]
        return [_reweighed(before, list(map(sum, joint))), _reweighed(found, list(map(sum, zip(*joint, strict=True))))]

    def _within_the_constraint(self, probabilities: np.ndarray) -> np.ndarray:
        """Where a letter or digit that is not allowed was seen, the allowed ones share its probability."""
        if self._is_allowed.all():
            return probabilities
        kept, shares = (
            probabilities * self._is_allowed,
            (probabilities + 1e-12) * (self._is_allowed & self._is_letter_or_digit),
        )
        spare = probabilities @ (~self._is_allowed & self._is_letter_or_digit)
        kept += shares * (spare / np.maximum(shares.sum(axis=1), 1e-12))[:, None]
        kept[:, 0] += probabilities @ (~self._is_allowed & ~self._is_letter_or_digit)
        return kept


def _normalised(readings: list[Reading]) -> list[Reading]:
    total = sum(each.share for each in readings)
    return sorted((each._replace(share=each.share / total) for each in readings), key=lambda each: -each.share)


def _reweighed(readings: list[Reading], weights: list[float]) -> list[Reading]:
    """The first few share what they had by these weights."""
    scale = sum(each.share for each in readings[: len(weights)]) / sum(weights)
    changed = [each._replace(share=weight * scale) for each, weight in zip(readings, weights, strict=False)]
    return _normalised([*changed, *readings[len(weights) :]])
