"""Find the places for answers on a blank. Lengths are in text heights unless they name another unit."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.blank_lines import BlankInk, boxes_of, opened
from devnet.reading.forms.sheet_ink import part_of
from devnet.reading.stages.results import Box, box_around_boxes


class Place(NamedTuple):
    box: Box
    kind: str  # "box", "boxes", "line", "square", "space", or "labelled" for the room in a label's own box.
    boxes: int = 1  # How many stand in a row.
    label_box: Box | None = None  # Where its label is, if that is known.


def places_in(ink: BlankInk) -> list[Place]:
    unit = ink.text_height
    cells = _cells_in(ink)
    boxed = [place for row in _rows_of_boxes(cells, unit) if (place := _boxed(row, ink))]
    places = [place for place in boxed if not any(_gives_way(place, other, unit) for other in boxed)]
    is_border = np.zeros_like(ink.lines)
    for x, y, width, height in cells:
        cv2.rectangle(is_border, (x, y), (x + width, y + height), 1, round(0.9 * unit))
    free_lines = opened(cv2.dilate(ink.lines & (is_border == 0), np.ones((3, 1), np.uint8)), 1, 2.5 * unit)
    places += [place for line in boxes_of(free_lines) if (place := _on_a_line(line, ink))]
    return places + [Place(box, "square") for box in ink.bubbles]


def _cells_in(ink: BlankInk) -> list[Box]:
    """The rectangles that lines enclose."""
    is_open = (cv2.dilate(ink.lines, np.ones((3, 3), np.uint8)) == 0).view(np.uint8)
    holes = cv2.connectedComponentsWithStats(is_open, connectivity=4)[2][1:]
    return [
        (x, y, width, height)
        for x, y, width, height, area in holes.tolist()
        if area > 0.8 * width * height
        and min(width, height) > 0.5 * ink.text_height
        and min(x, y) > 0
        and x + width < is_open.shape[1]
    ]


def _gives_way(place: Place, other: Place, unit: float) -> bool:
    """A box that holds another is only its frame, and the room beside a label is spare if an empty box follows it."""
    x, y, width, height = place.box
    left, top, other_width, other_height = other.box
    is_in_the_row = other is not place and y <= top + other_height / 2 <= y + height
    is_followed = place.kind == "labelled" and other.kind != "labelled" and 0 <= left - x - width < unit
    return is_in_the_row and (is_followed or x < left < left + other_width < x + width)


def _rows_of_boxes(cells: list[Box], unit: float) -> list[list[Box]]:
    """Boxes for one letter each that stand close together make one row."""
    rows: list[list[Box]] = []
    for cell in sorted(cells):
        _, _, width, height = cell
        is_for_a_letter = width < 2 * height and height < 5.5 * unit and width < 6 * unit
        row = next((row for row in rows if is_for_a_letter and _follows(cell, row[-1])), None)
        if row:
            row.append(cell)
        else:
            rows.append([cell])
    return rows


def _follows(cell: Box, before: Box) -> bool:
    x, y, width, height = cell
    left, top, other_width, other_height = before
    is_alike = abs(y - top) + abs(height - other_height) + abs(width - other_width) < 0.3 * height
    return is_alike and x - left - other_width < 0.9 * width


def _boxed(row: list[Box], ink: BlankInk) -> Place | None:
    unit = ink.text_height
    x, y, width, height = box = box_around_boxes(row)
    if len(row) > 1:
        return Place(box, "boxes", len(row))
    inside = part_of(ink.print, (x + 2, y + 2, width - 4, height - 4))
    if inside.sum() < 0.06 * unit**2:
        return Place(box, "square" if width < 1.4 * height < 5 * unit else "box")
    if part_of(ink.lines, (x + 5, y + 5, width - 10, height - 10)).sum() > 2 * unit:
        return None  # Its places are found by themselves.
    # A box may hold its own label, with room for the answer beside it or below it.
    left, top, used_width, used_height = cv2.boundingRect(inside)
    label_box = x + left, y + top, used_width + 4, used_height + 4
    right = left + used_width + round(0.4 * unit)
    bottom = top + used_height + round(0.3 * unit)
    if used_height > 5.5 * unit or left > 2.5 * unit:  # A paragraph, or a heading in the middle.
        return None
    has_room_below = height - bottom > 1.9 * unit and top < 1.6 * unit
    has_room_beside = width - right > max(7 * unit, 0.3 * width)
    if has_room_below and has_room_beside:  # People use either, and the label is taken out of each scan.
        return Place(box, "labelled", label_box=label_box)
    if has_room_below:
        return Place((x, y + bottom, width, height - bottom), "labelled", label_box=label_box)
    return Place((x + right, y, width - right, height), "labelled", label_box=label_box) if has_room_beside else None


def _on_a_line(line: Box, ink: BlankInk) -> Place | None:
    """The room above it. A line with print standing on it is an underline, and one with no room is a divider."""
    unit = ink.text_height
    x, y, width, thickness = line
    highest = max(0, y - round(3.4 * unit))
    is_taken = ink.print[highest:y, x + 3 : x + width - 3].mean(axis=1) > 0.03
    is_taken |= ink.lines[highest:y, x : x + width].mean(axis=1) > 0.6
    top = highest + int(np.flatnonzero(np.append(True, is_taken[:-3]))[-1])
    if y - top < 1.1 * unit or thickness > unit:
        return None
    teeth = boxes_of(part_of(ink.lines, (x - 3, y - round(0.45 * unit), width + 6, round(0.45 * unit) - 1)))
    box = x, top, width, min(y + thickness + round(0.3 * unit), len(ink.lines)) - top
    return Place(box, "boxes", len(teeth) - 1) if len(teeth) > 3 else Place(box, "line")


def open_space_after(label: Box, taken: np.ndarray, ink: BlankInk) -> Place | None:
    """Up to the next thing in the label's row, or to the right margin. `taken` marks all ink and all other places."""
    unit = ink.text_height
    x, y, width, height = label
    start = x + width + round(0.5 * unit)
    right_margin = taken.shape[1] - int(ink.print.any(axis=0).argmax())
    is_blocked = part_of(taken, (start, y + height // 4, right_margin - start, height // 2)).sum(axis=0) > 0
    room = int(np.append(is_blocked, True).argmax()) - round(0.4 * unit)
    is_next_to_a_place = (
        room + 0.5 * unit < len(is_blocked) and taken[y + height // 2, start + room + round(0.5 * unit)] > 1
    )
    if room < 4.5 * unit or is_next_to_a_place:
        return None
    reach = round(1.7 * unit)
    middle = y + height // 2
    is_row_blocked = part_of(taken, (start, 0, room, len(taken))).sum(axis=1) > 0
    above = int(np.append(is_row_blocked[max(middle - reach, 0) : middle][::-1], True).argmax())
    below = int(np.append(is_row_blocked[middle : middle + reach], True).argmax())
    return Place((start, middle - above, room, above + below), "space")
