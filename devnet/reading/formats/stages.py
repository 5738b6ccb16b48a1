"""Draw what each stage of the reader saw, for whoever has to find out why a page failed."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import cv2
import numpy as np

from devnet.base.outputs import output
from devnet.reading.inspection import Stages
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.stages.results import Page, corners_of

_LONGEST_SIDE, _WIDEST_ROW = 2000, 2000
_COLOURS = [(0, 110, 230), (220, 50, 50), (0, 150, 80), (200, 120, 0), (150, 60, 200), (0, 160, 170)]
_SURE, _DOUBTFUL = _COLOURS[2], _COLOURS[1]


class _Canvas:
    def __init__(self, grey: np.ndarray) -> None:
        self._scale = min(max(1, 600 / max(grey.shape)), _LONGEST_SIDE / max(grey.shape))
        size = [max(1, round(side * self._scale)) for side in grey.shape[::-1]]
        self.pixels = cv2.cvtColor(cv2.resize(grey, size, interpolation=cv2.INTER_AREA) // 2 + 127, cv2.COLOR_GRAY2RGB)

    def _at(self, point: complex) -> tuple[int, int]:
        return round(point.real * self._scale), round(point.imag * self._scale)

    def path(self, points: Iterable[complex], colour: Sequence[int], is_closed: bool = False, width: int = 2) -> None:
        cv2.polylines(self.pixels, [np.array(list(map(self._at, points)))], is_closed, colour, width, cv2.LINE_AA)

    def label(self, text: str, point: complex, colour: Sequence[int]) -> None:
        cv2.putText(self.pixels, text, self._at(point), cv2.FONT_HERSHEY_SIMPLEX, 0.6, colour, 2, cv2.LINE_AA)


def draw_stages(grey: np.ndarray, stages: Stages, page: Page, stem: Path) -> None:
    points, segments, order, words = (_Canvas(grey) for _ in range(4))
    for place, height, _, direction, _ in zip(*stages.points, strict=True):  # A colour for each octave of size.
        points.path([place, place + direction * height / 4], _COLOURS[int(np.log2(height)) % len(_COLOURS)], width=1)
    for segment in stages.segments:
        colour = _SURE if segment.certainty >= stages.settings.line_certainty else _DOUBTFUL
        end, back = (
            segment.middle[-1],
            (segment.middle[0] - segment.middle[-1]) / segment.length * segment.text_height / 2,
        )
        segments.path(segment.middle, colour)
        segments.path([end + back * (1 + 1j), end, end + back * (1 - 1j)], colour)  # As high as the text.
        segments.label(f"{segment.certainty:.2f}", end - back, colour)
    for number, line in enumerate(stages.lines, 1):
        order.path(
            (complex(*each) for each in line.outline), colour := _COLOURS[line.block % len(_COLOURS)], is_closed=True
        )
        order.label(str(number), complex(*line.baseline[0]), colour)
    for word in (word for line in page.lines for word in line.words):
        words.path(
            (complex(*each) for each in corners_of(word.box)), _DOUBTFUL if word.unsure else _SURE, is_closed=True
        )
    pictures = {"1-points": points.pixels, "2-segments": segments.pixels, "3-order": order.pixels}
    for name, pixels in (pictures | {"4-crops": _crops(stages, page), "5-words": words.pixels}).items():
        with output(stem.with_name(f"{stem.name}-{name}.png"), may_replace=False) as stream:
            stream.write(png_bytes(pixels))


def _crops(stages: Stages, page: Page) -> np.ndarray:
    """For each line: its crops, the normaliser's strips of them, and what was read."""
    rows = [np.full((4, 4), 255, np.uint8)]
    for crops, line in zip(stages.crops, page.lines, strict=True):
        strips = [
            255 - seen.strip[:, : int(crop.shape[1] / seen.spacing)].astype(np.uint8)
            for crop, pieces in crops
            for seen in pieces
        ]
        rows += [np.hstack([crop for crop, _ in crops]), np.hstack(strips), 255 - caption(line.text, 48)]
    width = min(_WIDEST_ROW, max(row.shape[1] for row in rows))
    return np.vstack(
        [np.pad(row[:, :width], ((0, 2), (0, max(0, width - row.shape[1]))), constant_values=255) for row in rows]
    )
