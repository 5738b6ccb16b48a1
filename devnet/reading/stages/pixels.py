"""The reader's few picture operations, written out so that every runtime gets the same pixels. Points are x + iy."""

import math

import numpy as np

_SMALLEST_LEVEL = 20  # Pixels. A level with a shorter side is not halved again.
_ENOUGH_FOR_THE_PAPER = 2**18


def paper_grey(grey: np.ndarray) -> int:
    """The median."""
    counts = np.bincount(grey[::2, ::2].ravel())
    return int(np.searchsorted(counts.cumsum(), counts.sum() / 2))


def halved(grey: np.ndarray) -> np.ndarray:
    height, width = grey.shape
    even = grey[: height // 2 * 2, : width // 2 * 2]
    rows = np.add(even[::2], even[1::2], dtype=np.uint16)
    return ((rows[:, ::2] + rows[:, 1::2] + 2) >> 2).astype(np.uint8)


def window(grey: np.ndarray, left: int, top: int, shape: tuple[int, int], fill: int) -> np.ndarray:
    """A part of the picture, which may reach beyond it."""
    height, width = shape
    part = grey[max(top, 0) : top + height, max(left, 0) : left + width]
    whole = np.full(shape, fill, np.uint8)
    whole[max(-top, 0) :, max(-left, 0) :][: len(part), : part.shape[1]] = part
    return whole


def sampled(grey: np.ndarray, x: np.ndarray, y: np.ndarray, fill: int) -> np.ndarray:
    """Bilinear. A pixel's centre is at a half."""
    height, width = grey.shape
    is_inside = (x >= 0) & (x <= width) & (y >= 0) & (y <= height)
    x = np.clip(x - 0.5, 0, width - 1)
    y = np.clip(y - 0.5, 0, height - 1)
    left = x.astype(np.int32)
    top = y.astype(np.int32)
    across = (x - left).astype(np.float32)
    down = (y - top).astype(np.float32)

    def along_the_row(first: np.ndarray) -> np.ndarray:
        # On the last row or column the next one has no weight, so any pixel will do for it.
        before = grey.take(first, mode="clip").astype(np.float32)
        return before + across * (grey.take(first + 1, mode="clip") - before)

    first = top * width + left
    upper = along_the_row(first)
    lower = along_the_row(first + width)
    return np.where(is_inside, upper + down * (lower - upper) + 0.5, fill).astype(np.uint8)


class Pyramid:
    """A picture and its halves, down to one in which a letter that fills the picture is small."""

    def __init__(self, grey: np.ndarray) -> None:
        self.shape = grey.shape
        self.levels = [np.ascontiguousarray(grey)]
        while min(self.levels[-1].shape) >= _SMALLEST_LEVEL:
            self.levels.append(halved(self.levels[-1]))
        small_levels = (level for level in self.levels if level.size < _ENOUGH_FOR_THE_PAPER)
        self.paper = paper_grey(next(small_levels, self.levels[-1]))

    def sample(self, points: np.ndarray, spacing: float) -> np.ndarray:
        """From the level whose pixels are nearest in size to the spacing of the points."""
        nearest = math.floor(math.log2(spacing * 4 / 3))
        level = min(max(nearest, 0), len(self.levels) - 1)
        return sampled(self.levels[level], points.real / 2**level, points.imag / 2**level, self.paper)
