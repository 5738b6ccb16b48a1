"""Find a small character in a large picture."""

import cv2
import numpy as np

from devnet.reading.pictures.ink import ink_mask, ink_strength, long_lines, shrink

_WORKING_SIZE = 512
_SMALL = 0.42  # Ink that spans more of the picture than this survives scaling, so the model finds it by itself.
_MARGIN = 0.35


def crop_to_small_ink(grey: np.ndarray) -> np.ndarray:
    """A generous square around the character if it is small, and otherwise the whole picture."""
    working, factor = shrink(grey, _WORKING_SIZE)
    longest = max(working.shape)
    strength = ink_strength(working, widest_stroke=longest // 5)
    rules = _rules(strength)
    box = _character_box(ink_mask(strength * (1 - rules), share_of_peak=0.3))
    if box is None or (side := (box[2:] - box[:2]).max()) > _SMALL * longest:
        return grey
    centre = (box[:2] + box[2:]) // 2
    reach = max(int(side * (0.5 + _MARGIN)), 32 // factor)
    left, top = np.maximum(centre - reach, 0)
    right, bottom = centre + reach
    near = strength[top:bottom, left:right]
    is_rule = rules[top:bottom, left:right] > 0
    # A nearby line as dark as the ink may be a large character's headline or bar, and the box only its remainder.
    if np.sum(near[is_rule] > 0.75 * near[~is_rule].max()) > side:
        return grey
    return grey[top * factor : bottom * factor, left * factor : right * factor]


def _rules(strength: np.ndarray) -> np.ndarray:
    """Ruled lines, frames and the paper's edge: the straight lines of any shape that spans the whole picture."""
    height, width = strength.shape
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink_mask(strength, share_of_peak=0.15))
    spanning = stats[:, 2:4].max(axis=1) > 0.7 * max(height, width)
    spanning[0] = False
    if not spanning.any():
        return np.zeros(strength.shape, np.uint8)
    lines = long_lines(spanning[labels].astype(np.uint8), width // 4, height // 4, slack=7)
    # Ink that crosses a line is darker than the line.
    of_lines = strength[(lines > 0) & spanning[labels]]
    return lines * (strength < 1.4 * np.percentile(of_lines, 75)) if of_lines.size else lines


def _character_box(mask: np.ndarray) -> np.ndarray | None:
    """Left, top, right and bottom of the largest piece of ink with its peers and its neighbours."""
    count, _, stats, _ = cv2.connectedComponentsWithStats(mask)
    if count == 1:
        return None
    areas = stats[1:, cv2.CC_STAT_AREA]
    boxes = np.hstack([stats[1:, :2], stats[1:, :2] + stats[1:, 2:4]])
    chosen = areas >= 0.3 * areas.max()
    for _ in range(3):
        low = boxes[chosen, :2].min(axis=0)
        high = boxes[chosen, 2:].max(axis=0)
        gaps = np.maximum(boxes[:, :2] - high, low - boxes[:, 2:]).max(axis=1)
        chosen |= (gaps < 0.4 * (high - low).max()) & (areas >= 0.04 * areas.max())
    return np.concatenate([boxes[chosen, :2].min(axis=0), boxes[chosen, 2:].max(axis=0)])
