"""What was read: document, page, line, word, character. Every output format is a view of this tree."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

Box = tuple[int, int, int, int]  # x, y, width and height, in the pixels of the picture as its EXIF tag turns it.
Points = tuple[tuple[int, int], ...]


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


@dataclass(frozen=True)
class Line:
    text: str
    box: Box
    outline: Points
    baseline: Points  # In reading direction.
    words: tuple[Word, ...]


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


@dataclass(frozen=True)
class Document:
    pages: tuple[Page, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def lines(self) -> list[Line]:
        return [line for page in self.pages for line in page.lines]

    @property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]

    @property
    def characters(self) -> list[Character]:
        return [character for word in self.words for character in word.characters]

    @property
    def warnings(self) -> list[str]:
        return [warning for page in self.pages for warning in (*page.warnings, *filter(None, [page.error]))]

    def as_json(self) -> dict[str, Any]:
        pages: list[dict[str, Any]] = [asdict(page) | {"text": page.text} for page in self.pages]
        words = [word for page in pages for line in page["lines"] for word in line["words"]]
        characters = [character for word in words for character in word.pop("characters")]
        return {"text": self.text, "warnings": self.warnings, "characters": characters, "pages": pages}


def points_within(points: np.ndarray, shape: tuple[int, ...]) -> Points:
    """From x + iy to whole pixels inside a picture."""
    x, y = np.clip(points.real, 0, shape[1]), np.clip(points.imag, 0, shape[0])
    return tuple(zip(np.rint(x).astype(int).tolist(), np.rint(y).astype(int).tolist(), strict=True))


def box_around(points: Points) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(1, max(xs) - min(xs)), max(1, max(ys) - min(ys))


def corners_of(box: Box) -> Points:
    x, y, width, height = box
    return (x, y), (x + width, y), (x + width, y + height), (x, y + height)
