"""Read one picture, whether it holds a syllable, a word, a line or a page."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from devnet.lines.framing import paper_grey
from devnet.lines.model import UNSURE_BELOW
from devnet.lines.words import Span
from devnet.pages.bands import BAND_BODY, Band, band_along
from devnet.pages.detector.running import Detector, runs_in
from devnet.pages.detector.sizes import BEST_BODY
from devnet.pages.layout import lines_in_order
from devnet.pages.results import Box, Character, Line, Word, box_around, corners_of, points_within
from devnet.pages.survey import TALLEST_SINGLE_LINE, Survey, Writing
from devnet.pages.views import Pyramid
from devnet.script.spelling import UNREADABLE

_MOST_PIXELS = 6_000_000  # For the detector.
_TRIED_LINES = 3
_PLAUSIBLE, _GOOD = 0.35, 0.56  # Mean confidences. After a good reading, no other way to read the picture is tried.
_UPRIGHT_LEAD = 0.25  # By how much another direction must read better, unless the detector is for it.
_LEAST_SUPPORT = 0.92  # The detector's certainty and the reader's confidence together, and a little for each letter.
_UNSEEN = 0.55  # Stands for the detector's certainty where a picture may be too tight for it.
ReadBand = tuple[Band, list[Span]]
Read = Callable[[np.ndarray], list[Span]]


class _Attempt(NamedTuple):
    angle: float
    lines: list[list[ReadBand]]

    @property
    def spans(self) -> list[Span]:
        return [span for line in self.lines for _, spans in line for span in spans]

    @property
    def confidence(self) -> float:
        return _confidence(self.spans)

    @property
    def evidence(self) -> float:
        """Grows with each letter that is plausible, so that reading a part of the writing well does not win."""
        return sum(confidence - 0.5 * _PLAUSIBLE for confidence in _letter_confidences(self.spans))


def _letter_confidences(spans: list[Span]) -> list[float]:
    return [each.confidence for span in spans for each in span.syllables if each.text[:1].isalnum()]


def _confidence(spans: list[Span]) -> float:
    """Of the mean letter. A stray mark or two, however sure, count for little."""
    confidences = _letter_confidences(spans)
    return sum(confidences) / (len(confidences) + 0.5)


def read_page(grey: np.ndarray, detector: Detector, read: Read, first_line: int) -> tuple[float, tuple[Line, ...]]:
    """The angle of the writing in degrees, and its lines."""
    best = _best_attempt(grey, detector, read)
    lines = tuple(_line_of(line, grey.shape, first_line + number) for number, line in enumerate(best.lines))
    # The lines give a finer angle than the first look did.
    along = sum(complex(*line.baseline[-1]) - complex(*line.baseline[0]) for line in lines)
    return round(float(np.angle(along, deg=True)), 1), lines


def _best_attempt(grey: np.ndarray, detector: Detector, read: Read) -> _Attempt:
    def as_one_line(certainty: float) -> _Attempt:
        return _only_writing(_Attempt(0.0, [[(Band(grey, lambda points: points, certainty), read(grey))]]))

    picture = Pyramid(grey)
    survey = Survey(picture, detector)
    whole = as_one_line(1.0) if survey.is_one_level_line() else None
    if whole and whole.confidence > _GOOD:
        return whole
    writing = survey.writing()
    found = _Attempt(0.0, []) if writing is None else _in_the_best_direction(picture, detector, read, writing)
    # The detector is weak on letters that fill the picture, and on digits that stand far apart.
    if whole is None and len(found.lines) < 2 and (writing is None or len(grey) < TALLEST_SINGLE_LINE * writing.body):
        whole = as_one_line(max(survey.certainty, _UNSEEN * (grey.shape[1] < 4 * len(grey))))
    if whole is None or not whole.lines:
        return found
    lead = _UPRIGHT_LEAD if abs(found.angle) > 1 else 0.05
    is_better = found.confidence > whole.confidence + lead and found.evidence > 0.7 * whole.evidence
    return found if found.lines and (is_better or found.evidence > 1.6 * whole.evidence + 4 * lead) else whole


def _in_the_best_direction(picture: Pyramid, detector: Detector, read: Read, writing: Writing) -> _Attempt:
    def vote(angle: float) -> float:
        return float((writing.direction * np.exp(-1j * angle)).real)

    angles = sorted([writing.axis, writing.axis + np.pi], key=lambda angle: -vote(angle) - 0.2 * np.cos(angle))
    angles += [0.0] if abs(writing.axis) > 0.5 else []
    tried = []
    for angle in angles:
        lines = list(_bands(picture, detector, writing.body, angle))
        longest = sorted(range(len(lines)), key=lambda n: -sum(band.pixels.size for band in lines[n]))[:_TRIED_LINES]
        done = {number: [(band, read(band.pixels)) for band in lines[number]] for number in longest}
        confidence, is_upright = _Attempt(angle, list(done.values())).confidence, np.cos(angle) > 0.7
        tried.append((confidence + _UPRIGHT_LEAD * (is_upright + 0.8 * vote(angle)) / 1.5, angle, lines, done))
        if is_upright and confidence > _GOOD:
            break
    _, angle, lines, done = max(tried, key=lambda each: each[0])
    every = [done.get(n) or [(band, read(band.pixels)) for band in line] for n, line in enumerate(lines)]
    return _only_writing(_Attempt(angle, every))


def _bands(picture: Pyramid, detector: Detector, body: float, angle: float) -> Iterator[list[Band]]:
    height, width = picture.shape
    turned_area = height * width + (height**2 + width**2) * abs(np.sin(2 * angle)) / 2
    scale = min(BEST_BODY / body, (_MOST_PIXELS / turned_area) ** 0.5)
    view = picture.view(scale, angle if abs(angle) > 0.015 else 0.0)
    runs = runs_in(detector(view.pixels))
    source = picture.view(min(1.0, 1.2 * scale * BAND_BODY / BEST_BODY, 30_000 / max(height, width)))
    paper = paper_grey(source.pixels)
    for row in lines_in_order(runs):
        yield [band_along(run, view, source, paper) for run in row]


def _only_writing(attempt: _Attempt) -> _Attempt:
    return attempt._replace(lines=list(filter(_is_writing, attempt.lines)))


def _is_writing(line: list[ReadBand]) -> bool:
    """False for a mark that both the detector and the reader doubt, such as a ring of a binding."""
    spans = [span for _, spans in line for span in spans]
    has_text = any(symbol.isalnum() or symbol == UNREADABLE for span in spans for symbol in span.text)
    support = max(band.certainty for band, _ in line) + _confidence(spans)
    return has_text and support + 0.02 * len(_letter_confidences(spans)) > _LEAST_SUPPORT


def _line_of(line: list[ReadBand], shape: tuple[int, ...], number: int) -> Line:
    words, tops, bottoms, bases = [], [], [], []
    for band, spans in line:
        for span in spans:
            characters = tuple(
                Character(
                    each.text,
                    round(each.confidence, 4),
                    each.confidence < UNSURE_BELOW,
                    number,
                    _box(each, band, shape),
                )
                for each in span.syllables
            )
            is_unsure = span.confidence < UNSURE_BELOW
            words.append(Word(span.text, round(span.confidence, 4), is_unsure, _box(span, band, shape), characters))
            left, top, right, bottom = span.edges
            ends, margin = np.array([left, right]), 0.1 * (bottom - top)
            tops += band.to_picture(ends + [-margin, margin] + 1j * (top - margin)).tolist()
            bottoms += band.to_picture(ends + [-margin, margin] + 1j * (bottom + margin)).tolist()
            bases += band.to_picture(ends + 1j * span.baseline).tolist()
    box = box_around(tuple(corner for word in words for corner in corners_of(word.box)))
    outline, baseline = points_within(np.array(tops + bottoms[::-1]), shape), points_within(np.array(bases), shape)
    return Line(" ".join(word.text for word in words), box, outline, baseline, tuple(words))


def _box(span: Span, band: Band, shape: tuple[int, ...]) -> Box:
    left, top, right, bottom = span.edges
    return box_around(
        points_within(band.to_picture(np.add.outer([left, right], [1j * top, 1j * bottom]).ravel()), shape)
    )
