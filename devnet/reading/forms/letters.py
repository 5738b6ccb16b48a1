"""A choice among single letters, such as a section or a grade. The character model reads those far better."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from devnet.reading.characters.recognizer import Recognizer
from devnet.reading.forms.typed import Verdict

_recognizer = cache(Recognizer)
_LONGEST_LETTER = len("क्ष")


def are_letters(choices: Sequence[str]) -> bool:
    """Digits are not: a choice matches either set, and the character model knows only one."""
    if not choices or any(len(choice) > _LONGEST_LETTER or choice.isdigit() for choice in choices):
        return False
    return set(choices) <= set(_recognizer().labels)


def letter_verdict(writing: np.ndarray, choices: Sequence[str]) -> Verdict:
    """It is confirmed only if no other letter is likelier, listed or not."""
    recognizer = _recognizer()
    candidates = recognizer.predict(writing, top=len(recognizer.labels)).candidates
    listed = [candidate for candidate in candidates if candidate.text in choices]
    if not listed:
        return Verdict([""], "", 0.0, 0.0, False)
    best = listed[0]
    values = [candidate.text for candidate in (best, candidates[0], *listed)]
    return Verdict(values, best.text, best.confidence, best.confidence, best is candidates[0])
