"""Draw labels and contact sheets."""

import io
from collections.abc import Mapping, Sequence

import cv2
import numpy as np
from PIL import Image

from devnet.base.script import fonts
from devnet.base.script.alphabet import ascii_name

_CELL = 52
_GAP = 3
_CAPTION_WIDTH = 112
_ROWS_A_COLUMN = 20
_GROUND = 205


def caption(text: str, height: int) -> np.ndarray:
    """The text's coverage, from 0 to 255."""
    mask = fonts.render(text, fonts.CAPTION_FONT, 96).astype(np.uint8) * 255
    return cv2.resize(mask, (max(1, mask.shape[1] * height // mask.shape[0]), height), interpolation=cv2.INTER_AREA)


def png_bytes(pixels: np.ndarray) -> bytes:
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "PNG")
    return stream.getvalue()


def contact_sheet(rows: Mapping[str, Sequence[np.ndarray]]) -> np.ndarray:
    """A row of grey pictures for each label, beside the label as a font draws it."""
    step = _CELL + _GAP
    width = _CAPTION_WIDTH + step * max(map(len, rows.values()))
    columns = -(-len(rows) // _ROWS_A_COLUMN)
    rows_a_column = -(-len(rows) // columns)
    sheet = np.full((rows_a_column * step + _GAP, columns * width), _GROUND, np.uint8)
    for number, (label, pictures) in enumerate(rows.items()):
        top = number % rows_a_column * step + _GAP
        left = number // rows_a_column * width
        text = caption(label if ascii_name(label) == label else f"{label} {ascii_name(label)}", 38)[:, :_CAPTION_WIDTH]
        sheet[top + 7 : top + 45, left : left + text.shape[1]] = _GROUND * (1 - text / 255)
        for index, picture in enumerate(pictures):
            factor = _CELL / max(picture.shape)
            size = [max(1, round(side * factor)) for side in picture.shape[::-1]]
            y = top + (_CELL - size[1]) // 2
            x = left + _CAPTION_WIDTH + index * step + (_CELL - size[0]) // 2
            sheet[y : y + size[1], x : x + size[0]] = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
    return sheet
