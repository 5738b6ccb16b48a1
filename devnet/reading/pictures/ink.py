"""Tell ink from paper in a picture that is too large for a model: a photo or a page."""

import cv2
import numpy as np

_PAPER_GRID = 96
_FAINTEST_INK = 0.045


def shrink(grey: np.ndarray, longest_side: int) -> tuple[np.ndarray, int]:
    """Reduce by a whole factor, which is fast and keeps hairlines, and give that factor."""
    factor = min(-(-max(grey.shape) // longest_side), *grey.shape)
    if factor == 1:
        return grey, 1
    height = grey.shape[0] // factor
    width = grey.shape[1] // factor
    return cv2.resize(grey[: height * factor, : width * factor], (width, height), interpolation=cv2.INTER_AREA), factor


def ink_strength(grey: np.ndarray, widest_stroke: int) -> np.ndarray:
    """How far each pixel is from the paper around it, from 0 to 1, for ink of either polarity."""
    coarse, _ = shrink(grey, _PAPER_GRID)
    typical, nearby = (cv2.resize(cv2.medianBlur(coarse, window), grey.shape[::-1]) for window in (41, 11))
    kernel = np.ones((widest_stroke | 1, widest_stroke | 1), np.uint8)
    # Ink is both thin and unlike the typical paper. A shadow's edge is not thin; a gap between strokes is not unlike.
    darker = cv2.min(cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, kernel), cv2.subtract(typical, grey))
    lighter = cv2.min(cv2.morphologyEx(grey, cv2.MORPH_TOPHAT, kernel), cv2.subtract(grey, typical))
    if np.sum(lighter.astype(np.float32) ** 3) > np.sum(darker.astype(np.float32) ** 3):
        grey = 255 - grey
        nearby = 255 - nearby
    # The paper goes on beyond the border, or else light that falls off towards it would pass for ink.
    inner = np.s_[widest_stroke:-widest_stroke, widest_stroke:-widest_stroke]
    extended = np.pad(nearby, widest_stroke, mode="edge")
    extended[inner] = cv2.blur(grey, (3, 3))
    paper = cv2.morphologyEx(extended, cv2.MORPH_CLOSE, kernel)[inner].astype(np.float32)
    return np.clip((paper - grey) / (paper + 25), 0, 1)


def ink_mask(strength: np.ndarray, share_of_peak: float) -> np.ndarray:
    grain = 3.5 * float(np.median(strength[::3, ::3]))
    threshold = max(share_of_peak * float(cv2.blur(strength, (2, 2)).max()), grain, _FAINTEST_INK)
    return (strength > threshold).astype(np.uint8)


def long_lines(mask: np.ndarray, across: int, down: int, slack: int) -> np.ndarray:
    """The pixels of straight lines at least `across` wide or `down` high, which may wander by `slack`."""
    level = cv2.dilate(mask, np.ones((slack, 1), np.uint8))
    upright = cv2.dilate(mask, np.ones((1, slack), np.uint8))
    level = cv2.morphologyEx(level, cv2.MORPH_OPEN, np.ones((1, across | 1), np.uint8))
    upright = cv2.morphologyEx(upright, cv2.MORPH_OPEN, np.ones((down | 1, 1), np.uint8))
    return level | upright


def ink_of(grey: np.ndarray, widest: int) -> np.ndarray:
    """From 0 to 1, against the paper around it. A mark that is wider than `widest` counts as a shadow."""
    factor = max(1, widest // 9)
    size = [max(1, side // factor) for side in grey.shape[::-1]]
    small = cv2.resize(cv2.dilate(grey, np.ones((3, 3), np.uint8)), size, interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((widest // factor | 1,) * 2, np.uint8))
    paper = cv2.resize(paper, grey.shape[::-1], interpolation=cv2.INTER_LINEAR)
    return np.clip(1 - cv2.divide(grey, np.maximum(paper, 1), dtype=cv2.CV_32F), 0, 1)
