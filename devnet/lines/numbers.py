"""What is known of numbers beyond their digits' shapes: their digits keep an even pace."""

from itertools import pairwise

import numpy as np

from devnet.lines.beam_search import Symbol
from devnet.lines.codec import Codec
from devnet.lines.sizes import STEP, STRIP_BODY, STRIP_MIDDLE

_SURE = 0.7
_FAINT_INK = 45
_WIDE_GAP = 1.7  # Against the usual distance between two digits.


def without_doubles(symbols: list[Symbol], probabilities: np.ndarray, codec: Codec) -> list[Symbol]:
    """Two digits at neighbouring steps are two guesses at one digit, unless both are sure."""

    def share(symbol: Symbol) -> float:
        return float(probabilities[symbol.step, codec.numbers[symbol.text]])

    kept: list[Symbol] = []
    for symbol in symbols:
        is_beside = kept and symbol.step - kept[-1].step < 2 and (kept[-1].text + symbol.text).isdigit()
        if is_beside and min(share(kept[-1]), share(symbol)) < _SURE:
            kept[-1] = max(kept[-1], symbol, key=share)
        else:
            kept.append(symbol)
    return kept


def one_digit_a_shape(
    symbols: list[Symbol], probabilities: np.ndarray, codec: Codec, strip: np.ndarray
) -> list[Symbol]:
    """In a row of digits, a shape of a digit's size that stands apart is one digit, neither none nor two."""
    is_ink = strip[STRIP_MIDDLE - STRIP_BODY : STRIP_MIDDLE + STRIP_BODY] > _FAINT_INK
    edges = np.flatnonzero(np.diff(is_ink.any(axis=0), prepend=False, append=False))
    digits = [number for text, number in codec.numbers.items() if text.isdigit()]
    for start, end in edges.reshape(-1, 2).tolist():
        height = is_ink[:, start:end].any(axis=1).sum()
        # The edge of a shadow or of the paper runs from top to bottom.
        if not (0.8 * STRIP_BODY < height < len(is_ink) and 0.5 * height < end - start < 1.15 * height):
            continue
        first, last = max(0, start - STEP // 2) // STEP, min(end // STEP + 1, len(probabilities))
        inside = [each for each in symbols if first <= each.step < last and each.text != " "]
        if len(inside) != 1 and first < last:
            step, column = np.unravel_index(probabilities[first:last, digits].argmax(), (last - first, len(digits)))
            best = Symbol(codec.labels[digits[column]], first + int(step) if inside else (start + end) // (2 * STEP))
            symbols = sorted([*(each for each in symbols if each not in inside), best], key=lambda each: each.step)
    return symbols


def spaced_by_distance(symbols: list[Symbol]) -> list[Symbol]:
    """In a row of digits, only a gap much wider than the usual one is a space."""
    digits = [each for each in symbols if each.text != " "]
    distances = np.diff([each.step for each in digits])
    if len(distances) < 3:
        return symbols
    spaces, spaced = [each.step for each in symbols if each.text == " "], digits[:1]
    for (before, after), distance in zip(pairwise(digits), distances, strict=True):
        was_seen = any(before.step < step < after.step for step in spaces)
        if distance > np.median(distances) * (_WIDE_GAP if was_seen else _WIDE_GAP**2) + 1:
            spaced.append(Symbol(" ", (before.step + after.step) // 2))
        spaced.append(after)
    return spaced
