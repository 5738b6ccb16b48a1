"""Every size and tuned number of the reader. Each model's file holds its own, so all three runtimes read one place.

The values here are what a new export writes, and what a file gets that was exported before it had them.
Lengths are in text heights unless they name another unit. The text height runs from the headline to the baseline.
"""

from dataclasses import asdict, dataclass, fields
from typing import Any, NamedTuple, TypeVar

Weights = tuple[float, ...]


@dataclass(frozen=True)
class PageSettings:
    """In the detector's file."""

    # The heights and widths that the detector is run at, and how much of a tile's edge is only there to be seen.
    tiles: tuple[tuple[int, int], ...] = (
        (64, 128),
        (64, 256),
        (96, 512),
        (128, 128),
        (128, 512),
        (256, 256),
        (448, 448),
    )
    tile_margin: int = 24
    most_pixels: int = 2_300_000  # A larger copy of the picture is searched only if the smaller shows small text.
    small_text: float = 6.0  # Pixels. Smaller text is left to the next larger copy.
    faintest_detail: float = 2.0  # Grey levels. A cell with no more detail than this holds no ink,
    detail_over_grain: float = 2.5  # and nor does one with no more than this many times the paper's.
    explained_reach: float = 1.2  # Ink this near to a sure point is its line's, and is not searched again.
    tallest_explaining: float = 64.0  # Pixels. A taller line may be a shadow, with real lines inside it.
    point_certainty: float = 0.3  # For a point to be followed.
    line_certainty: float = 0.66  # For a chain of points to be read as a line,
    sure_certainty: float = 0.85  # and to stay a line even if no word in it is likely.
    page_pull: float = 0.35  # How far the page's direction sways a point's, and being upright sways the page's.
    upright_votes: float = 15.0  # Being upright counts for no more than this many sure points.
    step_reach: float = 1.7  # How far ahead the next points of a line may lie,
    side_reach: float = 0.55  # and how far to its side.
    row_tolerance: float = 0.85  # By how much two segments of one line may differ in level.
    word_gap: float = 2.4  # Segments with a smaller gap are read as one.
    prose_length: float = 9.0  # The usual line of a column of prose is at least this long,
    prose_fill: float = 0.68  # fills this share of the column,
    prose_spacing: float = 5.0  # and is no further than this from the next.
    block_gap: float = 1.6  # A new block starts where the line spacing or the text height changes by this factor.
    crop_text_height: float = 22.0  # Pixels, in the picture that the line model is given.
    cut_out_height: float = 5.0  # A word in a picture that is no higher than this goes to the line model as it is.
    crop_margin: float = 1.1  # At each end of a segment.


@dataclass(frozen=True)
class LineSettings:
    """In a line model's file."""

    widths: tuple[int, ...] = (128, 192, 256, 320, 384, 448, 512, 640, 768, 896, 1024, 1280, 1536)  # That it is run at.
    usual_room: float = 1.1  # The input's width against a crop's. The strip is narrower, and must hold the crop.
    most_squeeze: float = 1.12  # A strip that is squeezed more than this is made again, with more room.
    beam: int = 8  # How many texts are kept, and how many symbols are tried, at each step.
    floor: float = 3e-3  # Symbols, and texts against the best, that are less likely than this are not followed.
    sure_space: float = 0.9  # The search starts afresh after a space that is this likely.
    language_weight: float = 0.7
    symbol_bonus: float = 2.5  # Makes up for the language model's cost of an ordinary symbol.
    most_cost: float = 7.5  # No symbol costs more, so that a rare name is read as it is written.
    least_weight: float = 0.005  # A language that has become less likely than this is left out until the next word.
    unknown_word_share: float = 0.15  # How likely a word is that no list has, against what its letters alone say.
    own_words_share: float = 0.3  # How likely a word is to come from the user's own list.
    second_look_below: float = 0.7  # A word with less confidence is read again,
    views: tuple[tuple[float, float], ...] = ((0.8, 0.15), (1.25, -0.15))  # with each of these stretches and slants.
    other_digits: float = 0.1  # How many numbers a page is taken to have of each set, beside those that are sure.
    ink_level: float = 70.0  # In the normaliser's strip, from 0 to 255.
    unsure_below: float = 0.7
    # Logistic regressions on a word's `evidence`, one for each way to read.
    confidence: Weights = (0.347, 0.566, 0.484, 0.123, -0.555)
    confidence_without_language: Weights = (0.347, 0.566, 0.484, 0.0, -0.555)
    confidence_of_digits: Weights = (0.347, 0.566, 0.484, 0.123, -0.555)
    confidence_with_own_words: Weights = (0.347, 0.566, 0.484, 0.123, -0.555)


class StripSize(NamedTuple):
    """In pixels."""

    height: int
    text_height: int
    middle: int  # The row halfway between the headline and the baseline.
    share: float = 0.75  # Its width against the input's.
    block: int = 8  # The input's columns for each answer of the normaliser's network.


STRIP_SIZES = {"line-1": StripSize(40, 15, 21), "line-2": StripSize(48, 18, 26)}

Settings = TypeVar("Settings", PageSettings, LineSettings)


def settings_from(details: dict[str, Any], kind: type[Settings]) -> Settings:
    stored = details.get("settings", {})
    return kind(**{entry.name: _frozen(stored[entry.name]) for entry in fields(kind) if entry.name in stored})


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def with_line_settings(details: dict[str, Any]) -> dict[str, Any]:
    """A line model's `devnet.json`, with all that another runtime reads from it."""
    strip = STRIP_SIZES[details["normaliser"]]._asdict()
    return details | {"settings": asdict(settings_from(details, LineSettings)), "strip": strip}
