"""Keep a line's probabilities to digits or to letters, as `--only` asks."""

from collections.abc import Sequence

import numpy as np

from devnet.base.errors import DevnetError, require_choice
from devnet.script.alphabet import GROUPS
from devnet.script.spelling import UNREADABLE

_IN_NUMBERS = " -/."
_LATIN_LEAD = 2.0  # Several Latin digits look like Devanagari ones, which are the commoner here.


def restricted(probabilities: np.ndarray, labels: Sequence[str], group: str) -> np.ndarray:
    """Where a letter or digit that is not allowed was seen, the allowed ones share its probability."""
    require_choice("group", group, GROUPS)
    is_written = np.array([(len(label) == 1 and label.isalnum()) or label == UNREADABLE for label in labels])
    is_digit = np.array([label.isdigit() for label in labels])
    allowed = ~is_digit
    if group == "digits":
        # A row keeps to one set of digits.
        is_latin, seen = np.array([label.isascii() for label in labels]), probabilities.sum(axis=0) * is_digit
        allowed = is_digit & (is_latin == (seen[is_latin].sum() > _LATIN_LEAD * seen[~is_latin].sum()))
        allowed |= [label in _IN_NUMBERS for label in labels]
    allowed[0] = True
    takers = allowed & is_written
    if not takers.any():
        raise DevnetError(f"this model knows no {group}")
    spare = probabilities[:, is_written & ~allowed].sum(axis=1, keepdims=True)
    kept, shares = probabilities * allowed, (probabilities + 1e-12) * takers
    kept += spare * shares / shares.sum(axis=1, keepdims=True)
    kept[:, 0] += 1e-6
    return kept / kept.sum(axis=1, keepdims=True)
