"""95% confidence intervals, tests of a difference, and how well confidence matches accuracy.

It needs no SciPy, which the install for reading alone lacks.
"""

import math

import numpy as np

_Z_95 = 1.959964
_DRAWS = 1000


def wilson_interval(right: int, count: int) -> tuple[float, float]:
    share = right / count
    spread = _Z_95**2 / count
    centre = (share + spread / 2) / (1 + spread)
    half = math.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return max(0.0, centre - half), min(1.0, centre + half)


def _bootstrapped(errors: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Ratios of two sums. Whole lines are drawn again, since the errors in one line come together."""
    random = np.random.default_rng(0)
    draws = (random.integers(len(errors), size=len(errors)) for _ in range(_DRAWS))
    return np.array([errors[some].sum() / max(lengths[some].sum(), 1) for some in draws])


def bootstrap_interval(errors: np.ndarray, lengths: np.ndarray) -> tuple[float, float]:
    low, high = np.percentile(_bootstrapped(errors, lengths), [2.5, 97.5])
    return float(low), float(high)


def paired_bootstrap(differences: np.ndarray, lengths: np.ndarray) -> tuple[tuple[float, float], float]:
    """For two models' errors on the same lines: the interval of their rates' difference, and a two-sided p."""
    rates = _bootstrapped(differences, lengths)
    fewer = min(np.sum(rates <= 0), np.sum(rates >= 0))
    return bootstrap_interval(differences, lengths), min(1.0, 2 * (int(fewer) + 1) / (_DRAWS + 1))


def mcnemar_p(only_first: int, only_second: int) -> float:
    """Two-sided and exact: each picture that only one model gets right is taken for the toss of a coin."""
    count = only_first + only_second
    ways = 1
    total = 0
    for heads in range(min(only_first, only_second) + 1):
        total = total + ways
        ways = ways * (count - heads) // (heads + 1)
    return min(1.0, 2 * total / 2**count)


def calibration_error(confidences: np.ndarray, right: np.ndarray, bin_count: int = 15) -> float:
    """The gap between confidence and accuracy, averaged over bins of confidence by their size."""
    bins = np.minimum((confidences * bin_count).astype(int), bin_count - 1)
    return float(np.abs(np.bincount(bins, right - confidences)).sum() / len(right))
