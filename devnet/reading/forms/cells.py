"""Read one field's answer under its type's constraint, and say how sure the whole cell is."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, UNREADABLE
from devnet.reading.forms.cutting import Answer
from devnet.reading.forms.patterns import Pattern, pattern_for
from devnet.reading.forms.rows import Cell
from devnet.reading.forms.template import Field
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.cropping import crop_along, whole_picture
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.language import NO_LANGUAGE, Language, LanguageModel
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pipeline import MOST_ALTERNATIVES, find_lines
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import LineRecogniser
from devnet.reading.stages.search import Search
from devnet.reading.stages.words import Span

# Chosen on validation forms, by `python -m benchmarks.forms DATA_DIR --validation`.
_SURE_FROM = {"text": 0.8, "choice": 0.9, "digits": 0.85, "date": 0.85, "amount": 0.85, "tick": 0.5}
_MISFIT_ODDS = 0.1  # That an answer does not fit its type.
_NEW_NAME_ODDS = 0.02  # A name that is not in the list may be very like one that is.
_STRETCHES = (1.0, 0.8, 1.25)  # The answer is read at these widths, as the network's errors change with them.
_SMALLEST_TICK, _CLEAR_TICK = 0.25, 0.4  # Against the box's side.


class CellReader:
    def __init__(
        self, own: Field, recogniser: LineRecogniser, detector: Detector, model: LanguageModel, language: str
    ) -> None:
        self._type, self._pattern, self._recognise, self._detector = own.type, pattern_for(own), recogniser, detector
        self._text_reader = LineReader(recogniser, model, language, Spelling())

        if self._pattern is not None:
            settings, labels = recogniser.settings, recogniser.labels
            self._free = Search(labels, Language(model, language, None, 0), Spelling(is_one_word=True), settings)
            # The constraint leaves few ways open, so far less likely ones can be followed.
            wide = replace(settings, floor=settings.floor**2, beam=3 * settings.beam)
            self._fitting = Search(labels, Language(model, NO_LANGUAGE, None, 0), self._pattern, wide)

    def read(self, answer: Answer) -> Cell:
        if self._type == "tick":
            is_clear = not _SMALLEST_TICK / 1.5 < answer.size < _CLEAR_TICK
            values, confidence = ["yes" if answer.size > _SMALLEST_TICK else "no"], 0.99 if is_clear else 0.4
        elif answer.writing is None:
            return Cell("", 1.0, False)
        elif self._pattern is None:
            values, confidence = self._text(Pyramid(answer.writing))
        else:
            values, confidence = self._typed(answer.writing, self._pattern)
        is_unsure = confidence < _SURE_FROM[self._type]
        others = tuple(dict.fromkeys(each for each in values[1:] if each and each != values[0]))[:MOST_ALTERNATIVES]
        return Cell(values[0], round(confidence, 4), is_unsure, others, answer.shown if is_unsure else None)

    def _text(self, picture: Pyramid) -> tuple[list[str], float]:
        lines = find_lines(picture, self._detector)[0]
        crops = [crop_along(picture, each, self._detector.settings) for line in lines for each in line.segments]
        shares: dict[str, float] = defaultdict(float)
        whole = [each.pixels for each in (crops if len(lines) > 1 else [whole_picture(picture)])]
        for stretch in _STRETCHES:
            self._text_reader.start_after("")
            stretched = (cv2.resize(each, None, fx=stretch, fy=1) for each in whole)
            for text, share in _readings([word for each in stretched for word in self._text_reader.read(each)]):
                shares[text] += share / len(_STRETCHES)
        return sorted(shares, key=shares.__getitem__, reverse=True) or [""], max(shares.values(), default=0.0)

    def _typed(self, writing: np.ndarray, pattern: Pattern) -> tuple[list[str], float]:
        """By Bayes's rule: each value that fits competes with the others, and with the readings that do not fit."""
        views, labels = [self._probabilities(writing, each) for each in _STRETCHES], self._recognise.labels
        fitting, free = _texts(self._fitting, views[0])[:6], _texts(self._free, views[0])[:4] or [""]
        spellings = [list(map(labels.index, text)) for text in fitting + free]
        means = np.prod([_probabilities_of(spellings, each) ** (1 / len(views)) for each in views], axis=0)
        likelihoods = dict(zip(fitting + free, means.tolist(), strict=True))
        shares: dict[str, float] = {}
        for text in fitting:
            value = str(pattern.value_of(text))
            shares[value] = shares.get(value, 0) + likelihoods[text] * pattern.prior(text)
        misfits = [(likelihoods[text], self._prior(text)) for text in free if pattern.value_of(text) is None]
        misfit = _MISFIT_ODDS * sum(seen * prior for seen, prior in misfits)
        ranked, fit = sorted(shares, key=shares.__getitem__, reverse=True), sum(shares.values())
        as_read = free[0] if re.search(r"[^\d\W]", free[0]) else free[0].translate(str.maketrans(DIGITS, LATIN_DIGITS))
        if fit <= misfit:
            return [as_read, *ranked], 0.0
        # However unlikely a text may be, there is doubt if it is what the picture plainly shows.
        misfit += _NEW_NAME_ODDS * sum(seen for seen, _ in misfits) * max(map(pattern.prior, fitting))
        is_a_guess = UNREADABLE in as_read or pattern.is_guess(fitting[0])
        return [*ranked, as_read], min(shares[ranked[0]] / (fit + misfit), 0.5 if is_a_guess else 1)

    def _probabilities(self, writing: np.ndarray, stretch: float) -> np.ndarray:
        """With spaces as blanks, since they do not count."""
        crop = whole_picture(Pyramid(cv2.resize(writing, None, fx=stretch, fy=1))).pixels
        probabilities = np.concatenate([each.probabilities for each in self._recognise(crop)]).astype(float)
        space = self._recognise.labels.index(" ")
        probabilities[:, 0] += probabilities[:, space]
        probabilities[:, space] = 0
        return probabilities

    def _prior(self, text: str) -> float:
        score = self._free.context_after(self._free.language.start, text)[0]
        return math.exp(score - self._recognise.settings.symbol_bonus * (len(text) + 1))


