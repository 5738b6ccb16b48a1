"""Lay a photo over the blank: a homography from features, a correction for bent paper, and a check of the fit."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import cv2
import numpy as np

from devnet.reading.forms.checking import Likeness
from devnet.reading.pictures.ink import ink_of
from devnet.reading.stages.results import Box

# A scan's longer side when features are found. The small one is faster, and mostly enough.
_FEATURE_SIDES = (600, 1000)
_WORKING_SIDE = 1100  # The blank's longer side when the fit is refined.
_WIDEST_PRINT = 11  # At that size. With more, the dips of a shadow count as print, and drag the fit.
_DEGREE = 4  # Of the polynomial that follows bent paper.
_LEAST_FIT = 0.85  # The share of the blank's print that must be found.


def _shrunk(grey: np.ndarray, side: float) -> tuple[np.ndarray, np.ndarray]:
    """The picture with this longer side, and the matrix from its pixels to the smaller one's."""
    size = [max(8, round(length * side / max(grey.shape))) for length in grey.shape[::-1]]
    across = size[0] / grey.shape[1]
    down = size[1] / len(grey)
    while min(grey.shape[1] // size[0], len(grey) // size[1]) >= 2:  # Halving is far faster than any other factor.
        grey = cv2.resize(grey, (grey.shape[1] // 2, len(grey) // 2), interpolation=cv2.INTER_AREA)
    matrix = np.array([[across, 0, (across - 1) / 2], [0, down, (down - 1) / 2], [0, 0, 1]])
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA), matrix


def _through(matrix: np.ndarray, points: np.ndarray) -> np.ndarray:
    return cv2.perspectiveTransform(points.reshape(-1, 1, 2).astype(float), matrix).reshape(points.shape)


class _Features(NamedTuple):
    points: np.ndarray  # In the picture's own pixels.
    descriptors: np.ndarray


def _features_of(grey: np.ndarray, side: float) -> _Features:
    small, to_small = _shrunk(grey, side)
    even = cv2.normalize(cv2.GaussianBlur(ink_of(small, 19), (0, 0), 0.5), None, 0, 255, cv2.NORM_MINMAX, cv2.CV_8U)
    keypoints, descriptors = cv2.SIFT_create(round(2 * side)).detectAndCompute(even, None)
    points = _through(np.linalg.inv(to_small), np.array([keypoint.pt for keypoint in keypoints] or [(0, 0)]))
    return _Features(points, np.zeros((0, 128), np.float32) if descriptors is None else descriptors)


def _matched(blank: _Features, scan: _Features, reach: float) -> Iterator[np.ndarray]:
    """Matrices from the blank to the scan. Equal boxes look alike, so only features with one clear match count."""
    if min(len(blank.descriptors), len(scan.descriptors)) < 8:
        return
    pairs = cv2.BFMatcher().knnMatch(blank.descriptors, scan.descriptors, 2)
    clear = np.array([(a.queryIdx, a.trainIdx) for a, b in pairs if a.distance < 0.8 * b.distance])
    if len(clear) >= 8:
        ends = blank.points[clear[:, 0]], scan.points[clear[:, 1]]
        perspective = cv2.findHomography(*ends, cv2.USAC_MAGSAC, reach)[0]
        affine = cv2.estimateAffine2D(*ends, ransacReprojThreshold=2 * reach)[0]
        yield from (np.vstack([matrix, [0, 0, 1]])[:3] for matrix in (perspective, affine) if matrix is not None)


class Scan:
    """A picture, with what every page of the blank is compared with."""

    def __init__(self, grey: np.ndarray) -> None:
        self.grey = grey
        self.features = cache(partial(_features_of, grey))
        self.working, self.to_working = _shrunk(grey, min(max(grey.shape), 1.5 * _WORKING_SIDE))

    def outlines(self) -> Iterator[np.ndarray]:
        """Where a sheet's corners may be: at the picture's, or at those of its largest light shape."""
        yield _corners(self.grey.shape)
        small, to_small = _shrunk(self.grey, _FEATURE_SIDES[-1])
        is_light = cv2.threshold(cv2.medianBlur(small, 9), 0, 1, cv2.THRESH_OTSU)[1]
        if contours := cv2.findContours(is_light, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            hull = cv2.convexHull(max(contours, key=cv2.contourArea))
            if len(corners := cv2.approxPolyDP(hull, 0.03 * cv2.arcLength(hull, True), True)) == 4:
                yield _through(np.linalg.inv(to_small), corners[:, 0])


def _corners(shape: tuple[int, ...]) -> np.ndarray:
    return np.array([[0, 0], [shape[1], 0], [shape[1], shape[0]], [0, shape[0]]], float)


class Alignment(NamedTuple):
    blank: "Blank"
    homography: np.ndarray  # From the blank's working size to the scan.
    bend: np.ndarray  # The polynomial's coefficients, for x and for y.
    fit: float  # The share of the blank's print that was found, of what is in the picture.
    is_whole: bool

    @property
    def fits(self) -> bool:
        return self.fit >= _LEAST_FIT

    def to_scan(self, points: np.ndarray) -> np.ndarray:
        """From the blank's own pixels."""
        working = _through(self.blank.to_working, points)
        return _through(self.homography, working + self.blank.terms(working) @ self.bend)

    @property
    def corners(self) -> np.ndarray:
        """The sheet's, in the scan, as OpenCV takes a polygon."""
        return self.to_scan(_corners(self.blank.shape)).clip(-(2**20), 2**20).astype(np.int32)

    def flattened(self, scan: np.ndarray) -> np.ndarray:
        """The scan in the blank's frame."""
        height, width = self.blank.shape
        return _resampled(scan, (0, 0, width, height), self.to_scan)


def _resampled(picture: np.ndarray, box: Box, mapping: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """The mapping is smooth, so it is worked out on a coarse grid, and is straight in between."""
    steps = []
    spreads = []
    for start, side in zip(box[:2], box[2:], strict=True):
        steps.append(np.linspace(start, start + side - 1, count := side // 40 + 2))
        spreads.append(np.maximum(0, 1 - np.abs(np.linspace(0, count - 1, side)[:, None] - np.arange(count))))
    grid = mapping(np.stack(np.meshgrid(*steps), axis=2))
    x, y = ((spreads[1] @ grid[..., n] @ spreads[0].T).astype(np.float32) for n in (0, 1))
    return cv2.remap(picture, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


class Blank:
    def __init__(self, grey: np.ndarray, boxes: list[Box]) -> None:
        # In a photo, the sheet fills most of the picture but not all.
        self.shape = grey.shape
        self._features = {side: _features_of(grey, 0.85 * side) for side in _FEATURE_SIDES}
        working, self.to_working = _shrunk(grey, _WORKING_SIDE)
        self._ink = ink_of(working, _WIDEST_PRINT)
        corners = [corner for x, y, width, height in boxes for corner in _corners((height, width)) + np.array([x, y])]
        printed = np.argwhere(self._ink > 0.4 * self._ink.max())[::20, ::-1]
        self._corners = _through(self.to_working, np.array(corners or [(0, 0)]))
        self._printed = printed
        is_in_a_field = np.zeros(working.shape, np.uint8)
        for quad in self._corners[: 4 * len(boxes)].reshape(-1, 4, 2):
            cv2.fillConvexPoly(is_in_a_field, quad.astype(np.int32), 1)
        self._print = Likeness(self._ink, is_in_a_field > 0)
        self._levels = [self._level(blur) for blur in (7.0, 3.5, 1.5)]

    def terms(self, points: np.ndarray) -> np.ndarray:
        x = 2 * points[..., 0] / self._ink.shape[1] - 1
        y = 2 * points[..., 1] / len(self._ink) - 1
        xs, ys = ([coordinate**power for power in range(_DEGREE + 1)] for coordinate in (x, y))
        return np.stack([xs[i] * ys[j] for i in range(_DEGREE + 1) for j in range(_DEGREE + 1 - i)], axis=-1)

    def _level(self, blur: float) -> tuple[float, np.ndarray, np.ndarray, np.ndarray]:
        """Points on the slopes of the blurred print, its values there, and how they change with each coefficient."""
        blurred = _blurred(self._ink, blur)
        slopes = np.stack(np.gradient(blurred)[::-1], axis=2)
        steepness = np.hypot(*slopes.transpose(2, 0, 1))
        rows, columns = np.nonzero(steepness > 0.1 * steepness.max())
        some = np.random.default_rng(0).permutation(len(rows))[:4000]
        points = np.column_stack([columns[some], rows[some]]).astype(float)
        changes = slopes[rows[some], columns[some], None, :] * self.terms(points)[..., None]
        return blur, points, blurred[rows[some], columns[some]], changes.reshape(len(points), -1)

    def align(self, scan: Scan) -> Alignment | None:
        """The first way that fits, or else the best. None if there is no way at all."""
        best = None
        for homography in self._guesses(scan):
            found = self._refined(scan, homography @ np.linalg.inv(self.to_working))
            if found.fits:
                return found
            best = found if best is None or found.fit > best.fit else best
        return best

    def _guesses(self, scan: Scan) -> Iterator[np.ndarray]:
        """By features first. Where there are too few, the sheet's corners serve."""
        for side, own in self._features.items():
            yield from _matched(own, scan.features(side), 0.008 * max(scan.grey.shape))
        for outline in scan.outlines():
            for turns in range(4):
                yield cv2.getPerspectiveTransform(
                    _corners(self.shape).astype(np.float32), np.roll(outline, turns, axis=0).astype(np.float32)
                )

    def _refined(self, scan: Scan, homography: np.ndarray) -> Alignment:
        """Gauss-Newton steps on the difference between the two inks, from blurred to sharp."""
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        size = self._ink.shape[::-1]
        ink = ink_of(
            cv2.warpPerspective(
                scan.working, scan.to_working @ homography, size, flags=flags, borderMode=cv2.BORDER_REPLICATE
            ),
            _WIDEST_PRINT,
        )
        bend = np.zeros((self.terms(np.zeros(2)).size, 2))
        for blur, points, wanted, changes in self._levels:
            if not len(points):
                continue
            blurred = _blurred(ink, blur)
            terms = self.terms(points)
            usual = np.median(wanted)
            for _ in range(6):
                found = cv2.remap(blurred, (points + terms @ bend)[None].astype(np.float32), None, cv2.INTER_LINEAR)[0]
                errors = wanted - found * usual / max(np.median(found), 1e-4)
                weights = 1 / (1 + (errors / (0.5 * usual + 1e-6)) ** 2)  # Handwriting is not to be followed.
                normal = changes.T * weights @ changes
                stiffness = 2e-5 * np.trace(normal) + 1e-12
                step = np.linalg.solve(
                    normal + stiffness * np.eye(len(normal)), changes.T @ (weights * errors) - stiffness * bend.ravel()
                )
                bend += step.reshape(-1, 2)
        return Alignment(self, homography, bend, *self._fit(scan, homography, bend, ink))

    def _fit(self, scan: Scan, homography: np.ndarray, bend: np.ndarray, ink: np.ndarray) -> tuple[float, bool]:
        def is_in_the_picture(points: np.ndarray) -> np.ndarray:
            places = _through(homography, points + self.terms(points) @ bend)
            return np.all((places > -3) & (places < np.array(scan.grey.shape[::-1]) + 2), axis=-1)

        flat = _resampled(ink, (0, 0, ink.shape[1], len(ink)), lambda points: points + self.terms(points) @ bend)
        has_its_print = len(self._printed) and is_in_the_picture(self._printed.astype(float)).mean() > 0.97
        is_whole = bool(has_its_print and is_in_the_picture(self._corners).all())
        return self._print.share_found(flat, is_in_the_picture), is_whole


def _blurred(ink: np.ndarray, blur: float) -> np.ndarray:
    if blur < 2:
        return cv2.GaussianBlur(ink, (0, 0), blur)
    side = round(blur * 6**0.5) | 1  # Two box filters are near enough to a wide Gaussian, and far faster.
    return cv2.blur(cv2.blur(ink, (side, side)), (side, side))
