"""95% confidence intervals, and how well confidence matches accuracy."""

import math

import numpy as np

_Z_95 = 1.959964


def wilson_interval(right: int, count: int) -> tuple[float, float]:
    share, spread = right / count, _Z_95**2 / count
    centre = (share + spread / 2) / (1 + spread)
    half = math.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return max(0.0, centre - half), min(1.0, centre + half)


def bootstrap_interval(errors: np.ndarray, lengths: np.ndarray) -> tuple[float, float]:
    """Of the ratio of two sums. Whole lines are drawn again, since the errors in one line come together."""
    random = np.random.default_rng(0)
    draws = (random.integers(len(errors), size=len(errors)) for _ in range(1000))
    low, high = np.percentile([errors[some].sum() / max(lengths[some].sum(), 1) for some in draws], [2.5, 97.5])
    return float(low), float(high)


def calibration_error(confidences: np.ndarray, right: np.ndarray, bin_count: int = 15) -> float:
    """The gap between confidence and accuracy, averaged over bins of confidence by their size."""
    bins = np.minimum((confidences * bin_count).astype(int), bin_count - 1)
    return float(np.abs(np.bincount(bins, right - confidences)).sum() / len(right))
