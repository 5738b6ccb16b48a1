"""A line of a page, as PAGE and ALTO give it, and cutting it out."""

from typing import NamedTuple

import cv2
import numpy as np

from devnet.base.errors import PictureError
from devnet.reading.formats.marked_pages import Frame, Polygon


class Region(NamedTuple):
    frame: Frame
    outline: Polygon
    baseline: Polygon


def cut_out(page: np.ndarray, region: Region, name: str) -> np.ndarray:
    """The line, turned so that its baseline is level, with the paper's grey around its outline."""
    scale = np.array(page.shape[::-1]) / [
        size or own for size, own in zip(region.frame[1:], page.shape[::-1], strict=True)
    ]
    if not 0.95 < scale[0] / scale[1] < 1.05:
        raise PictureError(f"{name}: the picture has another shape than its XML states")
    outline = np.clip(np.array(region.outline, float) * scale, 0, page.shape[::-1])
    ends = np.array(region.baseline or [(0, 0)], float)[[0, -1]]
    across, down = ends[1] - ends[0]
    turn = cv2.getRotationMatrix2D((0, 0), float(np.degrees(np.arctan2(down, across))), 1)
    turned = outline @ turn[:, :2].T
    turn[:, 2] = -turned.min(axis=0)
    size = np.ceil(np.ptp(turned, axis=0)).astype(int).tolist()
    if min(size) < 4:
        raise PictureError(f"{name}: its outline is empty, or lies outside the picture")
    line = cv2.warpAffine(page, turn, size, borderMode=cv2.BORDER_REPLICATE)
    is_inside = cv2.fillPoly(np.zeros_like(line), [(turned + turn[:, 2]).astype(np.int32)], 1) > 0
    return np.where(is_inside, line, np.uint8(np.median(line[is_inside])))
