"""Character and word error rates: edit distance over the length of the truth, in NFC code points or in words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from devnet.base.script.spelling import clean_text, without_punctuation
from devnet.measure.reports.statistics import bootstrap_interval


class ReadLine(NamedTuple):
    name: str
    label: str
    answer: str
    picture: np.ndarray


@dataclass(frozen=True)
class LineEvaluation:
    model: str
    data: str
    split: str
    count: int
    cer: float
    wer: float
    cer_interval: tuple[float, float]
    wer_interval: tuple[float, float]
    cer_with_punctuation: float
    exact: float  # The share of lines with no error.
    unsure: float | None  # The share of words that are marked so. None, like the next two, for greedy decoding.
    sure_accuracy: float | None
    calibration_error: float | None
    worst: list[ReadLine] = field(default_factory=list, repr=False)
    outcomes: list[list[int]] = field(default_factory=list, repr=False)

    @property
    def accuracy(self) -> float:
        return max(0.0, 1 - self.cer)

    def headline(self) -> str:
        return f"CER {_with_interval(self.cer, self.cer_interval)} on {self.data} ({self.split}), {self.count:,} lines"

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("worst", "outcomes")}

    def rows(self) -> list[tuple[str, str]]:
        rows = [
            ("cer", self.headline().removeprefix("CER ")),
            ("wer", _with_interval(self.wer, self.wer_interval)),
            ("with punctuation", f"CER {self.cer_with_punctuation:.2%}"),
            ("exact", f"{self.exact:.1%} of the lines have no error"),
        ]
        if self.sure_accuracy is not None:
            rows.append(("unsure", f"{self.unsure:.1%} of the words; {self.sure_accuracy:.1%} of the rest are right"))
            rows.append(("calibration", f"{self.calibration_error:.2%} between a word's confidence and its accuracy"))
        return rows


def _with_interval(rate: float, interval: tuple[float, float]) -> str:
    return f"{rate:.2%} (95% interval {interval[0]:.2%} to {interval[1]:.2%})"


def characters_of(text: str) -> str:
    return without_punctuation(clean_text(text))


def words_in(text: str) -> list[str]:
    return characters_of(text).split()


def edits(labels: Sequence[str], answers: Sequence[str], units: Callable[[str], Sequence[str]]) -> np.ndarray:
    """For each line, its edit distance and the length of its label."""
    pairs = ((units(label), units(answer)) for label, answer in zip(labels, answers, strict=True))
    return np.array([(Levenshtein.distance(label, answer), len(label)) for label, answer in pairs]).reshape(-1, 2)


def rate_of(counts: np.ndarray) -> float:
    return float(counts[:, 0].sum() / max(counts[:, 1].sum(), 1))


def character_error_rate(labels: Sequence[str], answers: Sequence[str]) -> float:
    return rate_of(edits(labels, answers, characters_of))


def error_rates(labels: Sequence[str], answers: Sequence[str]) -> dict[str, Any]:
    characters = edits(labels, answers, characters_of)
    words = edits(labels, answers, words_in)
    return {
        "cer": rate_of(characters),
        "wer": rate_of(words),
        "cer_interval": bootstrap_interval(*characters.T),
        "wer_interval": bootstrap_interval(*words.T),
        "cer_with_punctuation": rate_of(edits(labels, answers, clean_text)),
        "exact": float(np.mean(characters[:, 0] == 0)),
    }


def words_right(label: str, words: Sequence[str]) -> list[bool]:
    """Whether each word, without its punctuation, is in its place in the label."""
    right = [False] * len(words)
    for block in Levenshtein.opcodes(list(map(characters_of, words)), words_in(label)):
        if block.tag == "equal":
            right[block.src_start : block.src_end] = [True] * (block.src_end - block.src_start)
    return right
