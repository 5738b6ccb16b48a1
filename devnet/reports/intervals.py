"""95% confidence intervals."""

import math

_Z_95 = 1.959964


def wilson_interval(right: int, count: int) -> tuple[float, float]:
    share, spread = right / count, _Z_95**2 / count
    centre = (share + spread / 2) / (1 + spread)
    half = math.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return max(0.0, centre - half), min(1.0, centre + half)
