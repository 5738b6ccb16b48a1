"""Read a crop under a pattern and without it, and weigh the two by Bayes's rule. Tables use it for their columns."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, UNREADABLE, clean_text, digit_set_of, in_digits
from devnet.reading.forms.patterns import Choices, InOneSet, Pattern
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.language import NO_LANGUAGE, Language, LanguageModel, WordList
from devnet.reading.stages.recognition import LineRecogniser
from devnet.reading.stages.search import BLANK, Search
from devnet.reading.stages.second_look import mean_likelihoods, views_of

_MISFIT_ODDS = 0.1  # That an answer does not fit its type.
_NEW_NAME_ODDS = 0.02  # A name that is not in the list may be very like one that is.
_RIVAL_SHARE = 0.3
_MOST_FITTING = 5  # Candidates in each set of digits.
_MOST_FREE = 4
_TINY = 1e-30
DigitOdds = dict[str, float]  # For each set of digits, how likely a number on this sheet is to be in it.
EVEN_ODDS = {DIGITS: 1.0, LATIN_DIGITS: 1.0}


class Candidate(NamedTuple):
    text: str  # Without spaces.
    likelihood: float
    prior: float
    has_a_gap: bool = False  # Between two digits.

    def weight(self, odds: DigitOdds) -> float:
        return self.likelihood * self.prior * odds.get(digit_set_of(self.text), 1.0)


class Seen(NamedTuple):
    """All that the networks say of an answer."""

    fitting: list[Candidate]
    free: list[Candidate]
    struck: float  # The highest probability of the mark for what is crossed out.

    def weight_in(self, digits: str) -> float:
        return sum(candidate.weight({}) for candidate in self.fitting if digit_set_of(candidate.text) == digits)


class Verdict(NamedTuple):
    values: list[str]  # Best first. The first is the text as it was read, if no value fits.
    written: str
    share: float  # Of the best value, against all that the answer might be.
    likelihood: float
    is_confirmed: bool  # The reading without the constraint gives the same value, and leaves nothing open.


class TypedReader:
    def __init__(self, pattern: Pattern, recogniser: LineRecogniser, model: LanguageModel, language: str) -> None:
        settings = recogniser.settings
        labels = recogniser.labels
        self._pattern = pattern
        self._recogniser = recogniser
        listed = WordList(map(clean_text, pattern.choices)) if isinstance(pattern, Choices) else None
        self._unhelped = Search(labels, Language(model, language, None, settings), Spelling(), settings)
        # A list only favours its words here, so this search can still leave it.
        self._free = Search(labels, Language(model, language, listed, settings), Spelling(), settings)
        # The constraint leaves few ways open, so far less likely ones can be followed.
        wide = replace(settings, floor=settings.floor**2, beam=2 * settings.beam)
        has_digits = not listed or any(map(digit_set_of, listed.words))
        constraints: list[Any] = [InOneSet(pattern, digits) for digits in EVEN_ODDS] if has_digits else [pattern]
        self._fitting = [Search(labels, Language(model, NO_LANGUAGE, None, wide), own, wide) for own in constraints]

    def look_at(self, crop: np.ndarray) -> Seen:
        labels = self._recogniser.labels
        own_view = np.concatenate([piece.probabilities for piece in self._recogniser(crop)]).astype(float)
        views = [own_view, *views_of(crop, self._recogniser)]
        joined = [self._without_spaces(view) for view in views]
        free: dict[str, bool] = {}
        for text in (text for view in views for text in _texts(self._free, view)[:_MOST_FREE]):
            free.setdefault(text.replace(" ", ""), bool(re.search(r"\d \d", text)))
        fitting = [
            text for search in self._fitting for text in _texts(search, self._within(search, joined[0]))[:_MOST_FITTING]
        ]
        fitting = list(dict.fromkeys([*fitting, *(text for text in free if self._pattern.value_of(text) is not None)]))
        texts = list(dict.fromkeys([*fitting, *free]))
        likelihoods = dict(zip(texts, mean_likelihoods(texts, joined, labels), strict=True)) if texts else {}
        return Seen(
            fitting=[Candidate(text, likelihoods[text], self._pattern.prior(text)) for text in fitting],
            free=[Candidate(text, likelihoods[text], self._prior(text), has_a_gap) for text, has_a_gap in free.items()],
            struck=max(view[:, labels.index(UNREADABLE)].max() for view in views) if UNREADABLE in labels else 0.0,
        )

    def _within(self, search: Search, probabilities: np.ndarray) -> np.ndarray:
        return probabilities if len(self._fitting) == 1 else search.within_the_constraint(probabilities)

    def _without_spaces(self, probabilities: np.ndarray) -> np.ndarray:
        space = self._recogniser.labels.index(" ")
        joined = probabilities.astype(float)
        joined[:, BLANK] += joined[:, space]
        joined[:, space] = 0
        return joined

    def _prior(self, text: str) -> float:
        score, _ = self._unhelped.score_of(self._unhelped.language.start, f"{text} ")
        return math.exp(score - self._recogniser.settings.symbol_bonus * (len(text) + 1))

    def verdict(self, seen: Seen, odds: DigitOdds) -> Verdict:
        """Each value that fits competes with the others, and with the readings that do not fit."""
        pattern = self._pattern
        shares: dict[str, float] = defaultdict(float)
        for candidate in seen.fitting:
            shares[str(pattern.value_of(candidate.text))] += candidate.weight(odds)
        ranked = sorted(shares, key=shares.__getitem__, reverse=True)
        misfits = [candidate for candidate in seen.free if pattern.value_of(candidate.text) is None]
        misfit = _MISFIT_ODDS * sum(candidate.weight(odds) for candidate in misfits)
        plain = max(seen.free, key=lambda candidate: self._plainness(candidate, odds), default=Candidate("", 0, 0))
        as_read = plain.text if re.search(r"[^\d\W]", plain.text) else in_digits(plain.text, LATIN_DIGITS)
        if sum(shares.values()) <= misfit:
            return Verdict([as_read, *ranked], plain.text, 0.0, plain.likelihood, False)
        best = max(
            seen.fitting, key=lambda candidate: (pattern.value_of(candidate.text) == ranked[0], candidate.weight(odds))
        )
        # However unlikely a text may be, there is doubt if it is what the picture plainly shows.
        misfit += _NEW_NAME_ODDS * sum(candidate.likelihood for candidate in misfits) * best.prior
        is_open = pattern.is_guess(best.text) or (plain.has_a_gap and not pattern.takes_gaps)
        # A slash that may be a 1 must not become one only because the type allows no slash.
        rivals = [candidate.likelihood for candidate in misfits if re.fullmatch(r"[\d\W]+", candidate.text)]
        is_rivalled = max(rivals, default=0) > _RIVAL_SHARE * best.likelihood
        is_confirmed = pattern.value_of(plain.text) == ranked[0] and not (is_open or is_rivalled)
        share = shares[ranked[0]] / (sum(shares.values()) + misfit + _TINY)
        return Verdict([*ranked, as_read], best.text, share, best.likelihood, is_confirmed)

    def _plainness(self, candidate: Candidate, odds: DigitOdds) -> float:
        """As `devnet read` would score it, with the list as its own words."""
        score, _ = self._free.score_of(self._free.language.start, f"{candidate.text} ")
        return candidate.likelihood * self._free.factor(score) * odds.get(digit_set_of(candidate.text), 1.0)


def _texts(search: Search, probabilities: np.ndarray) -> list[str]:
    return [reading.text for reading in search.readings(probabilities, range(len(probabilities)), search.start)]


def digit_odds(others: Iterable[Seen]) -> DigitOdds:
    """One hand mostly keeps to one set of digits, so the other answers tell which."""
    counts = dict.fromkeys(EVEN_ODDS, 0.05)
    for seen in others:
        weights = {digits: seen.weight_in(digits) for digits in counts}
        for digits, weight in weights.items():
            counts[digits] += (weight / (sum(weights.values()) + _TINY)) ** 4
    return {digits: count / max(counts.values()) for digits, count in counts.items()}
