"""Training batches: strips laid end to end in rows of one width, so that no time is spent on padding."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devnet.data.synthetic.materials import pick
from devnet.models.runs.recipe import Recipe
from devnet.reading.lines.sizes import STEP
from devnet.reading.stages.settings import StripSize
from devnet.training.lines.strip_changes import Strip, distorted, mirrored, set_into_a_line, struck_out

_WORDS_A_LINE = (1, 1, 2, 3, 4)  # How many real words are set side by side.
_MIRRORED = 0.015  # The share of strips that are shown as from the back of the sheet.
_STRUCK = 0.02  # The share of real words that are crossed out.


class Share(NamedTuple):
    pool: Sequence[Strip]
    draws: float  # How often it is drawn from, against the others.
    has_real_words: bool = False


class Mixture(NamedTuple):
    shares: Sequence[Share]
    size: StripSize

    def draw(self, random: np.random.Generator) -> Strip:
        limits = np.cumsum([share.draws for share in self.shares])
        share = self.shares[int(np.searchsorted(limits, random.random() * limits[-1]))]
        if share.has_real_words:
            words = [self._real_word(share.pool, random) for _ in range(pick(_WORDS_A_LINE, random))]
            strip = set_into_a_line(words, self.size, random)
        else:
            strip = pick(share.pool, random)
        return mirrored(strip, random) if random.random() < _MIRRORED else strip

    def _real_word(self, pool: Sequence[Strip], random: np.random.Generator) -> Strip:
        word = pick(pool, random)
        return struck_out(word, self.size, random) if random.random() < _STRUCK else word


def share_of(pool: Sequence[Strip], mean_width: float, pixel_share: float, has_real_words: bool = False) -> Share:
    width_of_a_draw = mean_width * (float(np.mean(_WORDS_A_LINE)) if has_real_words else 1)
    return Share(pool, pixel_share / width_of_a_draw, has_real_words)


def narrowest_width(text: str) -> int:
    """CTC needs a step for each symbol, and one more between two that are the same."""
    repeats = sum(first == second for first, second in pairwise(text))
    return STEP * (len(text) + repeats)


class _Placed(NamedTuple):
    strip: Strip
    width: int


def batch_of(
    mixture: Mixture, rows: int, width: int, recipe: Recipe, random: np.random.Generator
) -> tuple[np.ndarray, list[str]]:
    """The pixels, and the text of each row, in which a space stands between two strips."""
    pixels = np.zeros((rows, mixture.size.height, width), np.uint8)
    texts = []
    for row, members in zip(pixels, _filled_rows(mixture, rows, width, recipe.augment, random), strict=True):
        random.shuffle(members)
        squeeze = min(1.0, width / sum(member.width for member in members))
        left = 0
        for strip, wanted in members:
            length = max(1, int(wanted * squeeze))
            row[:, left : left + length] = distorted(strip.pixels, mixture.size, length, recipe.augment, random)
            left += length

        texts.append(" ".join(word for member in members for word in member.strip.text.split()))
    return pixels, texts


def _filled_rows(
    mixture: Mixture, rows: int, width: int, augment: float, random: np.random.Generator
) -> list[list[_Placed]]:
    """A row may be too full, and is then squeezed. Rarely it would be left with too few steps for its text."""
    while True:
        filled = _shared_out(_drawn(mixture, rows, width, augment, random), rows)
        texts = (" ".join(member.strip.text for member in row) for row in filled)
        if all(narrowest_width(text) <= width for text in texts):
            return filled


def _drawn(mixture: Mixture, rows: int, width: int, augment: float, random: np.random.Generator) -> list[_Placed]:
    """Enough to fill the rows, with some text for each. Every strip that is drawn is used, however long it is."""
    drawn = []
    room = 0.98 * rows * width
    with_text = 0
    while room > 0 or with_text < rows:
        strip = mixture.draw(random)
        stretch = np.exp(random.normal(0, 0.1 * augment))
        length = max(STEP, narrowest_width(f"{strip.text} "), round(strip.pixels.shape[1] * stretch))
        drawn.append(_Placed(strip, length))
        room -= length
        with_text += bool(strip.text)
    return drawn


def _shared_out(drawn: list[_Placed], count: int) -> list[list[_Placed]]:
    """The widest first, each to the emptiest row. The loss needs text in every row, so blank strips come last."""
    rows: list[list[_Placed]] = [[] for _ in range(count)]
    for placed in sorted(drawn, key=lambda placed: (not placed.strip.text, -placed.width)):
        emptiest = min(rows, key=lambda row: sum(member.width for member in row))
        emptiest.append(placed)
    return rows
