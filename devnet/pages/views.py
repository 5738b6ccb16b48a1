"""A picture scaled and turned, with the way back to its own pixels. Points are x + iy."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.lines.framing import paper_grey


class View(NamedTuple):
    pixels: np.ndarray
    factor: complex  # A point of the view, times this and plus the offset, is a point of the picture.
    offset: complex = 0

    def to_picture(self, points: np.ndarray) -> np.ndarray:
        return points * self.factor + self.offset

    def from_picture(self, points: np.ndarray) -> np.ndarray:
        return (points - self.offset) / self.factor


class Pyramid:
    """A picture and its halves, so that each view starts from the smallest copy that has enough pixels."""

    def __init__(self, grey: np.ndarray) -> None:
        self.shape, self._halves = grey.shape, [grey]

    def view(self, scale: float, angle: float = 0.0) -> View:
        """`angle` is the direction of the writing, in radians. It is level in the view."""
        level = 0
        while scale * 2**level <= 0.5 and min(self._halves[level].shape) >= 2:
            if level + 1 == len(self._halves):
                height, width = (side // 2 for side in self._halves[level].shape)
                even = self._halves[level][: 2 * height, : 2 * width]
                self._halves.append(cv2.resize(even, (width, height), interpolation=cv2.INTER_AREA))
            level += 1
        pixels, rest = self._halves[level], max(scale * 2**level, 1 / min(self._halves[level].shape))
        pixels = cv2.resize(
            pixels, None, fx=rest, fy=rest, interpolation=cv2.INTER_AREA if rest < 1 else cv2.INTER_CUBIC
        )
        if not angle:
            return View(pixels, 2**level / rest)
        turn = complex(np.exp(1j * angle))
        corners = np.array([0, pixels.shape[1], 1j * len(pixels), complex(*pixels.shape[::-1])]) / turn
        start = complex(corners.real.min(), corners.imag.min()) * turn
        first = start + (0.5 + 0.5j) * (turn - 1)  # OpenCV counts from the centres of pixels.
        matrix = np.array([[turn.real, -turn.imag, first.real], [turn.imag, turn.real, first.imag]])
        size = (max(1, round(np.ptp(corners.real))), max(1, round(np.ptp(corners.imag))))
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        turned = cv2.warpAffine(pixels, matrix, size, flags=flags, borderValue=paper_grey(pixels))
        return View(turned, turn * 2**level / rest, start * 2**level / rest)
