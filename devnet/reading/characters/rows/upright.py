"""A scanned or photographed page as upright ink, without its ruled lines or grid."""

from dataclasses import dataclass

import cv2
import numpy as np

from devnet.reading.pictures.ink import ink_mask, ink_strength, long_lines, shrink

_WORKING_SIZE = 2000
_MOST_TILT = 20.0
_SHARE_OF_PEAK = 0.28


@dataclass(frozen=True)
class Page:
    strength: np.ndarray
    mask: np.ndarray
    letter_height: float
    to_original: np.ndarray  # A 2×3 matrix from these pixels to the picture's.


def upright_page(grey: np.ndarray) -> Page:
    working, factor = shrink(grey, _WORKING_SIZE)
    strength = ink_strength(working, widest_stroke=max(19, min(working.shape) // 12))
    mask = ink_mask(strength, _SHARE_OF_PEAK)
    turn, size = _turning(working.shape, _tilt(mask))
    strength = cv2.warpAffine(strength, turn, size)
    mask = (cv2.warpAffine(mask * 255, turn, size) > 100).astype(np.uint8)

    height, width = working.shape
    letter_height = typical_height(mask & ~long_lines(mask, width // 3, max(height, width) // 3, slack=5))
    letter_height = max(letter_height, typical_height(mask) if _is_compact(mask) else 0)
    # A word's headline is long too, but not that long, and it stops short of the picture's edges.
    rules = long_lines(mask, int(min(9 * letter_height, 0.97 * width)), int(3 * letter_height), slack=5)
    if (rules & mask).any():
        is_darker = strength > 1.35 * np.percentile(strength[(rules & mask) > 0], 90)
        kept = mask & (~rules | is_darker)
        # Give back the strokes that crossed a line.
        mask = kept | (mask & cv2.morphologyEx(kept, cv2.MORPH_CLOSE, np.ones((11, 11), np.uint8)))
        letter_height = typical_height(mask)
    return Page(strength, mask, letter_height, cv2.invertAffineTransform(turn) * factor)


def _is_compact(mask: np.ndarray) -> bool:
    """Whether the ink is a few shapes clear of the edges: large letters, whose own strokes are long lines."""
    count, _, stats, _ = cv2.connectedComponentsWithStats(mask)
    sizes = stats[1:, cv2.CC_STAT_AREA]
    return bool(count > 1 and np.sum(sizes > 0.01 * sizes.max()) <= 6 and not (mask[0].any() or mask[:, 0].any()))


def bridged(mask: np.ndarray) -> np.ndarray:
    """The ink, grown over breaks of about a pen's width. Less so sideways, where the next character is close."""
    pen = 2 * mask.sum() / max(int(np.sum(mask - cv2.erode(mask, np.ones((3, 3), np.uint8)))), 1)
    return cv2.dilate(mask, np.ones((round(pen) + 3, max(2, round(pen / 2))), np.uint8))


def typical_height(mask: np.ndarray) -> float:
    """The height of the piece that holds the median ink pixel, so that specks and dots hardly count."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(bridged(mask))
    by_height = stats[1:][np.argsort(stats[1:, cv2.CC_STAT_HEIGHT])]
    if not len(by_height):
        return float(len(mask))
    reach = np.cumsum(np.minimum(by_height[:, cv2.CC_STAT_AREA], 4 * np.percentile(by_height[:, cv2.CC_STAT_AREA], 90)))
    return float(by_height[np.searchsorted(reach, reach[-1] / 2), cv2.CC_STAT_HEIGHT])


def _tilt(mask: np.ndarray) -> float:
    """The angle, in degrees, at which the ink gathers most tightly into rows."""
    y, x = np.nonzero(mask)
    if not len(x) or (np.ptp(x) < 2.5 * typical_height(mask) and _is_compact(mask)):
        return 0.0
    y = y[:: len(y) // 30_000 + 1]
    x = x[:: len(x) // 30_000 + 1]

    def tightness(degrees: float) -> float:
        rows = y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))
        counts = np.convolve(np.bincount((rows - rows.min()).astype(int)), [1, 2, 3, 2, 1])
        return float(np.sum(counts.astype(float) ** 2))

    rough = max(np.arange(-_MOST_TILT, _MOST_TILT + 0.1, 0.5), key=tightness)
    best = max(rough + np.arange(-0.5, 0.51, 0.05), key=tightness)
    return float(best) if tightness(best) > 1.03 * tightness(0) else 0.0


def _turning(shape: tuple[int, ...], degrees: float) -> tuple[np.ndarray, tuple[int, int]]:
    height, width = shape
    turn = cv2.getRotationMatrix2D((0, 0), degrees, 1)
    corners = np.array([[0, 0], [width, 0], [0, height], [width, height]]) @ turn[:, :2].T
    turn[:, 2] = -corners.min(axis=0)
    new_width, new_height = np.ceil(np.ptp(corners, axis=0)).astype(int).tolist()
    return turn, (new_width, new_height)
