"""The frame in which a page's ruled lines are straight, though it was photographed bent and in perspective."""

import numpy as np

from devnet.reading.tables.rules import Trace

_POWERS = [(1, 0), (1, 1), (2, 0), (2, 1), (3, 0), (1, 2)]  # Along and across. None moves the middle of the page.
_STIFFNESS = np.array([0.001, 0.01, 0.1, 0.3, 1, 1]) * 1e-2
_CHORD = 6  # Points of a trace.


class _Bend:
    """How far lines of one direction have drifted across, from where they are in the middle."""

    def __init__(self, traces: list[Trace], middle: tuple[float, float], size: float) -> None:
        self._middle = middle
        self._size = size
        self._weights = np.zeros(len(_POWERS))
        long = [trace for trace in traces if len(trace.along) > 3 * _CHORD]
        if len(long) < 2:
            return
        terms = [self._terms(trace.along, trace.across) for trace in long]
        changes = np.concatenate([own[_CHORD:] - own[:-_CHORD] for own in terms])
        drifts = np.concatenate([trace.across[_CHORD:] - trace.across[:-_CHORD] for trace in long])
        trust = np.concatenate([np.full(len(trace.along) - _CHORD, min(trace.length / 20, 1) ** 2) for trace in long])
        for _ in range(4):
            weights = trust / (1 + ((drifts - changes @ self._weights) / 0.15) ** 2)
            self._weights = np.linalg.solve(
                changes.T * weights @ changes + np.diag(_STIFFNESS), changes.T @ (weights * drifts)
            )

    def _terms(self, along: np.ndarray, across: np.ndarray) -> np.ndarray:
        x = (along - self._middle[0]) / self._size
        y = (across - self._middle[1]) / self._size
        return np.stack([x**first * y**second for first, second in _POWERS], axis=-1)

    def at(self, along: np.ndarray, across: np.ndarray) -> np.ndarray:
        return self._terms(along, across) @ self._weights


class Flattening:
    def __init__(self, level: list[Trace], upright: list[Trace], written: np.ndarray) -> None:
        middle = complex(written.mean())
        size = max(float(np.abs(written - middle).max()), 10.0)
        self._of_level = _Bend(level, (middle.real, middle.imag), size)
        self._of_upright = _Bend(upright, (middle.imag, middle.real), size)

    def flat(self, places: np.ndarray) -> np.ndarray:
        return places - self._of_upright.at(places.imag, places.real) - 1j * self._of_level.at(places.real, places.imag)

    def back(self, flat: np.ndarray) -> np.ndarray:
        places = flat
        for _ in range(8):
            places = places + flat - self.flat(places)
        return places
