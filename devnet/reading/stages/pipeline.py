"""The stages in their order. Data flows one way: no stage asks a later one whether it was right."""

import cmath
import math
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from devnet.base.script.spelling import UNREADABLE
from devnet.reading.stages.cropping import Crop, crop_along, segment_across
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.digit_sets import with_the_pages_digits
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.layout import blocks_of
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.results import (
    Alternative,
    Box,
    Character,
    Line,
    Word,
    box_around,
    box_around_boxes,
    points_within,
)
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment, trace
from devnet.reading.stages.words import Edges, Span

MOST_ALTERNATIVES = 5
_SMALLEST_SIDE = 8
_MOST_ELONGATED = 500
_LIKELY = 0.5


class Seen(NamedTuple):
    span: Span
    crop: Crop

    def at(self, x: float, y: float) -> complex:
        return self.crop.to_page(x, y)


def size_fault(shape: tuple[int, ...]) -> str | None:
    height, width = shape
    is_unfit = min(shape) < _SMALLEST_SIDE or max(shape) > _MOST_ELONGATED * min(shape)
    return f"{width} by {height} pixels is too small or thin to read" if is_unfit else None


def find_segments(picture: Pyramid, detector: Detector) -> list[Segment]:
    return [] if size_fault(picture.shape) else trace(detector.points_in(picture), detector.settings)


def find_lines(picture: Pyramid, detector: Detector) -> tuple[list[FoundLine], list[str]]:
    return lines_of(find_segments(picture, detector), picture.shape, detector.settings)


def lines_of(
    segments: list[Segment], shape: tuple[int, ...], settings: PageSettings
) -> tuple[list[FoundLine], list[str]]:
    """The lines in reading order, and a warning for each mark that may be writing and is in none of them."""
    likely = [segment for segment in segments if segment.certainty >= settings.line_certainty]
    # A line that has been cut out of a page comes with halves of its neighbours.
    kept = [segment for segment in likely if not _is_cut_through(segment, shape)] or likely
    doubtful = [
        segment
        for segment in segments
        if segment not in kept and segment.length > settings.word_gap * segment.text_height
    ]
    if len(kept) == 1 and _is_a_cut_out_word(kept[0], shape, settings):
        kept = [segment_across(shape, kept[0].certainty, settings)]
    lines = [FoundLine(tuple(line), number) for number, block in enumerate(blocks_of(kept, settings)) for line in block]
    return lines, list(map(_warning, doubtful))


def _warning(segment: Segment) -> str:
    box = ", ".join(map(str, FoundLine((segment,)).box))
    return f"the marks in the box {box} (x, y, width, height) may be writing, and were not read"


def _is_cut_through(segment: Segment, shape: tuple[int, ...]) -> bool:
    """Whether most of its headline, or of its baseline, lies outside the picture."""
    height, width = shape
    edges = [*segment.beside(-0.5), *segment.beside(0.5)]
    outside = [point for point in edges if not (0 <= point.real <= width and 0 <= point.imag <= height)]
    return len(outside) > len(edges) / 4


def _is_a_cut_out_word(segment: Segment, shape: tuple[int, ...], settings: PageSettings) -> bool:
    """The line model's own normaliser places a short, upright text better than the detector does."""
    height, width = shape
    highest = settings.cut_out_height * segment.text_height
    is_upright = segment.span.real > 2 * abs(segment.span.imag)
    return is_upright and height < highest and width < 3 * highest


def read_lines(
    picture: Pyramid, found: Sequence[FoundLine], reader: LineReader, settings: PageSettings
) -> tuple[list[Line], list[str]]:
    """Marks that the detector doubts, and in which no word is likely, give a warning and no text."""
    lines: list[Line] = []
    warnings = []
    least = _LIKELY if len(found) > 1 else 0  # If a picture holds nothing else, an unlikely word is better than none.
    for _, in_block in groupby(found, lambda line: line.block):
        block = lines[-1].block + 1 if lines else 0
        reader.start_after("")
        for line in in_block:
            words = []
            for segment in line.segments:
                crop = crop_along(picture, segment, settings)
                spans = reader.read(crop.pixels)
                # The line model finds no text in show-through, so then only a line that was given stays.
                is_sure = segment.certainty >= (settings.sure_certainty if spans else 1)
                if is_sure or any(span.confidence >= least for span in spans):
                    words += [Seen(span, crop) for span in spans or [unreadable(crop, settings)]]
                else:
                    warnings.append(_warning(segment))
            if words:
                words.sort(key=partial(_way_along, line.segments[0]))  # An inserted word goes where it stands.
                lines.append(line_of(words, picture.shape, len(lines), block, reader.settings.unsure_below))
    return with_the_pages_digits(lines, reader.settings), warnings


def _way_along(segment: Segment, word: Seen) -> float:
    edges = word.span.edges
    return (word.at((edges.left + edges.right) / 2, word.span.baseline) / segment.span).real


def angle_of(lines: Sequence[Line]) -> float:
    """Of the writing, in degrees clockwise."""
    along = sum(complex(*line.baseline[-1]) - complex(*line.baseline[0]) for line in lines)
    return round(math.degrees(cmath.phase(along)), 1)


def unreadable(crop: Crop, settings: PageSettings) -> Span:
    """What was found stays in the result, even if nothing could be made of it."""
    height, width = crop.pixels.shape
    text_height = settings.crop_text_height
    edges = Edges(text_height, height / 2 - text_height, width - text_height, height / 2 + text_height)
    span = Span(UNREADABLE, 0.0, edges, (height + text_height) / 2)
    return span._replace(syllables=(span,))


def line_of(seen: list[Seen], shape: tuple[int, ...], number: int, block: int, unsure_below: float) -> Line:
    tops = []
    bottoms = []
    baseline = []
    for word in seen:
        left, top, right, bottom = word.span.edges
        margin = 0.1 * (bottom - top)
        tops += [word.at(x, top - margin) for x in (left - margin, right + margin)]
        bottoms += [word.at(x, bottom + margin) for x in (left - margin, right + margin)]
        baseline += [word.at(x, word.span.baseline) for x in (left, right)]
    words = tuple(_word(word, shape, number, unsure_below) for word in seen)
    return Line(
        text=" ".join(word.text for word in words),
        box=box_around_boxes(word.box for word in words),
        outline=points_within(tops + bottoms[::-1], shape),
        baseline=points_within(baseline, shape),
        words=words,
        block=block,
    )


def _word(seen: Seen, shape: tuple[int, ...], line: int, unsure_below: float) -> Word:
    def box(edges: Edges) -> Box:
        corners = [seen.at(x, y) for x in (edges.left, edges.right) for y in (edges.top, edges.bottom)]
        return box_around(points_within(corners, shape))

    def character(syllable: Span) -> Character:
        return Character(
            syllable.text, round(syllable.confidence, 4), syllable.confidence < unsure_below, line, box(syllable.edges)
        )

    span = seen.span
    return Word(
        text=span.text,
        confidence=round(span.confidence, 4),
        unsure=span.confidence < unsure_below,
        box=box(span.edges),
        characters=tuple(map(character, span.syllables)),
        alternatives=tuple(
            Alternative(other.text, round(other.confidence, 4)) for other in span.alternatives[:MOST_ALTERNATIVES]
        ),
    )
