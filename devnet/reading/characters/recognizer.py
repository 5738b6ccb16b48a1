"""A picture in, candidates out."""

import os
import threading
from dataclasses import dataclass
from typing import Self

import numpy as np

from devnet.base.errors import DevnetError, UsageError
from devnet.base.script.alphabet import ascii_name, iast_name, in_group
from devnet.reading.characters.framing import frame
from devnet.reading.characters.model import CharacterModel, ranking
from devnet.reading.lite import LiteModel
from devnet.reading.model_files import DEFAULT_MODEL
from devnet.reading.pictures.decoding import ENOUGH_PIXELS, Picture, decode

UNSURE_BELOW = 0.7
_HINT = "this may not be one character; for a syllable or a word, use `devnet read`"


@dataclass(frozen=True)
class Candidate:
    text: str
    name: str  # In ASCII.
    iast: str
    confidence: float


@dataclass(frozen=True)
class Prediction:
    text: str | None  # None for a picture with no ink.
    confidence: float
    unsure: bool
    candidates: tuple[Candidate, ...]
    hint: str | None = None  # Where the picture seems to hold something other than one character.


class Recognizer:
    """Reads one handwritten character from a picture.

    >>> Recognizer().predict("letter.png").text
    'क'

    `model` is a released name, a run folder or a `.tflite`; by default, `alphabet-base`. One recognizer may be shared
    between threads.
    """

    def __init__(self, model: str | os.PathLike[str] | LiteModel | None = None) -> None:
        file = model if isinstance(model, LiteModel) else LiteModel.open(model or DEFAULT_MODEL)
        self._model = CharacterModel(file.content, file.name)
        self._lock = threading.Lock()
        self._groups: dict[str, np.ndarray] = {}

    def __reduce__(self) -> tuple[type[Self], tuple[LiteModel]]:
        return type(self), (self._model,)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._model.labels)

    def predict(self, image: Picture, top: int = 3, only: str | None = None) -> Prediction:
        """`image` is a path, an open file, a file's bytes, a PIL image or an array. `only` is "digits" or "letters"."""
        if top < 1:
            raise UsageError(f"top must be at least 1, not {top}")
        allowed = None if only is None else self._members_of(only)
        picture = frame(decode(image, enough=ENOUGH_PIXELS), self._model.size)
        with self._lock:
            probabilities = self._model.probabilities(picture)
        if not (ranked := ranking(probabilities)):
            return Prediction(None, 0.0, False, ())
        junk = max(0.0, 1 - float(probabilities.sum())) if self._model.kind == "image" else 0.0
        if allowed is not None:
            ranked = [number for number in ranked if allowed[number]]
            # Shared out among the allowed classes, but only so far: a clear letter must not become a sure digit.
            probabilities = probabilities / max(probabilities[allowed].sum() + junk, 0.2)
        labels = self._model.labels
        candidates = tuple(
            Candidate(labels[n], ascii_name(labels[n]), iast_name(labels[n]), float(probabilities[n]))
            for n in ranked[:top]
        )
        best = candidates[0]
        return Prediction(
            best.text, best.confidence, best.confidence < UNSURE_BELOW, candidates, _HINT if junk > 0.5 else None
        )

    def _members_of(self, group: str) -> np.ndarray:
        if group not in self._groups:
            members = np.array([in_group(label, group) for label in self._model.labels])
            if not members.any():
                raise DevnetError(f"{self._model.name} knows no {group}")
            self._groups[group] = members
        return self._groups[group]
