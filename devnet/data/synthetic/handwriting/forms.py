"""A character's form as pen strokes, and tracing such forms out of fonts."""

from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np
from skimage.morphology import skeletonize

from devnet.base.script import fonts

_EM = 128
_NEIGHBOURS = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)]
Pixel = tuple[int, int]


@dataclass(frozen=True)
class Form:
    """Strokes as `[points, (x, y)]`, with the headline at y = 0 and the baseline at y = 1."""

    strokes: list[np.ndarray]
    headline: tuple[float, float] | None


def font_form(text: str, font_name: str, language: str, has_headline: bool) -> Form:
    return _trace(fonts.render(text, font_name, _EM, language), _headline_row(font_name), has_headline)


def latin_form(letter: str, font_name: str) -> Form:
    """With x = 0 at the glyph's origin."""
    height = latin_text_height(font_name) * _EM
    mask = np.pad(fonts.render(f" {letter} ", font_name, _EM), 1)
    origin = (0.25 + fonts.shaped(" ", font_name, "en")[1]) * _EM / height
    form = _trace(mask, round(1.1 * _EM - height), has_headline=False)
    return Form([stroke - (origin, 0) for stroke in form.strokes], None)


def text_height(font_name: str) -> float:
    """From the middle of the headline to the baseline, in ems."""
    return 1.1 - _headline_row(font_name) / _EM


@cache
def latin_text_height(font_name: str) -> float:
    """Latin letters have no headline. Its place is taken to be between their x-height and their capitals' height."""

    def height(letters: str) -> float:
        return float(
            np.median([1.1 - fonts.render(letter, font_name, _EM).any(axis=1).argmax() / _EM for letter in letters])
        )

    return (height("aemnou") / 0.68 + height("BHTbdh") / 1.12) / 2


@cache
def _headline_row(font_name: str) -> int:
    return int(skeletonize(fonts.render("टटट", font_name, _EM)).sum(axis=1).argmax())


def _trace(mask: np.ndarray, headline_row: int, has_headline: bool) -> Form:
    skeleton = skeletonize(mask)
    pen_width = mask.sum() / skeleton.sum()
    paths = skeleton_paths(skeleton)
    ends = [end for path in paths for end in (path[0], path[-1])]
    height = 1.1 * _EM - headline_row
    strokes = []
    headline_xs = []
    for path in paths:
        free_ends = (ends.count(path[0]) == 1) + (ends.count(path[-1]) == 1)
        if free_ends == 1 and len(path) < 0.8 * pen_width:
            continue  # A spur that thinning leaves at a corner.
        points = (np.array(path, float)[:, ::-1] - (0, headline_row)) / height
        on_headline = (np.abs(points[:, 1]) < 0.045) & has_headline
        runs_along = on_headline[[0, -1]].any() and np.ptp(points[on_headline, 0]) > 0.06
        if runs_along or on_headline.all():
            headline_xs += list(points[on_headline, 0])
            points = points[~on_headline]
            if len(points) < 5:
                continue
        strokes.append(points[np.linspace(0, len(points) - 1, len(points) // 4 + 2).astype(int)])
    return Form(strokes, (min(headline_xs), max(headline_xs)) if headline_xs else None)


def skeleton_paths(skeleton: np.ndarray) -> list[list[Pixel]]:
    """Split a skeleton at its junctions into runs of pixels."""
    pixels = {(int(y), int(x)) for x, y in cv2.findNonZero(skeleton.astype(np.uint8)).reshape(-1, 2)}

    def linked(y: int, x: int) -> list[Pixel]:
        # A diagonal step is no link where two straight steps make the same way.
        return [
            (y + dy, x + dx)
            for dy, dx in _NEIGHBOURS
            if (y + dy, x + dx) in pixels and not (dy and dx and ((y + dy, x) in pixels or (y, x + dx) in pixels))
        ]

    links = {pixel: linked(*pixel) for pixel in sorted(pixels)}
    degrees = {pixel: len(others) for pixel, others in links.items()}
    paths = [[pixel] for pixel in links if degrees[pixel] == 0]
    for start in sorted(links, key=lambda pixel: degrees[pixel] == 2):  # Closed loops last: they have no end.
        while links[start]:
            path = [start]
            while links[path[-1]] and (len(path) == 1 or degrees[path[-1]] == 2):
                step = links[path[-1]].pop()
                links[step].remove(path[-1])
                path.append(step)
            paths.append(path)
    return paths
