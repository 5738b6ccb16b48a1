"""Stages 5 to 7 together: from crops to words. What has been read so far is the context of the next crop."""

import numpy as np

from devnet.reading.stages.constraints import Constraint
from devnet.reading.stages.language import Language, LanguageModel, WordList
from devnet.reading.stages.recognition import LineRecogniser
from devnet.reading.stages.search import Search
from devnet.reading.stages.settings import LineSettings
from devnet.reading.stages.words import Span, words_of


class LineReader:
    def __init__(
        self,
        recogniser: LineRecogniser,
        model: LanguageModel,
        language: str,
        constraint: Constraint,
        words: WordList | None = None,
        settings: LineSettings | None = None,
    ) -> None:
        self._recognise, self._language, self.settings = recogniser, language, settings or recogniser.settings
        self._search = Search(
            recogniser.labels,
            Language(model, language, words, self.settings.own_words_share),
            constraint,
            self.settings,
        )
        self.start_after("")

    def start_after(self, text: str) -> None:
        self._context = self._search.language.start
        if text:
            self._context = self._search.context_after(self._context, text)[1]

    def read(self, crop: np.ndarray) -> list[Span]:
        words: list[Span] = []
        for seen in self._recognise(crop):
            if stretches := self._search.readings(seen.probabilities, self._context):
                self._context = stretches[-1][0].context
                words += words_of(stretches, seen, self._recognise.labels, self.settings)
        return list(map(_as_nepali_is_typed, words)) if self._language == "ne" else words


def _as_nepali_is_typed(span: Span) -> Span:
    """Nepali has its eyelash ra as र् with a zero-width joiner, and Marathi as ऱ्."""
    alternatives = tuple((text.replace("ऱ्", "र्\u200d"), confidence) for text, confidence in span.alternatives)
    syllables = tuple(map(_as_nepali_is_typed, span.syllables))
    return span._replace(text=span.text.replace("ऱ्", "र्\u200d"), syllables=syllables, alternatives=alternatives)
