"""A cell's ink as crops for the line model, one for each of its lines."""

from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.cutting import as_writing
from devnet.reading.stages.cropping import HEIGHT, Crop
from devnet.reading.stages.pixels import window
from devnet.reading.tables.finding import CellInk
from devnet.reading.tables.level_page import UNIT, LevelPage

DITTO = '"'
_TALLEST_LINE = 2.5
_MARGIN = 1.0


class CellLine(NamedTuple):
    crop: Crop
    sign: str | None  # A dash or a ditto mark, which stands for itself and is no word to read.
    strength: float


def lines_in(cell: CellInk, page: LevelPage) -> list[CellLine]:
    if cell.ink is None:
        return []
    bounds = [0, *_cuts_in(cell.ink), len(cell.ink)]
    lines = []
    for top, bottom in pairwise(bounds):
        x, y, width, height = cv2.boundingRect((cell.ink[top:bottom] > 0).view(np.uint8))
        ink = cell.ink[top + y : top + y + height, x : x + width]
        if ink.size:
            lines.append(
                CellLine(_crop(ink, cell.corner + complex(x, top + y) / UNIT, page), _sign_in(ink), float(ink.max()))
            )
    return lines


def _cuts_in(ink: np.ndarray) -> list[int]:
    """At the emptiest row that leaves a line's height of ink on both sides."""
    if len(ink) < _TALLEST_LINE * UNIT:
        return []
    rows = np.convolve((ink > 0.4 * ink.max()).sum(axis=1), np.ones(3) / 3, "same")
    inner = np.arange(UNIT, len(ink) - UNIT)
    cut = int(inner[(rows[inner] + 0.02 * np.abs(inner - len(ink) / 2)).argmin()])
    # A tall word has a thin part too, but only its signs lie beyond that.
    is_between_lines = (
        rows[cut] < 0.2 * min(rows[:cut].max(), rows[cut:].max())
        and min(rows[:cut].sum(), rows[cut:].sum()) > 0.13 * rows.sum()
    )
    return [*_cuts_in(ink[:cut]), cut, *(cut + later for later in _cuts_in(ink[cut:]))] if is_between_lines else []


def _crop(ink: np.ndarray, corner: complex, page: LevelPage) -> Crop:
    shrinking = max(1.0, len(ink) / (HEIGHT - 10))
    size = [max(1, round(side / shrinking)) for side in ink.shape[::-1]]
    writing = as_writing(cv2.resize(ink, size, interpolation=cv2.INTER_AREA), 0)
    left = round(_MARGIN * UNIT)
    top = (HEIGHT - len(writing)) // 2
    pixels = window(writing, -left, -top, (HEIGHT, writing.shape[1] + 2 * left), 255)
    step = shrinking / UNIT
    tops = page.to_page(corner + (np.arange(pixels.shape[1]) + 0.5 - left - 1j * top) * step)
    return Crop(pixels, tops, page.to_page(1j * step) - page.to_page(0))


def _sign_in(ink: np.ndarray) -> str | None:
    """One flat stroke, or two short ones side by side, perhaps between two flat ones."""
    boxes = cv2.connectedComponentsWithStats((ink > 0.45 * ink.max()).view(np.uint8))[2][1:, :4] / UNIT
    _, _, widths, heights = boxes[boxes[:, 2:].max(axis=1) > 0.12].T
    is_flat = (widths > 2 * heights) & (heights < 0.42)
    is_short_stroke = (heights > 0.9 * widths) & (heights < 0.72) & (widths < 0.42)
    if len(widths) == 1 and is_flat.all():
        return "-"
    return DITTO if is_short_stroke.sum() == 2 and (is_short_stroke | is_flat).all() else None
