"""The part of a page that has writing, turned level and at one size of text."""

import math
from functools import cached_property
from typing import Any

import cv2
import numpy as np

from devnet.reading.pictures.ink import ink_of
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.tables.signs import Writing

UNIT = 22  # Pixels for a text height, as the line model takes it.
_MARGIN = 14 + 30j  # Empty rows and columns may lie so far from any writing.
_MOST_PIXELS = 24_000_000


class LevelPage:
    def __init__(self, picture: Pyramid, writing: Writing) -> None:
        self._step = writing.forward * writing.text_height  # On the page, for a text height across.
        height, width = picture.shape
        corners = np.array([0, width, 1j * height, width + 1j * height]) / self._step
        first, last = writing.bounds(_MARGIN)
        self._origin = complex(max(first.real, corners.real.min()), max(first.imag, corners.imag.min()))
        size = complex(min(last.real, corners.real.max()), min(last.imag, corners.imag.max())) - self._origin
        self.is_too_large = size.real * size.imag * UNIT**2 > _MOST_PIXELS
        self._size = [2 * max(8, round(side * UNIT / 2)) for side in (size.real, size.imag)]
        self._picture = picture
        self.starts = writing.starts - self._origin
        self.ends = writing.ends - self._origin

    def to_page(self, places: Any) -> Any:
        return (places + self._origin) * self._step

    def from_page(self, places: Any) -> Any:
        return places / self._step - self._origin

    @cached_property
    def grey(self) -> np.ndarray:
        levels = self._picture.levels
        level = min(max(math.floor(math.log2(abs(self._step) / UNIT * 4 / 3)), 0), len(levels) - 1)
        step = self._step / UNIT / 2**level
        start = self.to_page(complex(0.5, 0.5) / UNIT) / 2**level - complex(0.5, 0.5)
        matrix = np.array([[step.real, -step.imag, start.real], [step.imag, step.real, start.imag]])
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(levels[level], matrix, self._size, flags=flags, borderValue=self._picture.paper)

    @cached_property
    def ink(self) -> np.ndarray:
        """From 0 to 1, on the paper alone."""
        ink = ink_of(self.grey, UNIT)
        return cv2.max(ink - np.float32(np.median(ink[::7, ::7])), 0.0) * self._is_paper()

    def _is_paper(self) -> np.ndarray:
        """The even, light areas that have writing on them. A desk lies beyond an edge."""
        small = cv2.resize(self.grey, None, fx=4 / UNIT, fy=4 / UNIT, interpolation=cv2.INTER_AREA)
        paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((9, 9), np.uint8))
        is_even = cv2.morphologyEx(paper, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)) < 0.09 * paper
        areas = cv2.connectedComponents(is_even.view(np.uint8), connectivity=4)[1]
        written = [_at(areas, places * 4) for places in (self.starts, self.ends)]
        is_paper = (np.isin(areas, written) & is_even).view(np.uint8)
        is_paper = cv2.morphologyEx(is_paper, cv2.MORPH_CLOSE, np.ones((9, 9), np.uint8))
        return cv2.resize(is_paper, self.grey.shape[::-1], interpolation=cv2.INTER_NEAREST)

    def pen_in(self, ink: np.ndarray) -> float:
        """The strength of the writing."""
        strongest = cv2.dilate(ink[::2, ::2], np.ones((UNIT // 2, UNIT // 2), np.uint8))
        return max(float(np.median(_at(strongest, (self.starts + self.ends) / 2 * UNIT / 2))), 0.05)

    @cached_property
    def noise(self) -> float:
        top, bottom = np.clip([self.starts.imag.min() - 1, self.starts.imag.max() + 1], 0, None) * UNIT
        sample = self.ink[int(top) : int(bottom) + 2, ::11]
        return 2 * float(np.quantile(np.abs(np.diff(sample, axis=0)), 0.6)) if len(sample) > 1 else 0.0


def _at(picture: np.ndarray, places: np.ndarray) -> np.ndarray:
    rows = places.imag.astype(int).clip(0, len(picture) - 1)
    return picture[rows, places.real.astype(int).clip(0, picture.shape[1] - 1)]
