"""From a field's ink to its cell: a value, and how sure the whole of it is."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from devnet.base.script.spelling import UNREADABLE
from devnet.reading.forms.cutting import Answer
from devnet.reading.forms.letters import are_letters, letter_verdict
from devnet.reading.forms.patterns import pattern_for
from devnet.reading.forms.template import Field
from devnet.reading.forms.ticks import Tick
from devnet.reading.forms.typed import DigitOdds, Seen, TypedReader, Verdict
from devnet.reading.page_reader import PageReader
from devnet.reading.results.pages import Cell
from devnet.reading.stages.cropping import crop_along, whole_picture
from devnet.reading.stages.line_reader import Options
from devnet.reading.stages.pipeline import MOST_ALTERNATIVES, find_lines, find_segments
from devnet.reading.stages.pixels import Pyramid

# Logistic regressions on `evidence`, fitted by `python -m benchmarks.forms DATA_DIR --calibrate` in `tests/`.
WEIGHTS = {
    "text": (0.25, 0.94, 0.0, 0.0, 0.0, -0.77),
    "choice": (1.09, 0.28, 0.07, 0.0, 0.0, 0.52),
    "number": (0.93, 0.62, 0.19, -0.33, 0.0, 0.59),
}
SURE_FROM = 0.93
_DOUBTFUL = 0.5  # The most confidence that a cell has when some of its ink is not accounted for.
_PALE = 0.45  # Ink this much weaker than the sheet's pen may be from the back of the sheet, or rubbed out.
_MOST_READ_IN_GRAIN = 2  # Symbols that the network may see in bare paper.
_EDGE = 1e-4


class Judged(NamedTuple):
    cell: Cell
    evidence: tuple[float, ...] = ()  # Empty where the doubt does not come from the weights.


def weights_name(kind: str) -> str:
    return kind if kind in WEIGHTS else "number"


def _cell(values: Sequence[str], confidence: float, written: str = "") -> Cell:
    others = dict.fromkeys(value for value in values[1:] if value and value != values[0])
    return Cell(
        values[0], round(confidence, 4), confidence < SURE_FROM, tuple(others)[:MOST_ALTERNATIVES], written=written
    )


def marked_cell(own: Field, ticks: list[Tick], answer: Answer) -> Cell:
    # Where there is no stroke, a shadow that the network doubts is no mark.
    shares = [max(tick.confidence, 0 if answer.pieces else 1 - tick.marked) for tick in ticks]
    confidence = min(*shares, _DOUBTFUL if answer.has_left_its_box else 1)
    if own.type == "tick":
        return _cell(["yes", "no"] if ticks[0].is_marked else ["no", "yes"], confidence)
    by_name = dict(zip(own.options, ticks, strict=True))
    marked = [name for name, tick in by_name.items() if tick.is_marked]
    if len(marked) > 1 and not own.many:
        confidence = 0.0
    return _cell(["; ".join(marked), *sorted(by_name, key=lambda name: by_name[name].empty)], confidence)


class CellReader:
    """For a field that is answered in writing."""

    def __init__(self, own: Field, reader: PageReader, language: str) -> None:
        self._letters = own.choices if own.type == "choice" and are_letters(own.choices) else ()
        pattern = None if self._letters else pattern_for(own)
        self._weights = weights_name(own.type)
        self._detector = reader.detector
        self._text_reader = reader.line_reader(Options(language=language))
        self._typed = TypedReader(pattern, reader.recogniser, reader.language_model, language) if pattern else None

    def look_at(self, answer: Answer) -> Seen | None:
        """None for free text, for a letter, and for no answer."""
        if answer.writing is None or self._typed is None:
            return None
        return self._typed.look_at(whole_picture(Pyramid(answer.writing)).pixels)

    def judge(self, answer: Answer, seen: Seen | None, odds: DigitOdds) -> Judged:
        if answer.writing is None:
            is_doubtful = answer.has_left_its_box or self._holds_writing(answer.traces)
            return Judged(_cell([""], _DOUBTFUL if is_doubtful else 1.0))
        verdict = self._verdict(answer.writing, seen, odds)
        if not verdict.is_confirmed or answer.has_left_its_box or answer.strength < _PALE:
            return Judged(_cell(verdict.values, min(verdict.share, _DOUBTFUL), verdict.written))
        if self._letters:  # That model's confidence is already calibrated.
            return Judged(_cell(verdict.values, verdict.share, verdict.written))
        length = len(verdict.written or verdict.values[0])
        evidence = (
            1.0,
            _log_odds(verdict.share),
            math.log(max(verdict.likelihood, _EDGE)),
            _log_odds(seen.struck if seen else 0) - _log_odds(0),
            float(answer.pieces > length),
            math.log(length),
        )
        confidence = (1 + math.tanh(np.dot(WEIGHTS[self._weights], evidence) / 2)) / 2
        return Judged(_cell(verdict.values, confidence, verdict.written), evidence)

    def _verdict(self, writing: np.ndarray, seen: Seen | None, odds: DigitOdds) -> Verdict:
        if self._letters:
            return letter_verdict(writing, self._letters)
        if self._typed and seen:
            return self._typed.verdict(seen, odds)
        return self._text(Pyramid(writing))

    def _holds_writing(self, traces: np.ndarray | None) -> bool:
        """Pencil can be fainter than the paper's grain, so that only its shape tells it apart."""
        if traces is None:
            return False
        picture = Pyramid(traces)
        settings = self._detector.settings
        surest = max(find_segments(picture, self._detector), key=lambda segment: segment.certainty, default=None)
        if surest is None or surest.certainty < settings.line_certainty:
            return False
        self._text_reader.start_after("")
        words = self._text_reader.read(crop_along(picture, surest, settings).pixels)
        return sum(len(word.text.replace(UNREADABLE, "")) for word in words) > _MOST_READ_IN_GRAIN

    def _text(self, picture: Pyramid) -> Verdict:
        lines, _ = find_lines(picture, self._detector)
        crops = [crop_along(picture, segment, self._detector.settings) for line in lines for segment in line.segments]
        self._text_reader.start_after("")
        words = [
            word
            for crop in (crops if len(lines) > 1 else [whole_picture(picture)])
            for word in self._text_reader.read(crop.pixels)
        ]
        if not words:
            return Verdict([""], "", 0.0, 0.0, False)
        weakest = min(words, key=lambda word: word.confidence)
        readings = [weakest.text, *(other.text for other in weakest.alternatives)]
        texts = [" ".join(reading if word is weakest else word.text for word in words) for reading in readings]
        likelihood = min(syllable.confidence for word in words for syllable in word.syllables)
        written = texts[0] if len(lines) <= 1 else ""  # A model learns from single lines.
        share = math.prod(word.confidence for word in words)
        return Verdict(texts, written, share, likelihood, UNREADABLE not in texts[0])


def _log_odds(share: float) -> float:
    share = min(max(share, _EDGE), 1 - _EDGE)
    return math.log(share / (1 - share))