def _readings(words: list[Span]) -> Iterator[tuple[str, float]]:
    """The words together, with each way to read the weakest of them, and how likely that whole text is."""
    if weakest := min(words, key=lambda word: word.confidence, default=None):
        rest = math.prod(word.confidence for word in words if word is not weakest)
        for text, share in ((weakest.text, weakest.confidence), *weakest.alternatives):
            yield " ".join(text if word is weakest else word.text for word in words), rest * share


def _texts(search: Search, probabilities: np.ndarray) -> list[str]:
    readings = next(iter(search.readings(probabilities, search.language.start)), [])
    return ["".join(each.text for each in reading.symbols) for reading in readings]


def _probabilities_of(spellings: list[list[int]], probabilities: np.ndarray) -> np.ndarray:
    """CTC's forward sum: for each list of labels, how likely the steps are to spell it and nothing else."""
    paths = np.zeros((2 * max(map(len, spellings)) + 1, len(spellings)), int)
    for path, labels in zip(paths.T, spellings, strict=True):
        path[1 : 2 * len(labels) : 2] = labels
    may_skip, sums = (paths[2:] != 0) & (paths[2:] != paths[:-2]), np.zeros(paths.shape)
    sums[0] = 1
    is_idle = probabilities[:, 0] > 1 - 1e-6
    for row in probabilities[~(is_idle & np.append(False, is_idle[:-1]))][:, paths]:
        before = sums.copy()
        sums[1:] += before[:-1]
        sums[2:] += before[:-2] * may_skip
        sums *= row
    return np.array([own[: 2 * len(labels) + 1][-2:].sum() for own, labels in zip(sums.T, spellings, strict=True)])
