"""Tell a blank's lines and bubbles from the rest of its print."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.pictures.ink import ink_of
from devnet.reading.stages.results import Box


class BlankInk(NamedTuple):
    lines: np.ndarray  # With dotted ones filled in.
    bubbles: list[Box]
    print: np.ndarray  # All the rest.
    text_height: float


def opened(mask: np.ndarray, height: float, width: float) -> np.ndarray:
    kernel = np.ones((max(1, round(height)) | 1, max(1, round(width)) | 1), np.uint8)
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, kernel)


def boxes_of(mask: np.ndarray) -> list[Box]:
    """Of its connected parts."""
    return list(map(tuple, cv2.connectedComponentsWithStats(mask)[2][1:, :4].tolist())) if mask.size else []


def split_ink(grey: np.ndarray, text_height: float, headlines: np.ndarray) -> BlankInk:
    """`headlines` marks where words were read, whose own lines are no lines to write on."""
    ink = ink_of(grey, round(2 * text_height))
    is_ink = (ink > min(0.22, 0.5 * ink.max() + 0.05)).astype(np.uint8)
    _, numbers, stats, _ = cv2.connectedComponentsWithStats(is_ink)
    is_bubble = _are_bubbles(numbers, stats, text_height)
    rest = is_ink & ~is_bubble[numbers]
    lines = _solid_lines(rest, numbers, stats, text_height) | _dotted_lines(rest, numbers, stats, text_height)
    lines &= ~_parts_within(lines, headlines)
    bubbles = list(map(tuple, stats[is_bubble, :4].tolist()))
    return BlankInk(lines, bubbles, rest & (cv2.dilate(lines, np.ones((3, 3), np.uint8)) == 0), text_height)


def _parts_within(lines: np.ndarray, area: np.ndarray) -> np.ndarray:
    count, numbers = cv2.connectedComponents(lines)
    inside = np.bincount(numbers[area > 0], minlength=count)
    return (inside > 0.9 * np.bincount(numbers.ravel()))[numbers]


def _are_bubbles(numbers: np.ndarray, stats: np.ndarray, text_height: float) -> np.ndarray:
    """Thin rings, round or oval, that are larger than a zero."""
    found = np.zeros(len(stats), bool)
    for number, (x, y, width, height, area) in enumerate(stats.tolist()):
        if not (
            0.95 * text_height < height < 4 * text_height
            and 0.9 < width / height < 1.9
            and area < 0.42 * width * height
        ):
            continue
        rows, columns = np.nonzero(numbers[y : y + height, x : x + width] == number)
        around = (columns + 0.5) / width * 2 - 1 + 1j * ((rows + 0.5) / height * 2 - 1)
        is_closed = len(np.unique(np.floor(np.angle(around) * 8 / np.pi))) >= 16
        found[number] = is_closed and np.quantile(np.abs(around), 0.05) > 0.7 and np.abs(around).max() < 1.13
    return found


def _dotted_lines(is_ink: np.ndarray, numbers: np.ndarray, stats: np.ndarray, text_height: float) -> np.ndarray:
    dots = is_ink & (stats[:, cv2.CC_STAT_HEIGHT] < 0.4 * text_height)[numbers]
    joined = cv2.morphologyEx(dots, cv2.MORPH_CLOSE, np.ones((1, round(0.8 * text_height) | 1), np.uint8))
    return opened(cv2.dilate(joined, np.ones((3, 1), np.uint8)), 1, 2.5 * text_height)


def _solid_lines(is_ink: np.ndarray, numbers: np.ndarray, stats: np.ndarray, text_height: float) -> np.ndarray:
    """A word has a headline too. But a frame is nearly all straight lines, and has little ink for its size."""
    thick = cv2.dilate(is_ink, np.ones((3, 3), np.uint8))  # A scanned line wanders.

    def straight(across: float, down: float) -> np.ndarray:
        return (opened(thick, 1, across * text_height) | opened(thick, down * text_height, 1)) & is_ink

    widths = stats[:, cv2.CC_STAT_WIDTH] / text_height
    heights = stats[:, cv2.CC_STAT_HEIGHT] / text_height
    areas = stats[:, cv2.CC_STAT_AREA]
    density = areas / (widths * heights * text_height**2)
    straightness = np.bincount(numbers[straight(0.9, 0.55) > 0], minlength=len(stats)) / np.maximum(areas, 1)
    is_thin = heights < 0.4
    is_frame = (straightness > 0.9) & ((widths > 4) | (np.minimum(widths, heights) > 0.85))
    is_frame &= is_thin | (density < 0.45) | (widths > 12 * heights)
    is_frame &= is_thin | (heights > 2.4) | _are_rectangular(numbers, stats)
    # Print may touch a table's lines, or stand on a long one.
    is_touched = (straightness > 0.6) & (density < 0.2) & ((heights > 3.5) | (widths > 12))
    return (is_frame[numbers] & is_ink) | (is_touched[numbers] & straight(3, 1.6))


def _are_rectangular(numbers: np.ndarray, stats: np.ndarray) -> np.ndarray:
    """Whether a mark has a line along its foot, as a word has not. A short one also needs one along its top."""
    found = np.zeros(len(stats), bool)
    for number, (x, y, width, height, _) in enumerate(stats.tolist()[1:], 1):
        mark = numbers[y : y + height, x : x + width] == number
        edge = max(2, height // 5)
        has_top = mark[:edge].any(axis=0).mean() > 0.9
        has_foot = mark[-edge:].any(axis=0).mean() > 0.9
        found[number] = has_foot and (has_top or width > 3 * height)
    return found
