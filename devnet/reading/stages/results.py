"""What was read: page, block, line, word, character. Every output format is a view of this tree."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

FORMAT = 2  # Of the JSON. Version 1 stated none, and had no blocks and no alternatives.
Box = tuple[int, int, int, int]  # x, y, width and height, in the pixels of the picture as its EXIF tag turns it.
Points = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Alternative:
    text: str
    confidence: float


@dataclass(frozen=True)
class Character:
    """A syllable, such as क, कि or र्म; or a digit or a mark."""

    text: str
    confidence: float
    unsure: bool
    line: int  # From 0, counted through all pages.
    box: Box


@dataclass(frozen=True)
class Word:
    text: str
    confidence: float
    unsure: bool
    box: Box
    characters: tuple[Character, ...] = field(repr=False)
    alternatives: tuple[Alternative, ...] = field(default=(), repr=False)  # Other readings, best first.


@dataclass(frozen=True)
class Line:
    text: str
    box: Box
    outline: Points
    baseline: Points  # In reading direction.
    words: tuple[Word, ...]
    block: int = 0  # From 0, counted within the page.


@dataclass(frozen=True)
class Block:
    """Lines that belong together: a heading, a paragraph or a table."""

    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def box(self) -> Box:
        return box_around(corner for line in self.lines for corner in corners_of(line.box))


@dataclass(frozen=True)
class Page:
    number: int  # From 1.
    width: int
    height: int
    angle: float  # Of the writing, in degrees clockwise.
    lines: tuple[Line, ...]
    warnings: tuple[str, ...] = ()
    error: str | None = None

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def blocks(self) -> list[Block]:
        return [Block(tuple(lines)) for _, lines in groupby(self.lines, lambda line: line.block)]


def points_within(points: Iterable[complex], shape: tuple[int, ...]) -> Points:
    """From x + iy to whole pixels inside a picture."""
    return tuple(
        (int(min(max(each.real, 0), shape[1]) + 0.5), int(min(max(each.imag, 0), shape[0]) + 0.5)) for each in points
    )


def box_around(points: Iterable[tuple[int, int]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(1, max(xs) - min(xs)), max(1, max(ys) - min(ys))


def corners_of(box: Box) -> Points:
    x, y, width, height = box
    return (x, y), (x + width, y), (x + width, y + height), (x, y + height)
