"""A contact sheet of words and lines, to check their texts by eye."""

from itertools import islice

import numpy as np

from devnet.base.errors import DevnetError
from devnet.data.selection import Selection
from devnet.reading.lines.framing import scaled
from devnet.reading.lines.sizes import INPUT_HEIGHT
from devnet.reading.pictures.drawing import caption, png_bytes

_WIDTH = 1400
_CAPTION = 36
_GAP = 12
_GROUND = 205


def labelled_sheet(selection: Selection, count: int) -> bytes:
    rows: list[np.ndarray] = []
    x = _WIDTH
    for sample in islice(selection.samples("all"), count):
        picture = scaled(sample.pixels, _WIDTH)
        text = caption(sample.label[:200], _CAPTION)[:, :_WIDTH]
        width = max(picture.shape[1], text.shape[1])
        if x + width > _WIDTH:
            rows.append(np.full((INPUT_HEIGHT + _CAPTION + _GAP, _WIDTH), _GROUND, np.uint8))
            x = 0
        rows[-1][:INPUT_HEIGHT, x : x + picture.shape[1]] = picture
        rows[-1][INPUT_HEIGHT:-_GAP, x : x + text.shape[1]] = _GROUND * (1 - text / 255)
        x += width + _GAP
    if not rows:
        raise DevnetError(f"{selection.name} holds no picture that can be read")
    return png_bytes(np.vstack(rows))
