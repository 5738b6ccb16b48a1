"""A choice among single letters, such as a section or a grade. The character model is surer of those."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from devnet.base.script.alphabet import CONSONANTS, VOWELS
from devnet.reading.characters.recognizer import Recognizer
from devnet.reading.forms.typed import Verdict

_recognizer = cache(Recognizer)


def are_letters(choices: Sequence[str]) -> bool:
    """Digits are not: a choice matches either set, and the character model knows only one."""
    return bool(choices) and set(choices) <= {*VOWELS, *CONSONANTS}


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
