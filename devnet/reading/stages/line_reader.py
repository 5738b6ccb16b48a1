"""Stages 5 to 8 together: from crops to words. What has been read so far is the context of the next crop."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.language import ANY_LANGUAGE, NO_LANGUAGE, Language, LanguageModel, WordList
from devnet.reading.stages.recognition import LineRecogniser, Recognised
from devnet.reading.stages.results import Alternative
from devnet.reading.stages.search import Search, Stretch
from devnet.reading.stages.second_look import reconsidered, views_of
from devnet.reading.stages.words import Placed, Span, WordCutter

_MARGIN = 10  # Columns of the strip, beside the ink of a word that gets a second look.


@dataclass(frozen=True)
class Options:
    only: str | None = None
    language: str = ANY_LANGUAGE
    words: WordList | None = None


class LineReader:
    def __init__(
        self, recogniser: LineRecogniser, model: LanguageModel, options: Options, is_one_word: bool = False
    ) -> None:
        self.settings = recogniser.settings
        # A keyboard needs rivals even for a clear word, so its search follows far less likely texts.
        searching = replace(self.settings, floor=self.settings.floor**3) if is_one_word else self.settings
        language = Language(model, options.language, options.words, searching)
        self._recogniser = recogniser
        self._options = options
        self._searching = searching
        self._search = Search(recogniser.labels, language, Spelling(options.only, is_one_word), searching)
        self._before = self._search.start

    def start_after(self, text: str) -> None:
        self._before = self._search.start
        if text:
            self._before = self._before._replace(context=self._search.score_of(self._before.context, f"{text} ")[1])

    def read(self, crop: np.ndarray) -> list[Span]:
        words = [word for seen in self._recogniser(crop) for word in self._words_of(seen, crop)]
        return list(map(_as_nepali_is_typed, words)) if self._options.language == "ne" else words

    def _words_of(self, seen: Recognised, crop: np.ndarray) -> list[Span]:
        probabilities = self._search.within_the_constraint(seen.probabilities)
        stretches = self._search.stretches(probabilities, self._before)
        if not stretches:
            return []
        weights = getattr(self.settings, confidence_setting(self._options))
        cutter = WordCutter(seen, self._recogniser.labels, weights, self._searching)
        for number, group in groupby(cutter.placed_words(stretches), lambda word: word.stretch):
            words = list(group)
            if self._is_doubtful(words, stretches[number], cutter):
                views = views_of(_cut_out(words, cutter, seen, crop), self._recogniser)
                following = stretches[number + 1].readings[0].text if number + 1 < len(stretches) else ""
                stretches[number] = reconsidered(stretches[number], probabilities, views, following, self._search)
        self._before = self._search.start._replace(context=stretches[-1].readings[0].context)
        return [cutter.span(word, stretches[word.stretch].readings) for word in cutter.placed_words(stretches)]

    def _is_doubtful(self, words: list[Placed], stretch: Stretch, cutter: WordCutter) -> bool:
        return any(cutter.confidence(word, stretch.readings) < self.settings.second_look_below for word in words)


def confidence_setting(options: Options) -> str:
    """The name of the weights that were fitted for this way to read."""
    if options.only == "digits":
        return "confidence_of_digits"
    if options.language == NO_LANGUAGE:
        return "confidence_without_language"
    return "confidence_with_own_words" if options.words else "confidence"


def _cut_out(words: list[Placed], cutter: WordCutter, seen: Recognised, crop: np.ndarray) -> np.ndarray:
    start = max(words[0].first, cutter.inked_columns(words[0])[0] - _MARGIN)
    end = min(words[-1].last, cutter.inked_columns(words[-1])[1] + _MARGIN)
    left = min(seen.left + int(start * seen.spacing), seen.right - 1)
    right = min(seen.left + int(end * seen.spacing), seen.right)
    return crop[:, left : max(right, left + 1)]


def _as_nepali_is_typed(span: Span) -> Span:
    """Nepali has its eyelash ra as र् with a zero-width joiner, and Marathi as ऱ्."""

    def respelt(text: str) -> str:
        return text.replace("ऱ्", "र्\u200d")

    return span._replace(
        text=respelt(span.text),
        syllables=tuple(map(_as_nepali_is_typed, span.syllables)),
        alternatives=tuple(Alternative(respelt(other.text), other.confidence) for other in span.alternatives),
    )
