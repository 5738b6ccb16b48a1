"""Read one field's answer under its type's constraint, and say how sure the whole cell is."""

import math
import re
from dataclasses import replace

import numpy as np

from devnet.forms.cutting import Answer
from devnet.forms.patterns import Choices, Pattern, pattern_for
from devnet.forms.rows import Cell
from devnet.forms.template import Field
from devnet.reading.constraints import Spelling
from devnet.reading.cropping import crop_along, whole_picture
from devnet.reading.detection import Detector
from devnet.reading.language import NO_LANGUAGE, Language, LanguageModel
from devnet.reading.line_reader import LineReader
from devnet.reading.pipeline import MOST_ALTERNATIVES, find_lines
from devnet.reading.pixels import Pyramid
from devnet.reading.recognition import LineRecogniser
from devnet.reading.search import Search
from devnet.script.spelling import DIGITS, LATIN_DIGITS, UNREADABLE

# Chosen on validation forms, by `python -m benchmarks.forms DATA_DIR --validation`.
_SURE_FROM = {"text": 0.9, "choice": 0.9, "digits": 0.85, "date": 0.85, "amount": 0.85, "tick": 0.5}
_MISFIT_ODDS = {"choice": 0.02, "digits": 0.1, "date": 0.1, "amount": 0.1}  # That an answer does not fit its type.
_LEAST_SHOWN = 0.01  # A less likely value gives way to the text as it was read.
_SMALLEST_TICK, _CLEAR_TICK = 0.25, 0.4  # Against the box's side.


class CellReader:
    def __init__(
        self, own: Field, recogniser: LineRecogniser, detector: Detector, model: LanguageModel, language: str
    ) -> None:
        self._type, self._pattern, self._recognise, self._detector = own.type, pattern_for(own), recogniser, detector
        self._text_reader = LineReader(recogniser, model, language, Spelling())

        if self._pattern is not None:
            free = Language(model, language if own.type == "choice" else NO_LANGUAGE, None, 0)
            self._free_search = Search(recogniser.labels, free, Spelling(is_one_word=True), recogniser.settings)
            # The constraint leaves few ways open, so far less likely ones can be followed.
            wide = replace(
                recogniser.settings, floor=recogniser.settings.floor**2, beam=4 * recogniser.settings.beam
            )
            self._search = Search(recogniser.labels, Language(model, NO_LANGUAGE, None, 0), self._pattern, wide)

    def read(self, answer: Answer) -> Cell:
        if self._type == "tick":
            is_clear = not _SMALLEST_TICK / 1.5 < answer.size < _CLEAR_TICK
            values, confidence = ["yes" if answer.size > _SMALLEST_TICK else "no"], 0.99 if is_clear else 0.4
        elif answer.writing is None:
            return Cell("", 1.0, False)
        elif self._pattern is None:
            values, confidence = self._text(Pyramid(answer.writing))
        else:
            values, confidence = self._typed(Pyramid(answer.writing), self._pattern)
        is_unsure = confidence < _SURE_FROM[self._type]
        others = tuple(dict.fromkeys(each for each in values[1:] if each and each != values[0]))[:MOST_ALTERNATIVES]
        return Cell(values[0], round(confidence, 4), is_unsure, others, answer.shown if is_unsure else None)

    def _text(self, picture: Pyramid) -> tuple[list[str], float]:
        lines = find_lines(picture, self._detector)[0]
        crops = [crop_along(picture, each, self._detector.settings) for line in lines for each in line.segments]
        self._text_reader.start_after("")
        words = [
            word
            for crop in (crops if len(lines) > 1 else [whole_picture(picture)])
            for word in self._text_reader.read(crop.pixels)
        ]
        if not words:
            return [""], 0.0
        weakest = min(words, key=lambda word: word.confidence)
        texts = [weakest.text, *(text for text, _ in weakest.alternatives)]
        values = [" ".join(text if word is weakest else word.text for word in words) for text in texts]
        return values, math.prod(word.confidence for word in words)

    def _typed(self, picture: Pyramid, pattern: Pattern) -> tuple[list[str], float]:
        """Each value that fits competes with the others, and with the chance that the answer does not fit at all."""
        probabilities = np.concatenate(
            [each.probabilities for each in self._recognise(whole_picture(picture).pixels)]
        ).astype(float)
        labels = self._recognise.labels
        fitting, free = (_texts(each, probabilities) for each in (self._search, self._free_search))
        probabilities[:, 0] += probabilities[:, labels.index(" ")]
        shares: dict[str, float] = {}
        for text in fitting[:8]:
            value = str(pattern.value_of(text))
            shares[value] = shares.get(value, 0) + _probability_of(list(map(labels.index, text)), probabilities)
        ranked, as_read = sorted(shares, key=shares.__getitem__, reverse=True), next(iter(free), "")
        misfit = _MISFIT_ODDS[self._type] * max(0, 1 - sum(shares.values()))
        if isinstance(pattern, Choices):  # The longer the list, the likelier it is to hold something like any word.
            misfit *= len(pattern) ** 0.25
        elif not re.search(r"[^\d\W]", as_read):
            as_read = as_read.translate(str.maketrans(DIGITS, LATIN_DIGITS))
        confidence = shares[ranked[0]] / (sum(shares.values()) + misfit) if ranked else 0.0
        if UNREADABLE in as_read or (fitting and pattern.is_guess(fitting[0])):
            confidence = min(confidence, 0.5)
        return [*ranked, as_read] if confidence > _LEAST_SHOWN else [as_read, *ranked], confidence


def _texts(search: Search, probabilities: np.ndarray) -> list[str]:
    readings = next(iter(search.readings(probabilities, search.language.start)), [])
    return ["".join(each.text for each in reading.symbols) for reading in readings]


def _probability_of(labels: list[int], probabilities: np.ndarray) -> float:
    """CTC's forward sum: how likely the steps are to spell these labels and no others."""
    path = np.zeros(2 * len(labels) + 1, int)
    path[1::2] = labels
    may_skip, sums = (path[2:] != 0) & (path[2:] != path[:-2]), np.zeros(len(path))
    sums[0] = 1
    is_idle = probabilities[:, 0] > 1 - 1e-6
    for row in probabilities[~(is_idle & np.append(False, is_idle[:-1]))][:, path]:
        before = sums.copy()
        sums[1:] += before[:-1]
        sums[2:] += before[:-2] * may_skip
        sums *= row
    return float(sums[-2:].sum())
