"""The stages in their order. Data flows one way: no stage asks a later one whether it was right."""

import cmath
import math
from collections.abc import Sequence
from itertools import groupby

from devnet.base.script.spelling import UNREADABLE
from devnet.reading.stages.cropping import Crop, crop_along, segment_across
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.layout import blocks_of
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.results import Alternative, Character, Line, Word, box_around, corners_of, points_within
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment, trace
from devnet.reading.stages.words import Span

MOST_ALTERNATIVES = 5


def find_lines(picture: Pyramid, detector: Detector, page: int = 1) -> tuple[list[FoundLine], list[str]]:
    """The lines in reading order, and a warning for each mark that may be writing and is in none of them."""
    settings, shape = detector.settings, picture.levels[0].shape
    segments = trace(detector.points_in(picture), settings)
    sure = [each for each in segments if each.certainty >= settings.line_certainty]
    # A line that has been cut out of a page comes with halves of its neighbours.
    sure = [each for each in sure if not _is_cut_through(each, shape)] or sure
    doubtful = [each for each in segments if each not in sure and each.length > settings.word_gap * each.text_height]
    if len(sure) == 1 and _is_a_cut_out_word(sure[0], shape, settings):
        sure = [segment_across(shape, sure[0].certainty, settings)]
    lines = [
        FoundLine(tuple(line), number, page) for number, block in enumerate(blocks_of(sure, settings)) for line in block
    ]
    return lines, list(map(_warning, doubtful))


def _warning(segment: Segment) -> str:
    box = ", ".join(map(str, FoundLine((segment,)).box))
    return f"the marks in the box {box} (x, y, width, height) may be writing, and were not read"


def _is_cut_through(segment: Segment, shape: tuple[int, ...]) -> bool:
    """Whether most of its headline, or of its baseline, lies outside the picture."""
    down = 0.5j * segment.text_height * (segment.middle[-1] - segment.middle[0]) / segment.length
    edges = [point + side for point in segment.middle for side in (-down, down)]
    return sum(not (0 <= each.real <= shape[1] and 0 <= each.imag <= shape[0]) for each in edges) > len(edges) / 4


def _is_a_cut_out_word(segment: Segment, shape: tuple[int, ...], settings: PageSettings) -> bool:
    """The line model's own normaliser places a short, upright text better than the detector does."""
    forward, size = segment.middle[-1] - segment.middle[0], settings.cut_out_height * segment.text_height
    return shape[0] < size and shape[1] < 3 * size and forward.real > 2 * abs(forward.imag)


def read_lines(
    picture: Pyramid, lines: Sequence[FoundLine], reader: LineReader, settings: PageSettings, first_line: int
) -> tuple[list[Line], list[str]]:
    """Marks that the detector doubts, and in which no word is likely, give a warning and no text."""
    read, warnings, shape = list[Line](), [], picture.levels[0].shape
    least = 0.5 if len(lines) > 1 else 0  # If a picture holds nothing else, an unlikely word is better than none.
    for _, in_block in groupby(lines, lambda line: line.block):
        block = read[-1].block + 1 if read else 0
        reader.start_after("")
        for line in in_block:
            placed = []
            for segment in line.segments:
                spans = reader.read((crop := crop_along(picture, segment, settings)).pixels)
                if segment.certainty >= settings.sure_certainty or any(span.confidence >= least for span in spans):
                    placed += [(span, crop) for span in spans or [_unreadable(crop, settings)]]
                else:
                    warnings.append(_warning(segment))
            if placed:
                read.append(_line(placed, shape, first_line + len(read), block, reader.settings.unsure_below))
    return read, warnings


def angle_of(lines: Sequence[Line]) -> float:
    """Of the writing, in degrees clockwise."""
    along = sum(complex(*line.baseline[-1]) - complex(*line.baseline[0]) for line in lines)
    return round(math.degrees(cmath.phase(along)), 1)


def _unreadable(crop: Crop, settings: PageSettings) -> Span:
    """What was found stays in the result, even if nothing could be made of it."""
    (height, width), size = crop.pixels.shape, settings.crop_text_height
    span = Span(UNREADABLE, 0.0, (size, height / 2 - size, width - size, height / 2 + size), (height + size) / 2)
    return span._replace(syllables=(span,))


def _line(
    placed: list[tuple[Span, Crop]], shape: tuple[int, ...], number: int, block: int, unsure_below: float
) -> Line:
    words, tops, bottoms, bases = [], [], [], []
    for span, crop in placed:
        boxes = [
            box_around(points_within([crop.to_page(x, y) for x in each.edges[::2] for y in each.edges[1::2]], shape))
            for each in (span, *span.syllables)
        ]
        characters = tuple(
            Character(each.text, round(each.confidence, 4), each.confidence < unsure_below, number, box)
            for each, box in zip(span.syllables, boxes[1:], strict=True)
        )
        alternatives = tuple(
            Alternative(text, round(share, 4)) for text, share in span.alternatives[:MOST_ALTERNATIVES]
        )
        words.append(
            Word(
                span.text, round(span.confidence, 4), span.confidence < unsure_below, boxes[0], characters, alternatives
            )
        )
        left, top, right, bottom = span.edges
        margin = 0.1 * (bottom - top)
        tops += [crop.to_page(x, top - margin) for x in (left - margin, right + margin)]
        bottoms += [crop.to_page(x, bottom + margin) for x in (left - margin, right + margin)]
        bases += [crop.to_page(x, span.baseline) for x in (left, right)]
    box = box_around(corner for word in words for corner in corners_of(word.box))
    outline, baseline = points_within(tops + bottoms[::-1], shape), points_within(bases, shape)
    return Line(" ".join(word.text for word in words), box, outline, baseline, tuple(words), block)
