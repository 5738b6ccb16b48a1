"""Generated paper and cameras: ink is laid on a sheet, and the sheet is lit, blurred and compressed."""

from collections.abc import Iterable
from itertools import pairwise

import cv2
import numpy as np

from devnet.data.synthetic.ink import Ink, PrintedWord

_SUBPIXEL_BITS = 4


def pixels_of(points: np.ndarray) -> np.ndarray:
    """Points x + iy, as OpenCV takes a polygon."""
    return np.stack([points.real, points.imag], axis=1).astype(np.int32)


def draw_strokes(canvas: np.ndarray, points: np.ndarray, starts: np.ndarray, width: float, level: int = 255) -> None:
    """`points` are x + iy in pixels, and `starts` is true where the pen comes down."""
    fixed = np.rint(np.stack([points.real, points.imag], axis=1) * 2**_SUBPIXEL_BITS).astype(np.int32)
    first = np.flatnonzero(starts).tolist()
    strokes = [fixed[start:end] for start, end in pairwise([*first, len(fixed)])]
    cv2.polylines(canvas, strokes, False, level, max(1, round(width)), cv2.LINE_8, _SUBPIXEL_BITS)


def draw_rule(canvas: np.ndarray, start: complex, end: complex, width: float, level: float) -> None:
    draw_strokes(canvas, np.array([start, end]), np.array([True, False]), width, int(level))


def draw_print(canvas: np.ndarray, words: Iterable[PrintedWord], level: int = 255) -> None:
    """The words' corners are in pixels."""
    for coverage, (origin, right, below) in words:
        corners = np.array([origin, right, below, right + below - origin])
        left = max(0, int(corners.real.min()))
        top = max(0, int(corners.imag.min()))
        part = canvas[top : max(0, int(corners.imag.max()) + 2), left : max(0, int(corners.real.max()) + 2)]
        if part.size:
            axes = np.array(
                [(right - origin) / coverage.shape[1], (below - origin) / len(coverage), origin - left - 1j * top]
            )
            drawn = cv2.warpAffine(coverage, np.stack([axes.real, axes.imag]), part.shape[::-1])
            np.maximum(part, cv2.convertScaleAbs(drawn, alpha=level / 255), out=part)


def draw_ink(canvas: np.ndarray, ink: Ink, pen_width: float, level: int = 255) -> None:
    draw_strokes(canvas, *ink.pen, pen_width, level)
    draw_print(canvas, ink.printed, level)


def worn(canvas: np.ndarray, text_height: float, random: np.random.Generator) -> np.ndarray:
    """As an old press, a photocopier or a black-and-white scan leaves ink: spread or starved, with ragged edges."""
    ink = cv2.GaussianBlur(canvas, (0, 0), text_height * random.uniform(0.012, 0.036)).astype(np.float32)
    peak = max(float(ink.max()), 1.0)
    ink += random.uniform(0.02, 0.12) * peak * clouds(ink.shape, text_height * random.uniform(0.03, 0.12), random)
    return np.clip((ink / peak - random.uniform(0.24, 0.5)) * random.uniform(900, 3000) + 128, 0, 255).astype(np.uint8)


def clouds(shape: tuple[int, ...], size: float, random: np.random.Generator) -> np.ndarray:
    """Smooth noise with a deviation near 1, whose patches are about `size` pixels across."""
    coarse = random.standard_normal((int(shape[0] / size) + 2, int(shape[1] / size) + 2), np.float32)
    return cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_LINEAR)


def on_paper(ink: np.ndarray, random: np.random.Generator, feature_size: float) -> np.ndarray:
    """Float grey levels for ink coverage from 0 to 1. `feature_size` is a letter's height in pixels."""
    paper = random.uniform(95, 250) if random.random() < 0.65 else random.uniform(240, 270)
    darkness = random.uniform(0.5, 1.1) if random.random() < 0.75 else random.uniform(0.2, 0.5)
    grey = paper * (1 - np.minimum(darkness * ink, 0.97))
    if random.random() < 0.6:
        grey *= 1 + random.uniform(0.01, 0.09) * clouds(ink.shape, feature_size * random.uniform(2, 8), random)
    if random.random() < 0.1:  # The edge of a shadow.
        edge = clouds(ink.shape, feature_size * 10, random) * random.uniform(3, 20)
        grey *= 1 - random.uniform(0.1, 0.4) * np.clip(edge, 0, 1)
    if random.random() < 0.75:
        grain = clouds(ink.shape, random.uniform(1, max(1.5, feature_size / 7)), random)
        grey += min(random.exponential(0.025), 0.09) * paper * darkness * grain
    return grey


