"""A line `.tflite`: a picture of one word or line in, words out."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any

import cv2
import numpy as np

from devnet.base.errors import DevnetError
from devnet.data.source import Sample
from devnet.lines.beam_search import BeamSearch
from devnet.lines.codec import Codec
from devnet.lines.confidence import calibrated
from devnet.lines.framing import framed_as_an_app_does, padded, scaled
from devnet.lines.ngram import ALL_LANGUAGES
from devnet.lines.numbers import one_digit_a_shape, spaced_by_distance, without_doubles
from devnet.lines.restricting import restricted
from devnet.lines.sizes import INPUT_HEIGHT
from devnet.lines.strips import NORMALISER, Normaliser, by_width
from devnet.lines.words import Span, words_of
from devnet.lite.task import Score, TaskModel
from devnet.runs.registry import LINES

UNSURE_BELOW = 0.7
_WIDEST_PART = 3000  # A longer line is read in parts, so that memory does not grow with its length.
_LEAST_HEIGHT = 6


class LineModel(TaskModel):
    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(content, name)
        if self.task != LINES:
            raise DevnetError(f"{name} reads {self.task}, not words and lines")
        if self.details.get("normaliser") != NORMALISER:
            raise DevnetError(f"{name} needs a normaliser that this devnet lacks: upgrade devnet")
        self.codec, self._graph, self._normalise = Codec(self.labels), by_width(self.load), Normaliser()
        self._search = cache(partial(BeamSearch, self.labels))

    def words(self, grey: np.ndarray, language: str = ALL_LANGUAGES, only: str | None = None) -> list[Span]:
        """The words in a picture of one line, with their edges in its pixels."""
        search, words = self._search(language), []
        if len(grey) < _LEAST_HEIGHT:
            return []
        picture, scale = scaled(grey), len(grey) / INPUT_HEIGHT
        for start, part in _parts(picture):
            found = self._normalise(part)
            probabilities = self._graph(found.width).run(padded(part, found.width))
            probabilities = restricted(probabilities, self.labels, only) if only else probabilities
            symbols = without_doubles(search.decode(probabilities), probabilities, self.codec)
            if only == "digits":
                symbols = spaced_by_distance(one_digit_a_shape(symbols, probabilities, self.codec, found.strip))
            words += [_moved(word, start, scale) for word in words_of(symbols, probabilities, self.codec, found)]
        return [calibrated(word, language) for word in words]

    def greedy_text(self, grey: np.ndarray) -> str:
        """What the simplest app reads: the file at its own shape, and no search."""
        return self.codec.greedy(self.graph.run(self.input_for(grey)))

    def input_for(self, grey: np.ndarray) -> np.ndarray:
        return framed_as_an_app_does(grey)

    def probe(self) -> np.ndarray:
        return self.input_for(np.full((INPUT_HEIGHT, INPUT_HEIGHT), 240, np.uint8))

    def can_score(self, label: str) -> bool:
        return True

    def accuracy_of(self, labels: Sequence[str], answers: Sequence[Sequence[int]]) -> float:
        from devnet.lines.evaluation.metrics import character_error_rate

        return max(0.0, 1 - character_error_rate(labels, list(map(self.codec.text_of, answers))))

    def score(self, samples: Iterable[Sample], data: str, split: str, **options: Any) -> Score:
        from devnet.lines.evaluation.scoring import score

        return score(self, samples, data, split, **options)


def _parts(picture: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    """Cut where the picture is plainest, which is between words."""
    start = 0
    while picture.shape[1] - start > _WIDEST_PART:
        stretch = picture[:, start + _WIDEST_PART - 600 : start + _WIDEST_PART - 100].astype(np.float32)
        end = start + _WIDEST_PART - 600 + int(cv2.blur(stretch.std(axis=0, keepdims=True), (15, 1)).argmin())
        yield start, picture[:, start:end]
        start = end
    yield start, picture[:, start:]


def _moved(span: Span, offset: int, scale: float) -> Span:
    left, top, right, bottom = span.edges
    edges = (left + offset) * scale, top * scale, (right + offset) * scale, bottom * scale
    syllables = tuple(_moved(each, offset, scale) for each in span.syllables)
    return span._replace(edges=edges, baseline=span.baseline * scale, syllables=syllables)
