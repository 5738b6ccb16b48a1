"""Stage 3: join segments into lines, and lines into blocks, in reading order. It goes by their geometry alone."""

import cmath
import math
from itertools import islice, pairwise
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


class _Gutter(NamedTuple):
    left: float
    right: float
    rows: int  # How many it runs down.


def blocks_of(segments: list[Segment], settings: PageSettings) -> list[list[list[Segment]]]:
    """Blocks of lines of segments. Writing that runs another way, such as a note in the margin, comes afterwards."""
    blocks = []
    while segments:
        level, segments = _levelled_main_way(segments)
        for column in _columns(_rows(level, settings), settings):
            rows, inserted = _without_insertions(column, settings)
            lines = iter([[*_joined(row, settings), *words] for row, words in zip(rows, inserted, strict=True)])
            blocks += [list(islice(lines, length)) for length in _paragraph_lengths(rows, settings)]
    return blocks


def _levelled_main_way(segments: list[Segment]) -> tuple[list[_Level], list[Segment]]:
    """Those that run the way that most writing does, of four ways, and the rest."""
    longest = max((segment.span for segment in segments), key=abs)
    quarters = [round(cmath.phase(segment.span / longest) / (math.pi / 2)) % 4 for segment in segments]
    ways = [0j] * 4
    for segment, quarter in zip(segments, quarters, strict=True):
        ways[quarter] += segment.span
    main = max(range(4), key=lambda quarter: abs(ways[quarter]))
    turn = ways[main] / abs(ways[main])
    level = []
    others = []
    for segment, quarter in zip(segments, quarters, strict=True):
        if quarter == main:
            level.append(_Level(segment.middle[0] / turn, segment.middle[-1] / turn, segment))
        else:
            others.append(segment)
    return level, others


def _height(row: _Row) -> float:
    return max(part.segment.text_height for part in row)


def _y(row: _Row) -> float:
    return sum(part.start.imag + part.end.imag for part in row) / (2 * len(row))


def _left(parts: list[_Level]) -> float:
    return min(part.start.real for part in parts)


def _right(parts: list[_Level]) -> float:
    return max(part.end.real for part in parts)


def _spacings(rows: list[_Row]) -> list[float]:
    return [_y(lower) - _y(upper) for upper, lower in pairwise(rows)]


def _rows(parts: list[_Level], settings: PageSettings) -> list[_Row]:
    """From the top. Each part continues the row that ends nearest to its level, if any is near enough."""
    rows: list[_Row] = []
    for part in sorted(parts, key=lambda part: part.start.real):
        drops = [_drop(row[-1], part, settings) for row in rows]
        if min(drops, default=math.inf) < settings.row_tolerance:
            rows[drops.index(min(drops))].append(part)
        else:
            rows.append([part])
    return sorted(rows, key=_y)


def _drop(before: _Level, after: _Level, settings: PageSettings) -> float:
    """The difference in level. It counts for less across a wide gap, over which a hand drifts."""
    step = (after.start - before.end) / _height([before, after])
    return abs(step.imag) / math.sqrt(1 + step.real / settings.prose_length) if step.real > -1 else math.inf


def _columns(rows: list[_Row], settings: PageSettings) -> list[list[_Row]]:
    """Columns of prose come one after another. All else, such as a heading, a table or a form, goes row by row."""
    columns: list[list[_Row]] = [[]]
    while rows:
        gutter = _first_gutter(rows, settings)
        if gutter is None:
            columns[-1].append(rows[0])
            rows = rows[1:]
            continue
        for side in _sides_of(gutter, rows):
            columns += _columns(_rows(side, settings), settings)
        columns.append([])
        rows = rows[gutter.rows :]
    return [column for column in columns if column]


def _first_gutter(rows: list[_Row], settings: PageSettings) -> _Gutter | None:
    """Between two columns of prose that start at the first row."""
    at_the_top = [part for row in rows if _y(row) - _y(rows[0]) < settings.word_gap * _height(row) for part in row]
    for left_stack, right_stack in pairwise(_stacks(at_the_top)):
        gutter = _followed_down(_Gutter(_right(left_stack), _left(right_stack), 0), rows)
        # Spaces between words line up by chance, but not for many rows. So the narrower, the longer it must be.
        if gutter.rows * (gutter.right - gutter.left) < 2 * settings.word_gap * _height(left_stack):
            continue
        left, right = _sides_of(gutter, rows)
        if left and right and _is_prose(_stacks(left)[-1], settings) and _is_prose(_stacks(right)[0], settings):
            return gutter
    return None