def desk(shape: tuple[int, ...], feature_size: float, random: np.random.Generator) -> np.ndarray:
    """Float grey levels of a plain top, wood, stone, or cloth that is woven, printed or embossed."""
    size = max(1.5, feature_size * np.exp(random.uniform(-2, 1.5)))
    kind = random.random()
    stretched = (shape[0], max(2, shape[1] // int(random.choice([1, 1, 12]))))
    pattern = cv2.resize(clouds(stretched, size, random), shape[::-1])
    if kind < 0.3:  # One figure, repeated: a weave, checks, stripes or a print.
        period = np.maximum(2, size * random.uniform(0.5, 4, 2)).astype(int)
        figure = clouds(tuple(period), max(1.0, period.min() / random.uniform(1, 5)), random)
        figure = figure if kind < 0.2 else figure[:1] * random.integers(2) + figure[:, :1]
        y, x = np.indices(shape, np.float32) + pattern * float(random.uniform(0, 0.1) * size)
        turn = np.exp(1j * random.normal(0, random.choice([0.02, 1]))).astype(np.complex64)
        across = x * turn.real - y * turn.imag
        down = x * turn.imag + y * turn.real
        pattern = cv2.remap(figure, across, down, cv2.INTER_LINEAR, borderMode=cv2.BORDER_WRAP)
    if shape[0] == shape[1] and random.random() < 0.5:
        pattern = pattern.T
    if random.random() < 0.3:
        pattern = np.clip(4 * pattern, -1.5, 1.5) if random.random() < 0.6 else np.minimum(np.abs(4 * pattern), 2) - 2
    if (kind := random.random()) < 0.15:  # Ridges that are lit from one side.
        ridges = cv2.GaussianBlur(np.sin(random.uniform(1, 6) * pattern).clip(0.3), (0, 0), random.uniform(0.6, 2))
        lit = ridges - np.roll(ridges, random.integers(1, 4, 2), (0, 1))
        pattern = lit / (lit.std() + 1e-3)
    elif kind < 0.3:  # Specks, in patches.
        specks = clouds(shape, random.uniform(1, 4), random) + random.uniform(0, 0.6) * pattern
        pattern = np.clip(3 * (specks - random.uniform(0.3, 2)), 0, 2) * float(random.choice([-3, -3, 3]))
    if random.random() < 0.3:  # The threads of a weave, or a sensor's noise.
        pattern = pattern + random.uniform(0.2, 1) * clouds(shape, random.uniform(1, 3), random)
    level = random.uniform(15, 215) + random.uniform(0, 20) * clouds(shape, shape[0] / 2, random)
    return (level + min(random.exponential(15), 55) * pattern).astype(np.float32)


def in_black_and_white(pixels: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """As a fax or a scanning app leaves a page: grain and shadows turn into specks."""
    around = cv2.blur(pixels, (31, 31)).astype(np.float32)
    grain = random.uniform(0, 5) * clouds(pixels.shape, random.uniform(1, 2), random)
    return np.where(pixels + grain < around - random.uniform(5, 12), 0, 255).astype(np.uint8)


def photographed(grey: np.ndarray, random: np.random.Generator, feature_size: float) -> np.ndarray:
    """8-bit pixels, as a camera, a scanner or a messaging app leaves them."""
    if random.random() < 0.35:
        grey = cv2.GaussianBlur(grey, (0, 0), feature_size * random.uniform(0.01, 0.04))
    if random.random() < 0.2:  # Phones sharpen.
        grey = grey + random.uniform(0.4, 1.5) * (grey - cv2.GaussianBlur(grey, (0, 0), feature_size * 0.1))
    pixels = np.clip(grey, 0, 255).astype(np.uint8)
    size = pixels.shape[::-1]
    if (factor := random.uniform(11, 44) / feature_size) < 1:
        pixels = cv2.resize(pixels, [max(1, round(side * factor)) for side in size], interpolation=cv2.INTER_AREA)
    if random.random() < 0.35:
        jpeg = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(35, 92))])[1]
        pixels = cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE)
    return cv2.resize(pixels, size, interpolation=cv2.INTER_LINEAR)
