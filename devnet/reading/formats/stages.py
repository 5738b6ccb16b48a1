"""Draw what each stage of the reader saw, for whoever has to find out why a page failed."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import cv2
import numpy as np

from devnet.base.outputs import write_output
from devnet.reading.inspection import Stages
from devnet.reading.pictures.drawing import png_bytes
from devnet.reading.results.pages import Page
from devnet.reading.results.resizing import resized
from devnet.reading.stages.pixels import window
from devnet.reading.stages.results import Points, corners_of

_LONGEST_SIDE = 2000
_WIDEST_ROW = 2000
_COLOURS = [(0, 110, 230), (220, 50, 50), (0, 150, 80), (200, 120, 0), (150, 60, 200), (0, 160, 170)]
_SURE = _COLOURS[2]
_DOUBTFUL = _COLOURS[1]


class _Canvas:
    def __init__(self, grey: np.ndarray) -> None:
        self._scale = min(max(1, 600 / max(grey.shape)), _LONGEST_SIDE / max(grey.shape))
        size = [max(1, round(side * self._scale)) for side in grey.shape[::-1]]
        self.pixels = cv2.cvtColor(cv2.resize(grey, size, interpolation=cv2.INTER_AREA) // 2 + 127, cv2.COLOR_GRAY2RGB)

    def _at(self, point: complex) -> tuple[int, int]:
        return round(point.real * self._scale), round(point.imag * self._scale)

    def path(self, points: Iterable[complex], colour: Sequence[int], width: int = 2) -> None:
        cv2.polylines(self.pixels, [np.array(list(map(self._at, points)))], False, colour, width, cv2.LINE_AA)

    def outline(self, points: Points, colour: Sequence[int]) -> None:
        self.path([complex(*point) for point in (*points, points[0])], colour)

    def label(self, text: str, point: complex, colour: Sequence[int]) -> None:
        cv2.putText(self.pixels, text, self._at(point), cv2.FONT_HERSHEY_SIMPLEX, 0.6, colour, 2, cv2.LINE_AA)


def draw_stages(grey: np.ndarray, stages: Stages, page: Page, stem: Path) -> None:
    pictures = {
        "1-points": _points(_Canvas(grey), stages),
        "2-segments": _segments(_Canvas(grey), stages),
        "3-order": _order(_Canvas(grey), stages),
        "4-crops": _crops(stages),
        "5-words": _words(_Canvas(grey), resized(page, grey.shape[1], len(grey))),
    }
    for name, pixels in pictures.items():
        write_output(stem.with_name(f"{stem.name}-{name}.png"), png_bytes(pixels))


def _points(canvas: _Canvas, stages: Stages) -> np.ndarray:
    """In a colour for each octave of size."""
    points = stages.points
    for place, height, direction in zip(points.place, points.text_height, points.direction, strict=True):
        canvas.path([place, place + direction * height / 4], _COLOURS[int(np.log2(height)) % len(_COLOURS)], width=1)
    return canvas.pixels


def _segments(canvas: _Canvas, stages: Stages) -> np.ndarray:
    """Each is an arrow whose head is as high as the text."""
    for segment in stages.segments:
        colour = _SURE if segment.certainty >= stages.settings.line_certainty else _DOUBTFUL
        end = segment.middle[-1]
        back = -segment.span / segment.length * segment.text_height / 2
        canvas.path(segment.middle, colour)
        canvas.path([end + back * (1 + 1j), end, end + back * (1 - 1j)], colour)
        canvas.label(f"{segment.certainty:.2f}", end - back, colour)
    return canvas.pixels


def _order(canvas: _Canvas, stages: Stages) -> np.ndarray:
    for number, line in enumerate(stages.lines, 1):
        colour = _COLOURS[line.block % len(_COLOURS)]
        canvas.outline(line.outline, colour)
        canvas.label(str(number), complex(*line.baseline[0]), colour)
    return canvas.pixels


def _words(canvas: _Canvas, page: Page) -> np.ndarray:
    for table in page.tables:
        for cell in table.cells:
            canvas.outline(table.outline_of(cell), _COLOURS[0])
    for word in (word for line in page.lines for word in line.words):
        canvas.outline(corners_of(word.box), _DOUBTFUL if word.unsure else _SURE)
    return canvas.pixels


def _crops(stages: Stages) -> np.ndarray:
    """For each line: its crops, and the normaliser's strips of them."""
    rows = [np.full((4, 4), 255, np.uint8)]
    for crops in stages.crops:
        pieces = [piece for crop in crops for piece in crop.pieces]
        strips = [piece.strip[:, : int((piece.right - piece.left) / piece.spacing)] for piece in pieces]
        rows += [np.hstack([crop.pixels for crop in crops]), 255 - np.hstack(strips).astype(np.uint8)]
    width = min(_WIDEST_ROW, max(row.shape[1] for row in rows))
    return np.vstack([window(row, 0, 0, (len(row) + 2, width), 255) for row in rows])