def _followed_down(gutter: _Gutter, rows: list[_Row]) -> _Gutter:
    """It narrows from row to row, until one crosses it."""
    for row in rows:
        left = max([gutter.left, *(part.end.real for part in row if part.start.real < gutter.left)])
        right = min([gutter.right, *(part.start.real for part in row if part.start.real >= gutter.left)])
        if left >= right:
            break
        gutter = _Gutter(left, right, gutter.rows + 1)
    return gutter


def _sides_of(gutter: _Gutter, rows: list[_Row]) -> tuple[list[_Level], list[_Level]]:
    parts = [part for row in rows[: gutter.rows] for part in row]
    left = [part for part in parts if part.start.real < gutter.right]
    right = [part for part in parts if part.start.real >= gutter.right]
    return left, right


def _stacks(parts: list[_Level]) -> list[list[_Level]]:
    """From the left, parted wherever an upright gap runs between them all."""
    stacks: list[list[_Level]] = []
    right = -math.inf
    for part in sorted(parts, key=lambda part: part.start.real):
        if part.start.real > right:
            stacks.append([])
        stacks[-1].append(part)
        right = max(right, part.end.real)
    return stacks


def _is_prose(parts: list[_Level], settings: PageSettings) -> bool:
    """Long lines that fill their column, and stand closer together than the rows of a form."""
    rows = _rows(parts, settings)
    length = median(sum(part.segment.length for part in row) for row in rows)
    height = median(map(_height, rows))
    is_long = length > max(settings.prose_length * height, settings.prose_fill * (_right(parts) - _left(parts)))
    return is_long and median(_spacings(rows) or [math.inf]) < settings.prose_spacing * height


def _without_insertions(rows: list[_Row], settings: PageSettings) -> tuple[list[_Row], list[list[Segment]]]:
    """The rows that are lines, and for each of them the words that are written in above it."""
    lines: list[_Row] = []
    inserted: list[list[Segment]] = [[]]
    for number, row in enumerate(rows):
        others = [*rows[:number], *rows[number + 1 :]]
        if number + 1 < len(rows) and _is_inserted(row, rows[number + 1], others, settings):
            inserted[-1] += _joined(row, settings)
        else:
            lines.append(row)
            inserted.append([])
    return lines, inserted[:-1]


def _is_inserted(row: _Row, below: _Row, others: list[_Row], settings: PageSettings) -> bool:
    """Short, within the ends of the line below, and nearer to it than lines are to each other."""
    height = _height(below)
    is_short = _right(row) - _left(row) < min(settings.prose_length * height, (_right(below) - _left(below)) / 2)
    is_within = _left(row) > _left(below) + height and _right(row) < _right(below) + height
    if not (is_short and is_within):
        return False
    usual_spacing = median(_spacings(others) or [settings.word_gap * height])
    return _y(below) - _y(row) < min(usual_spacing / settings.block_gap, settings.word_gap * height)


def _paragraph_lengths(rows: list[_Row], settings: PageSettings) -> list[int]:
    spacings = [(_y(lower) - _y(upper)) / _height([*upper, *lower]) for upper, lower in pairwise(rows)]
    widest = settings.block_gap * min(median(spacings or [0]), settings.prose_spacing)
    lengths = [1]
    for (upper, lower), spacing in zip(pairwise(rows), spacings, strict=True):
        growth = _height(lower) / _height(upper)
        if spacing > widest or max(growth, 1 / growth) > settings.block_gap:
            lengths.append(0)
        lengths[-1] += 1
    return lengths


def _joined(row: _Row, settings: PageSettings) -> list[Segment]:
    segments = [row[0].segment]
    for before, part in pairwise(row):
        widest_gap = settings.word_gap * min(segments[-1].text_height, part.segment.text_height)
        if part.start.real - before.end.real > widest_gap:
            segments.append(part.segment)
        else:
            segments[-1] = _continued(segments[-1], part.segment)
    return segments


def _continued(first: Segment, added: Segment) -> Segment:
    beyond = [point for point in added.middle if ((point - first.middle[-1]) / first.span).real > 0]
    added_share = added.length / (first.length + added.length)
    text_height = first.text_height + added_share * (added.text_height - first.text_height)
    return Segment((*first.middle, *beyond), text_height, max(first.certainty, added.certainty))
