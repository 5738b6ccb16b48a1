"""Group a line's symbols into words and syllables, each with its confidence and its place in the picture."""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from devnet.lines.beam_search import Symbol, probability_of
from devnet.lines.codec import Codec
from devnet.lines.sizes import BLOCK, INPUT_HEIGHT, STEP, STRIP_BODY, STRIP_MIDDLE
from devnet.lines.strips import Normalised
from devnet.script.spelling import SYLLABLE, UNREADABLE, clean_text

_INK = 70
_REACH = 1.3 * STRIP_BODY  # How far a word's ink can lie beyond the steps at which it was seen.
Edges = tuple[float, float, float, float]  # Left, top, right and bottom.


class Span(NamedTuple):
    """A word, or one of its syllables."""

    text: str
    confidence: float
    edges: Edges
    baseline: float
    syllables: tuple["Span", ...] = ()


def words_of(symbols: list[Symbol], probabilities: np.ndarray, codec: Codec, found: Normalised) -> list[Span]:
    groups = [list(group) for is_space, group in groupby(symbols, lambda each: each.text == " ") if not is_space]
    # A space is a blank, as far as a single word is concerned.
    probabilities, space = probabilities.copy(), codec.numbers[" "]
    probabilities[:, 0] += probabilities[:, space]
    is_ink = found.strip > _INK
    body_ink = is_ink[STRIP_MIDDLE - STRIP_BODY // 3 : STRIP_MIDDLE + STRIP_BODY // 3 + 1].sum(axis=0)

    def span(group: list[Symbol], steps: tuple[int, int], columns: tuple[int, int]) -> Span:
        text = "".join(each.text for each in group)
        confidence = 0.0 if UNREADABLE in text else probability_of(codec.encode(text), probabilities[slice(*steps)])
        block = min(int(sum(columns) / 2 * found.spacing / BLOCK), len(found.middle) - 1)
        baseline = float(found.middle[block]) + found.body / 2
        return Span(clean_text(text), confidence, _edges(is_ink, *columns, found), baseline)

    words = []
    steps = [0, *((left[-1].step + right[0].step + 1) // 2 for left, right in pairwise(groups)), len(probabilities)]
    gaps = [
        0,
        *(_widest_gap(body_ink, left[-1].step, right[0].step) for left, right in pairwise(groups)),
        len(body_ink),
    ]
    for group, (first, last), (start, end) in zip(groups, pairwise(steps), pairwise(gaps), strict=False):
        start = max(start, int(group[0].step * STEP - _REACH * (3 if UNREADABLE in group[0].text else 1)))
        end = min(end, int(group[-1].step * STEP + _REACH * (3 if UNREADABLE in group[-1].text else 1)))
        if (inked := np.flatnonzero(body_ink[start:end])).size:
            start, end = start + max(0, int(inked[0]) - 2), min(end, start + int(inked[-1]) + 3)
        parts = [group[slice(*match.span())] for match in SYLLABLE.finditer("".join(each.text for each in group))]
        inner = [first, *(part[0].step for part in parts[1:]), last]
        middles = [_cut(body_ink, left[-1], right[0]) for left, right in pairwise(parts)]
        columns = np.clip([start, *middles, end], start, end).tolist()
        syllables = tuple(map(span, parts, pairwise(inner), pairwise(columns)))
        words.append(span(group, (first, last), (start, end))._replace(syllables=syllables))
    return words


def _cut(ink: np.ndarray, left: Symbol, right: Symbol) -> int:
    """The column between two syllables. Digits have no headline, so there it can follow the paper."""
    middle = (left.step + right.step + 1) * STEP // 2
    if left.text.isalpha() or right.text.isalpha() or not (left.text.isdigit() or right.text.isdigit()):
        return middle
    columns = np.arange(left.step * STEP + STEP, min(right.step * STEP + STEP // 2, len(ink)))
    return int(columns[np.argmin(ink[columns] + 0.2 * np.abs(columns - middle - 1))]) if columns.size else middle


def _widest_gap(ink: np.ndarray, first_step: int, last_step: int) -> int:
    """The column between two steps that has the least ink around it."""
    start = first_step * STEP
    return start + int(np.convolve(ink[start : (last_step + 1) * STEP] - 99, [1, 2, 3, 4, 3, 2, 1])[3:-3].argmin())


def _edges(is_ink: np.ndarray, start: int, end: int, found: Normalised) -> Edges:
    """From the strip's columns to the picture's pixels."""
    end = max(end, start + 1)
    # Rows count only while they join the body, as the strip may hold parts of the lines above and below.
    has_ink = np.convolve(is_ink[:, start:end].any(axis=1), [1, 1, 1, 1], "same") > 0
    has_ink[STRIP_MIDDLE - STRIP_BODY // 2 : STRIP_MIDDLE + STRIP_BODY // 2 + 1] = True
    top = STRIP_MIDDLE - int(np.append(has_ink[:STRIP_MIDDLE][::-1], False).argmin())
    bottom = STRIP_MIDDLE + int(np.append(has_ink[STRIP_MIDDLE:], False).argmin())
    left, right, scale = start * found.spacing, end * found.spacing, found.body / STRIP_BODY
    middle = found.middle[min(int(left / BLOCK), len(found.middle) - 1) : int(right / BLOCK) + 1]
    top_row, bottom_row = middle.min() + (top - STRIP_MIDDLE) * scale, middle.max() + (bottom - STRIP_MIDDLE) * scale
    return left, max(0.0, float(top_row)), right, min(float(bottom_row), INPUT_HEIGHT)
