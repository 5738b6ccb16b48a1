"""What was read: page, block, table, line, word, character. Every output format is a view of this tree."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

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
    checked: bool = False  # A person has said that it is right.
    edited: bool = False  # A person has typed in it.
    extras: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)  # What a script added to its JSON.

    @property
    def is_a_persons(self) -> bool:
        """Nothing automatic may change such a line."""
        return self.checked or self.edited


@dataclass(frozen=True)
class Block:
    """Lines that belong together: a heading, a paragraph or a table."""

    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def box(self) -> Box:
        return box_around_boxes(line.box for line in self.lines)


def points_within(points: Iterable[complex], shape: tuple[int, ...]) -> Points:
    """From x + iy to whole pixels inside a picture."""
    height, width = shape
    return tuple((_pixel(point.real, width), _pixel(point.imag, height)) for point in points)


def _pixel(place: float, side: int) -> int:
    return int(min(max(place, 0), side) + 0.5)


def box_around(points: Iterable[tuple[int, int]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(1, max(xs) - min(xs)), max(1, max(ys) - min(ys))


def box_around_boxes(boxes: Iterable[Box]) -> Box:
    return box_around(corner for box in boxes for corner in corners_of(box))


def corners_of(box: Box) -> Points:
    x, y, width, height = box
    return (x, y), (x + width, y), (x + width, y + height), (x, y + height)
