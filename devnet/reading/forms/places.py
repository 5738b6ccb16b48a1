"""Find the places for answers on a blank: boxes, rows of boxes, lines to write on and tick boxes."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.alignment import ink_of
from devnet.reading.stages.results import Box, box_around, corners_of


class Place(NamedTuple):
    box: Box
    kind: str  # "box", "boxes", "line", "square", or "beside" for the room in a label's own box.
    boxes: int = 1  # How many stand in a row.


def _opened(mask: np.ndarray, height: float, width: float) -> np.ndarray:
    return cv2.morphologyEx(
        mask, cv2.MORPH_OPEN, np.ones((max(1, round(height)) | 1, max(1, round(width)) | 1), np.uint8)
    )


def _components(mask: np.ndarray, connectivity: int = 8) -> tuple[np.ndarray, np.ndarray]:
    """Each pixel's number, and for each number x, y, width, height and area."""
    _, numbers, boxes, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8), connectivity=connectivity)
    return numbers, boxes


def split_ink(grey: np.ndarray, text_height: float) -> tuple[np.ndarray, np.ndarray]:
    """The form's lines, with dotted ones filled in, and the rest of its print."""
    ink = ink_of(grey, round(2 * text_height))
    is_ink = (ink > min(0.22, 0.5 * ink.max() + 0.05)).astype(np.uint8)
    numbers, boxes = _components(is_ink)
    dots = (boxes[:, 3] < 0.4 * text_height)[numbers] & (is_ink > 0)
    joined = cv2.morphologyEx(
        dots.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((1, round(0.8 * text_height) | 1), np.uint8)
    )
    thick = cv2.dilate(is_ink, np.ones((3, 3), np.uint8))  # A scanned line wanders.
    straight = (_opened(thick, 1, 0.9 * text_height) | _opened(thick, 0.55 * text_height, 1)) & is_ink
    # A word has a headline too. But a frame is nearly all straight lines, and has little ink for its size.
    lengths = np.bincount(numbers[straight > 0], minlength=len(boxes))
    is_frame = (lengths > 0.93 * boxes[:, 4]) & (
        (boxes[:, 2] > 4 * text_height) | (boxes[:, 2:4].min(axis=1) > 0.85 * text_height)
    )
    is_frame &= (
        (boxes[:, 3] < 0.4 * text_height)
        | (boxes[:, 4] < 0.45 * boxes[:, 2] * boxes[:, 3])
        | (boxes[:, 2] > 12 * boxes[:, 3])
    )
    is_frame &= (boxes[:, 3] > 2.4 * text_height) | (boxes[:, 3] < 0.4 * text_height) | _is_rectangular(numbers, boxes)
    is_large = (
        (boxes[:, 3] > 3.5 * text_height)
        & (lengths > 0.6 * boxes[:, 4])
        & (boxes[:, 4] < 0.2 * boxes[:, 2] * boxes[:, 3])
    )
    lines = np.where(
        is_large[numbers], (_opened(thick, 1, 3 * text_height) | _opened(thick, 1.6 * text_height, 1)) & is_ink, 0
    )
    lines = (
        lines | is_frame[numbers] & is_ink | _opened(cv2.dilate(joined, np.ones((3, 1), np.uint8)), 1, 3 * text_height)
    ).astype(np.uint8)
    return lines, is_ink & (cv2.dilate(lines, np.ones((3, 3), np.uint8)) == 0)


