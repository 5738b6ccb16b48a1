"""The picture of a doubtful cell, for a person to check it by."""

from dataclasses import replace

import numpy as np

from devnet.reading.pictures.documents import PagePicture
from devnet.reading.results.pages import Cell, FormPage, Page
from devnet.reading.stages.pixels import sampled
from devnet.reading.stages.results import Points

_HEIGHT = 110
_WIDEST = 900
_MARGIN = 0.25  # Of its height.


def picture_in(outline: Points, picture: PagePicture) -> np.ndarray:
    """Upright. The outline has four corners, clockwise from the top left."""
    fineness = picture.grey.shape[1] / picture.size[0]
    top_left, top_right, _, bottom_left = (complex(*corner) * fineness for corner in outline)
    across = (top_right - top_left) or 1
    down = (bottom_left - top_left) or 1j
    margin = _MARGIN * min(abs(across), abs(down))
    spacing = max(1.0, (abs(down) + 2 * margin) / _HEIGHT, (abs(across) + 2 * margin) / _WIDEST)
    x = np.arange(-margin, abs(across) + margin, spacing) / abs(across)
    y = np.arange(-margin, abs(down) + margin, spacing)[:, None] / abs(down)
    points = top_left + x * across + y * down
    return sampled(picture.grey, points.real, points.imag, 255)


def with_cell_pictures(page: Page, picture: PagePicture) -> Page:
    def shown(cell: Cell) -> Cell:
        return (
            replace(cell, picture=picture_in(cell.outline, picture)) if cell.unsure and len(cell.outline) == 4 else cell
        )

    def form_shown(form: FormPage) -> FormPage:
        cells = {name: shown(cell) for name, cell in form.cells.items()}
        return replace(form, cells=cells, stray_ink=form.stray_ink and shown(form.stray_ink))

    return replace(page, forms=tuple(map(form_shown, page.forms)))
