"""Stage 3: join segments into lines, and lines into blocks, in reading order. It goes by their geometry alone."""

import cmath
import math
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment


class _Level(NamedTuple):
    """A segment on a page that has been turned until its writing is level."""

    start: complex
    end: complex
    segment: Segment


_Row = list[_Level]


def blocks_of(segments: list[Segment], settings: PageSettings) -> list[list[list[Segment]]]:
    """Blocks of lines of segments. Writing that runs another way, such as a note in the margin, comes afterwards."""
    blocks = []
    while segments:
        spans = [each.middle[-1] - each.middle[0] for each in segments]
        turns = [round(cmath.phase(span / max(spans, key=abs)) / (math.pi / 2)) % 4 for span in spans]
        ways = [sum(span for span, turn in zip(spans, turns, strict=True) if turn == each) for each in range(4)]
        main = max(range(4), key=lambda each: abs(ways[each]))
        turn = ways[main] / abs(ways[main])
        level = [
            _Level(each.middle[0] / turn, each.middle[-1] / turn, each)
            for each, way in zip(segments, turns, strict=True)
            if way == main
        ]
        segments = [each for each, way in zip(segments, turns, strict=True) if way != main]
        for column in _columns(_rows(level, settings), settings):
            blocks += [[_joined(row, settings) for row in block] for block in _paragraphs(column, settings)]
    return blocks


def _height(row: _Row) -> float:
    return max(each.segment.text_height for each in row)


def _y(row: _Row) -> float:
    return sum(each.start.imag + each.end.imag for each in row) / (2 * len(row))


def _rows(segments: list[_Level], settings: PageSettings) -> list[_Row]:
    """From the top. Each segment continues the row that ends nearest to its level, if any is near enough."""
    rows: list[_Row] = []
    for each in sorted(segments, key=lambda each: each.start.real):
        drops = [_drop(row[-1], each, settings) for row in rows]
        if min(drops, default=math.inf) < settings.row_tolerance:
            rows[drops.index(min(drops))].append(each)
        else:
            rows.append([each])
    return sorted(rows, key=_y)


def _drop(before: _Level, after: _Level, settings: PageSettings) -> float:
    """The difference in level. It counts for less across a wide gap, over which a hand drifts."""
    step = (after.start - before.end) / _height([before, after])
    return abs(step.imag) / math.sqrt(1 + step.real / settings.prose_length) if step.real > -1 else math.inf


def _columns(rows: list[_Row], settings: PageSettings) -> list[list[_Row]]:
    """Columns of prose come one after another. All else, such as a heading, a table or a form, goes row by row."""
    columns: list[list[_Row]] = [[]]
    while rows:
        count, sides = _first_columns(rows, settings)
        if sides:
            columns += [*(column for side in sides for column in _columns(_rows(side, settings), settings)), []]
        else:
            columns[-1].append(rows[0])
        rows = rows[count:]
    return [column for column in columns if column]


def _first_columns(rows: list[_Row], settings: PageSettings) -> tuple[int, list[list[_Level]]]:
    """If columns of prose start at the first row: how many rows they take, and what is left and right of a gutter."""
    first = [each for row in rows if _y(row) - _y(rows[0]) < settings.word_gap * _height(row) for each in row]
    for left, right in pairwise(_stacks(first)):
        low, high, count = max(each.end.real for each in left), min(each.start.real for each in right), 0
        for row in rows:  # The gutter narrows from row to row, until one crosses it.
            ends = [low, *(each.end.real for each in row if each.start.real < low), high]
            starts = [each.start.real for each in row if each.start.real >= low]
            if (narrowed := (max(ends[:-1]), min([high, *starts])))[0] >= narrowed[1]:
                break
            (low, high), count = narrowed, count + 1
        # Spaces between words line up by chance, but not for many rows. So the narrower, the longer it must be.
        if count * (high - low) < 2 * settings.word_gap * _height(left):
            continue
        segments = [each for row in rows[:count] for each in row]
        sides = [[each for each in segments if (each.start.real >= high) == is_right] for is_right in (False, True)]
        if all(sides) and _is_prose(_stacks(sides[0])[-1], settings) and _is_prose(_stacks(sides[1])[0], settings):
            return count, sides
    return 1, []


def _stacks(segments: list[_Level]) -> list[list[_Level]]:
    """From the left, parted wherever an upright gap runs between them all."""
    stacks, right = list[list[_Level]](), -math.inf
    for each in sorted(segments, key=lambda each: each.start.real):
        if each.start.real > right:
            stacks.append([])
        stacks[-1].append(each)
        right = max(right, each.end.real)
    return stacks


def _is_prose(segments: list[_Level], settings: PageSettings) -> bool:
    """Long lines that fill their column, and stand closer together than the rows of a form."""
    rows = _rows(segments, settings)
    length, height = median(sum(each.segment.length for each in row) for row in rows), median(map(_height, rows))
    width = max(each.end.real for each in segments) - min(each.start.real for each in segments)
    spacing = median([_y(lower) - _y(upper) for upper, lower in pairwise(rows)] or [math.inf])
    is_long = length > max(settings.prose_length * height, settings.prose_fill * width)
    return is_long and spacing < settings.prose_spacing * height


def _paragraphs(rows: list[_Row], settings: PageSettings) -> list[list[_Row]]:
    spacings = [(_y(lower) - _y(upper)) / _height([*upper, *lower]) for upper, lower in pairwise(rows)]
    blocks, widest = [rows[:1]], settings.block_gap * min(median(spacings or [0]), settings.prose_spacing)
    for (upper, lower), spacing in zip(pairwise(rows), spacings, strict=True):
        growth = _height(lower) / _height(upper)
        if spacing > widest or max(growth, 1 / growth) > settings.block_gap:
            blocks.append([])
        blocks[-1].append(lower)
    return blocks


def _joined(row: _Row, settings: PageSettings) -> list[Segment]:
    segments = [row[0].segment]
    for before, each in pairwise(row):
        last, added = segments[-1], each.segment
        if each.start.real - before.end.real > settings.word_gap * min(last.text_height, added.text_height):
            segments.append(added)
            continue
        forward, share = last.middle[-1] - last.middle[0], added.length / (last.length + added.length)
        beyond = [point for point in added.middle if ((point - last.middle[-1]) / forward).real > 0]
        text_height = last.text_height + share * (added.text_height - last.text_height)
        segments[-1] = Segment((*last.middle, *beyond), text_height, max(last.certainty, added.certainty))
    return segments
