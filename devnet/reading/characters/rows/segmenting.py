"""Cut a page into lines of separately written characters."""

from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from devnet.reading.characters.rows.upright import Page, bridged, upright_page


@dataclass(frozen=True)
class Cutout:
    picture: np.ndarray  # Upright, dark on white, without its neighbours.
    box: tuple[int, int, int, int]  # x, y, width and height in the original picture.
    follows_space: bool
    is_dash: bool
    is_word: bool


@dataclass(frozen=True)
class _Piece:
    components: tuple[int, ...]
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def joined(self, other: "_Piece") -> "_Piece":
        corners = min(self.left, other.left), min(self.top, other.top)
        return _Piece(
            self.components + other.components, *corners, max(self.right, other.right), max(self.bottom, other.bottom)
        )

    def distance(self, other: "_Piece") -> float:
        across = max(other.left - self.right, self.left - other.right, 0)
        return float(np.hypot(across, max(other.top - self.bottom, self.top - other.bottom, 0)))


def cut_into_lines(grey: np.ndarray) -> list[list[Cutout]]:
    """Lines from top to bottom, each from left to right."""
    page = upright_page(grey)
    size = page.letter_height
    if size < 8:
        return []
    labels = cv2.connectedComponents(bridged(page.mask))[1] * page.mask
    areas = np.bincount(labels.ravel())
    pieces = _pieces(labels)
    pieces = [
        piece for piece in pieces if areas[piece.components] >= max(3, 0.003 * size**2) and piece.height < 3.5 * size
    ]
    lines = _lines([piece for piece in pieces if piece.height >= 0.5 * size], size)
    dashes = _attach([piece for piece in pieces if piece.height < 0.5 * size], lines, size)
    return [_cutouts(_join_halves(line, dashes, size), dashes, page, labels) for line in lines]


def _pieces(labels: np.ndarray) -> list[_Piece]:
    rows, columns = np.nonzero(labels)
    points = np.stack([columns, rows], axis=1)
    numbers = labels[rows, columns]
    starts = np.full((labels.max() + 1, 2), max(labels.shape))
    ends = np.zeros((labels.max() + 1, 2), int)
    np.minimum.at(starts, numbers, points)
    np.maximum.at(ends, numbers, points + 1)
    return [
        _Piece((number,), *starts[number].tolist(), *ends[number].tolist()) for number in np.unique(numbers).tolist()
    ]


def _lines(bodies: list[_Piece], size: float) -> list[list[_Piece]]:
    """Follow each line rightwards by its last few pieces, so that it may drift or curve."""
    lines: list[list[_Piece]] = []
    for piece in sorted(bodies, key=lambda piece: piece.left):
        offsets = [abs(piece.middle - float(np.mean([neighbour.middle for neighbour in line[-3:]]))) for line in lines]
        if offsets and min(offsets) < 0.7 * size:
            lines[int(np.argmin(offsets))].append(piece)
        else:
            lines.append([piece])
    return sorted(lines, key=lambda line: float(np.mean([piece.middle for piece in line])))


def _attach(marks: list[_Piece], lines: list[list[_Piece]], size: float) -> set[_Piece]:
    """Give dots, signs and broken-off strokes to the nearest character. Return those that are dashes of their own."""
    dashes: set[_Piece] = set()
    for mark in sorted(marks, key=lambda piece: -piece.width * piece.height):
        near = [
            (mark.distance(piece), number, index)
            for number, line in enumerate(lines)
            for index, piece in enumerate(line)
            if abs(piece.middle - mark.middle) < 2 * size and piece not in dashes
        ]
        distance, number, index = min(near, default=(np.inf, 0, 0))
        if distance > size:
            continue
        line = lines[number]
        owner = lines[number][index]
        is_between = distance > 0.1 * size and abs(owner.middle - mark.middle) < 0.3 * size
        if is_between and mark.width > max(0.25 * size, 2 * mark.height):
            dashes.add(mark)
            line.append(mark)
        elif is_between and max(mark.width, mark.height) > 0.33 * size:  # A small character, as ० often is.
            line.append(mark)
        elif distance < 0.45 * size:
            line[index] = owner.joined(mark)
    return dashes


def _join_halves(line: list[_Piece], dashes: set[_Piece], size: float) -> list[_Piece]:
    """Join pieces that stand over each other, and a bare vertical bar to its letter, as in ग, ण, श and आ."""
    line = sorted(line, key=lambda piece: piece.left)
    usual_gap = float(np.median([b.left - a.right for a, b in pairwise(line)])) if len(line) > 3 else 0.6 * size
    joined = line[:1]
    for piece in line[1:]:
        last = joined[-1]
        gap = piece.left - last.right
        narrower = min(piece.width, last.width)
        is_bar = piece.width < 0.24 * size and gap < min(0.4 * size, 0.8 * usual_gap)
        is_broken = gap < 0.3 * usual_gap and last.joined(piece).width < size
        if not {last, piece} & dashes and (-gap > 0.25 * narrower or is_bar or is_broken):
            joined[-1] = last.joined(piece)
        else:
            joined.append(piece)
    return joined


def _cutouts(line: list[_Piece], dashes: set[_Piece], page: Page, labels: np.ndarray) -> list[Cutout]:
    gaps = [b.left - a.right for a, b in pairwise(line)]
    usual = sorted(gaps)[(len(gaps) - 1) // 2] if gaps else 0
    wide = max(1.9 * usual, usual + 0.55 * page.letter_height)
    cutouts = []
    for piece, gap in zip(line, [0, *gaps], strict=True):
        window = np.s_[max(piece.top - 2, 0) : piece.bottom + 2, max(piece.left - 2, 0) : piece.right + 2]
        own = np.isin(labels[window], piece.components).astype(np.uint8)
        ink = page.strength[window] * cv2.dilate(own, np.ones((3, 3), np.uint8))
        picture = np.pad(255 - ink / ink.max() * 255, max(own.shape) // 6, constant_values=255).astype(np.uint8)
        corners = [(x, y, 1) for x in (piece.left, piece.right) for y in (piece.top, piece.bottom)]
        placed = np.maximum(np.array(corners) @ page.to_original.T, 0).round().astype(int)
        x, y = placed.min(axis=0).tolist()
        width, height = np.ptp(placed, axis=0).tolist()
        is_dash = piece in dashes
        cutouts.append(Cutout(picture, (x, y, width, height), gap > wide, is_dash, not is_dash and _is_word(own)))
    return cutouts


def _is_word(mask: np.ndarray) -> bool:
    """Whether one headline joins more letters than one character is wide."""
    height, width = mask.shape
    coverage = cv2.dilate(mask, np.ones((max(3, height // 7), 1), np.uint8)).mean(axis=1)
    headline = int(coverage[: height // 2 + 1].argmax())
    hanging = np.flatnonzero(mask[headline + height // 4 :].any(axis=0))
    return bool(coverage[headline] > 0.75 and hanging.size and np.ptp(hanging) > 1.65 * (height - headline) < width)
