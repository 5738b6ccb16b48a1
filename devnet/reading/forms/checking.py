"""Check that an aligned scan is the form: its lines are where the blank's are, and its labels are the same words.

Lengths are in pixels of the size at which a scan is aligned.
"""

from collections.abc import Callable

import cv2
import numpy as np

_PATCH = 36
_LEAST_PATCHES = 8
# The correlation with the blank at which each counts as found.
_PATCH_LIKENESS = 0.62
_WORD_LIKENESS = 0.5
_BLUR = 1.4
_WORD_HEIGHTS = range(5, 41)  # Rules and dots are lower, and frames are higher.
_MOST_WORDS = 120
_SLACK = 3  # How far from its place a word may lie.

IsSeen = Callable[[np.ndarray], np.ndarray]  # Whether each of the blank's points lies in the picture.


class Likeness:
    """How much of a blank's print a scan has."""

    def __init__(self, ink: np.ndarray, is_in_a_field: np.ndarray) -> None:
        # Inside a field, only the print itself is compared, as there is handwriting around it.
        self._counts = _patches(~is_in_a_field | (cv2.dilate(ink, np.ones((3, 3))) > 0.25 * ink.max()))
        self._patches = self._centred(cv2.GaussianBlur(ink, (0, 0), _BLUR))
        self._details = _details(ink)
        self._words = _words_in(ink, is_in_a_field)

    def share_found(self, ink: np.ndarray, is_seen: IsSeen) -> float:
        """Lines hold most of the ink, and two forms may share them all. So the words are checked by themselves too."""
        return min(self._share_of_patches(ink, is_seen), self._share_of_words(ink, is_seen))

    def _centred(self, ink: np.ndarray) -> np.ndarray:
        patches = _patches(ink)
        counts = self._counts
        return (patches - (patches * counts).sum(2, keepdims=True) / (counts.sum(2, keepdims=True) + 1)) * counts

    def _share_of_patches(self, ink: np.ndarray, is_seen: IsSeen) -> float:
        printed = self._patches
        seen = self._centred(cv2.GaussianBlur(ink, (0, 0), 0.8 * _BLUR))
        energy = (printed**2).sum(axis=2)
        likeness = (printed * seen).sum(axis=2) / np.sqrt(energy * (seen**2).sum(axis=2) + 1e-9)
        centres = (np.indices(energy.shape)[::-1].transpose(1, 2, 0) + 0.5) * _PATCH
        weights = np.sqrt(energy) * (energy > 0.02 * energy.max()) * is_seen(centres)
        if np.count_nonzero(weights) < _LEAST_PATCHES:
            return 0.0
        return float(weights[likeness > _PATCH_LIKENESS].sum() / weights.sum())

    def _share_of_words(self, ink: np.ndarray, is_seen: IsSeen) -> float:
        words = self._words[is_seen(self._words[:, :2] + self._words[:, 2:] / 2)] if len(self._words) else self._words
        if not len(words):
            return 1.0
        seen = np.pad(_details(ink), _SLACK)
        likenesses = [
            cv2.matchTemplate(
                seen[y : y + height + 2 * _SLACK, x : x + width + 2 * _SLACK],
                self._details[y : y + height, x : x + width],
                cv2.TM_CCOEFF_NORMED,
            ).max()
            for x, y, width, height in words
        ]
        return float(np.average(np.array(likenesses) > _WORD_LIKENESS, weights=words[:, 2]))


def _patches(values: np.ndarray) -> np.ndarray:
    rows, columns = (side // _PATCH for side in values.shape)
    whole = values[: rows * _PATCH, : columns * _PATCH]
    return whole.reshape(rows, _PATCH, columns, _PATCH).swapaxes(1, 2).reshape(rows, columns, -1)


def _details(ink: np.ndarray) -> np.ndarray:
    """Without what runs level, such as the headline, in which all words are alike."""
    soft = cv2.GaussianBlur(ink, (0, 0), 1.0)
    return soft - cv2.blur(soft, (15, 1))


def _words_in(ink: np.ndarray, is_in_a_field: np.ndarray) -> np.ndarray:
    """The boxes of the widest printed words, a row each."""
    is_print = ((ink > 0.3 * ink.max()) & ~is_in_a_field).astype(np.uint8)
    boxes = cv2.connectedComponentsWithStats(cv2.morphologyEx(is_print, cv2.MORPH_CLOSE, np.ones((1, 5))))[2][1:]
    is_dense = boxes[:, 4] > 0.25 * boxes[:, 2] * boxes[:, 3]  # Unlike a box, or a part of one.
    words = boxes[np.isin(boxes[:, 3], _WORD_HEIGHTS) & is_dense & (boxes[:, 2] > boxes[:, 3]), :4]
    return words[np.argsort(-words[:, 2], kind="stable")[:_MOST_WORDS]]
