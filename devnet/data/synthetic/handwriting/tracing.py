"""Turn a picture of a handwritten letter or digit into pen strokes, without its headline."""

import cv2
import numpy as np
from skimage.morphology import skeletonize

from devnet.data.synthetic.handwriting.forms import Form, skeleton_paths

_SIZE = 56
_NEAR_HEADLINE = 0.075
_SLOPES = np.linspace(-0.24, 0.24, 13)


def trace_glyph(picture: np.ndarray, has_headline: bool) -> Form | None:
    """None for a picture that is blank, blotted or in too many pieces."""
    is_dark_ink = np.median(picture) > 127
    ink = 255 - picture if is_dark_ink else picture
    left, top, width, height = cv2.boundingRect((ink > 100).astype(np.uint8))
    if height < 14 or width > 2.2 * height:
        return None
    size = (max(1, width * _SIZE // height), _SIZE)
    ink = cv2.resize(ink[top : top + height, left : left + width], size, interpolation=cv2.INTER_CUBIC)
    mask = cv2.GaussianBlur(np.pad(ink, 3), (0, 0), 0.9) > (95 if is_dark_ink else 135)
    skeleton = skeletonize(mask)
    if not skeleton.any() or (pen_width := mask.sum() / skeleton.sum()) > 0.17 * _SIZE:
        return None
    paths = skeleton_paths(skeleton)
    ends = [end for path in paths for end in (path[0], path[-1])]
    strokes = [
        _smoothed(np.array(path, float)[:, ::-1])
        for path in paths
        if len(path) > 0.7 * pen_width or (ends.count(path[0]) == 1) == (ends.count(path[-1]) == 1)
    ]
    if not 0 < len(strokes) <= 24:
        return None
    points = np.concatenate(strokes)
    if np.ptp(points[:, 1]) < _SIZE / 2:
        return None
    strokes = [(line - points.min(axis=0)) / np.ptp(points[:, 1]) for line in strokes]
    return _without_headline(strokes) if has_headline else Form(strokes, None)


def _smoothed(path: np.ndarray) -> np.ndarray:
    for _ in range(3):
        path[1:-1] = (path[:-2] + path[1:-1] + path[2:]) / 3
    return path


def _without_headline(strokes: list[np.ndarray]) -> Form | None:
    points = np.concatenate(strokes)
    middle = points[:, 0].mean()
    heights = points[:, 1] - _SLOPES[:, None] * (points[:, 0] - middle)
    levels = np.linspace(0, 0.24, 13)
    support = (np.abs(heights[..., None] - levels) < 0.03).sum(axis=1) * (1 - levels)
    best_slope, best_level = np.unravel_index(support.argmax(), support.shape)
    slope = _SLOPES[best_slope]
    level = levels[best_level]
    kept = []
    removed = []
    for line in strokes:
        line = np.stack([line[:, 0], line[:, 1] - slope * (line[:, 0] - middle) - level], axis=1)
        is_near = np.abs(line[:, 1]) < _NEAR_HEADLINE
        for run in np.split(np.arange(len(line)), np.flatnonzero(np.diff(is_near)) + 1):
            across, down = np.ptp(line[run], axis=0)
            is_at_an_end = run[0] == 0 or run[-1] == len(line) - 1
            is_headline = is_near[run[0]] and across > 1.5 * down and across > (0.1 if is_at_an_end else 0.3)
            if is_headline or (is_near[run[0]] and len(run) == len(line) and across > down):
                removed += list(line[run, 0])
            else:
                kept.append(line[max(0, run[0] - 1) : run[-1] + 1])
    if not kept or not removed:
        return None
    kept = _rejoined(kept)
    height = max(line[:, 1].max() for line in kept)
    if height < 0.6:
        return None
    return Form([line / height for line in kept], (min(removed) / height, max(removed) / height))


def _rejoined(pieces: list[np.ndarray]) -> list[np.ndarray]:
    strokes = pieces[:1]
    for piece in pieces[1:]:
        if np.array_equal(strokes[-1][-1], piece[0]):
            strokes[-1] = np.concatenate([strokes[-1], piece[1:]])
        else:
            strokes.append(piece)
    return strokes
