"""The reader's few picture operations, written out so that every runtime gets the same pixels. Points are x + iy."""

import numpy as np


def paper_grey(grey: np.ndarray) -> int:
    """The median."""
    counts = np.bincount(grey[::2, ::2].ravel())
    return int(np.searchsorted(counts.cumsum(), counts.sum() / 2))


def halved(grey: np.ndarray) -> np.ndarray:
    even = grey[: len(grey) // 2 * 2, : grey.shape[1] // 2 * 2]
    rows = np.add(even[::2], even[1::2], dtype=np.uint16)
    return ((rows[:, ::2] + rows[:, 1::2] + 2) >> 2).astype(np.uint8)


def window(grey: np.ndarray, left: int, top: int, shape: tuple[int, int], fill: int) -> np.ndarray:
    """A part of the picture, which may reach beyond it."""
    part, whole = grey[max(top, 0) : top + shape[0], max(left, 0) : left + shape[1]], np.full(shape, fill, np.uint8)
    whole[max(-top, 0) :, max(-left, 0) :][: len(part), : part.shape[1]] = part
    return whole


class Pyramid:
    """A picture and its halves, down to one in which a letter that fills the picture is small."""

    def __init__(self, grey: np.ndarray, smallest_side: int = 20) -> None:
        self.levels = [np.ascontiguousarray(grey)]
        while min(self.levels[-1].shape) >= smallest_side:
            self.levels.append(halved(self.levels[-1]))
        self.paper = paper_grey(next((each for each in self.levels if each.size < 2**18), self.levels[-1]))

    def sample(self, points: np.ndarray, spacing: float) -> np.ndarray:
        """Bilinear, from the level whose pixels are nearest in size to the spacing of the points."""
        level = min(max(int(np.floor(np.log2(spacing * 4 / 3))), 0), len(self.levels) - 1)
        grey = self.levels[level]
        (height, width), x, y = grey.shape, points.real / 2**level, points.imag / 2**level
        is_inside = (x >= 0) & (x <= width) & (y >= 0) & (y <= height)
        x, y = np.clip(x - 0.5, 0, width - 1), np.clip(y - 0.5, 0, height - 1)
        left, top = x.astype(np.int32), y.astype(np.int32)
        across, down, first = (x - left).astype(np.float32), (y - top).astype(np.float32), top * width + left
        # On the last row or column the next one has no weight, so any pixel will do for it.
        a, b, c, d = (grey.take(first + step, mode="clip").astype(np.float32) for step in (0, 1, width, width + 1))
        upper, lower = a + across * (b - a), c + across * (d - c)
        return np.where(is_inside, upper + down * (lower - upper) + 0.5, self.paper).astype(np.uint8)