def _is_rectangular(numbers: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """Whether a mark has a line along its foot, as a word has not. A short one also needs one along its top."""
    found = np.zeros(len(boxes), bool)
    for number, (x, y, width, height, _) in enumerate(boxes.tolist()[1:], 1):
        mark, edge = numbers[y : y + height, x : x + width] == number, max(2, height // 5)
        has_top, has_foot = (each.any(axis=0).mean() > 0.9 for each in (mark[:edge], mark[-edge:]))
        found[number] = has_foot and (has_top or width > 3 * height)
    return found


def places_in(lines: np.ndarray, print_: np.ndarray, text_height: float) -> list[Place]:
    _, holes = _components(cv2.dilate(lines, np.ones((3, 3), np.uint8)) == 0, connectivity=4)
    cells = [
        (x, y, width, height)
        for x, y, width, height, area in holes[1:].tolist()
        if area > 0.85 * width * height
        and min(width, height) > 0.5 * text_height
        and min(x, y) > 0
        and x + width < lines.shape[1]
    ]
    boxed = [place for row in _rows_of_boxes(cells, text_height) if (place := _boxed(row, print_, text_height))]
    places = [place for place in boxed if not any(_gives_way(place, other, text_height) for other in boxed)]
    is_border = np.zeros_like(lines)
    for x, y, width, height in cells:
        cv2.rectangle(is_border, (x, y), (x + width, y + height), 1, round(0.9 * text_height))
    free = _components(_opened(cv2.dilate(lines & (is_border == 0), np.ones((3, 1), np.uint8)), 1, 3 * text_height))[1][
        1:
    ]
    return places + [place for each in free.tolist() if (place := _on_a_line(each, lines, print_, text_height))]


def _gives_way(place: Place, other: Place, text_height: float) -> bool:
    """A box that holds another is only its frame, and the room beside a label is spare if an empty box follows it."""
    (x, y, width, height), (left, top, other_width, other_height) = place.box, other.box
    is_in_the_row = other is not place and y <= top + other_height / 2 <= y + height
    is_followed = place.kind == "beside" and other.kind != "beside" and 0 <= left - x - width < text_height
    return is_in_the_row and (is_followed or x < left < left + other_width < x + width)


def _rows_of_boxes(cells: list[Box], text_height: float) -> list[list[Box]]:
    """Boxes for one letter each that stand close together make one row."""
    rows: list[list[Box]] = []
    for cell in sorted(cells):
        x, y, width, height = cell
        for row in rows if width < 2 * height and height < 5.5 * text_height else []:
            left, top, other_width, other_height = row[-1]
            is_alike = abs(y - top) + abs(height - other_height) + abs(width - other_width) < 0.3 * height
            if is_alike and x - left - other_width < 0.9 * width:
                row.append(cell)
                break
        else:
            rows.append([cell])
    return rows


def _boxed(row: list[Box], print_: np.ndarray, text_height: float) -> Place | None:
    x, y, width, height = box = box_around(corner for cell in row for corner in corners_of(cell))
    if len(row) > 1:
        return Place(box, "boxes", len(row))
    inside = print_[y + 2 : y + height - 2, x + 2 : x + width - 2]
    if inside.sum() < 0.2 * text_height**2:
        return Place(box, "square" if width < 1.4 * height < 5 * text_height else "box")
    # A box may hold its own label, with room for the answer beside it or below it.
    left, top, used_width, used_height = cv2.boundingRect(inside)
    right, bottom = left + used_width + round(0.4 * text_height), top + used_height + round(0.3 * text_height)
    if used_height < 2.4 * text_height and height - bottom > 2.2 * text_height and top < 1.2 * text_height:
        return Place((x, y + bottom, width, height - bottom), "box")
    if used_height < 2.4 * text_height and width - right > max(14 * text_height, 1.5 * right):
        return Place((x + right, y, width - right, height), "beside")
    return None


def _on_a_line(line: list[int], lines: np.ndarray, print_: np.ndarray, text_height: float) -> Place | None:
    """The room above it. A line with print standing on it is an underline, and one with no room is a divider."""
    x, y, width, thickness, _ = line
    top = max(0, y - round(3.4 * text_height))
    above = print_[top:y, x + 3 : x + width - 3].mean(axis=1) > 0.03
    above |= lines[top:y, x : x + width].mean(axis=1) > 0.6
    top += int(np.flatnonzero(np.append(True, above[:-3]))[-1])
    if y - top < 1.4 * text_height or thickness > text_height:
        return None
    teeth = _components(lines[max(0, y - round(0.45 * text_height)) : y - 1, max(0, x - 3) : x + width + 3])[1][1:]
    box = (x, top, width, min(y + thickness + round(0.3 * text_height), len(lines)) - top)
    return Place(box, "boxes", len(teeth) - 1) if len(teeth) > 3 else Place(box, "line")
