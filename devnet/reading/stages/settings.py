"""Every tuned number of the reader. Each model's file holds its own, so all three runtimes read them from one place.

The values here are what a new export writes, and what a file gets that was exported before it had settings.
Lengths are in text heights unless they name another unit. The text height runs from the headline to the baseline.
"""

from dataclasses import dataclass, fields
from typing import Any, TypeVar


@dataclass(frozen=True)
class PageSettings:
    """In the detector's file."""

    most_pixels: int = 2_300_000  # A larger copy of the picture is searched only if the smaller shows small text.
    small_text: float = 6.0  # Pixels. Smaller text is left to the next larger copy.
    point_certainty: float = 0.3  # For a point to be followed.
    line_certainty: float = 0.66  # For a chain of points to be read as a line,
    sure_certainty: float = 0.85  # and to stay a line even if nothing in it can be read.
    page_pull: float = 0.35  # How far the page's direction sways a point's, and being upright sways the page's.
    step_reach: float = 1.7  # How far ahead the next points of a line may lie,
    side_reach: float = 0.55  # and how far to its side.
    row_tolerance: float = 0.85  # By how much two segments of one line may differ in level.
    word_gap: float = 2.4  # Segments with a smaller gap are read as one.
    prose_length: float = 9.0  # The usual line of a column of prose is at least this long,
    prose_fill: float = 0.68  # fills this share of the column,
    prose_spacing: float = 5.5  # and is no further than this from the next.
    block_gap: float = 1.6  # A new block starts where the line spacing or the text height changes by this factor.
    crop_text_height: float = 22.0  # Pixels, in the picture that the line model is given.
    cut_out_height: float = 5.0  # A word in a picture that is no higher than this goes to the line model as it is.
    crop_margin: float = 1.1  # At each end of a segment.


@dataclass(frozen=True)
class LineSettings:
    """In a line model's file."""

    beam: int = 12  # How many texts are kept, and how many symbols are tried, at each step.
    floor: float = 1e-3  # Symbols, and texts against the best, that are less likely than this are not followed.
    sure_space: float = 0.9  # The search starts afresh after a space that is this likely.
    language_weight: float = 0.7
    symbol_bonus: float = 2.5  # Makes up for the language model's cost of an ordinary symbol.
    most_cost: float = 7.5  # No symbol costs more, so that a rare name is read as it is written.
    own_words_share: float = 0.3  # How likely a word is to come from the user's own list.
    ink_level: float = 70.0  # In the normaliser's strip, from 0 to 255.
    unsure_below: float = 0.7
    # A logistic regression on a word's `evidence`. These were fitted for `line-base`.
    confidence: tuple[float, ...] = (0.273, 0.543, -0.11, 0.228, -0.256)


Settings = TypeVar("Settings", PageSettings, LineSettings)


def settings_from(details: dict[str, Any], kind: type[Settings]) -> Settings:
    stored = details.get("settings", {})
    known = {each.name: stored[each.name] for each in fields(kind) if each.name in stored}
    return kind(**{name: tuple(value) if isinstance(value, list) else value for name, value in known.items()})  # type: ignore[arg-type]
