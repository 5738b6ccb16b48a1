"""Between text and the numbers of a line model's labels."""

from collections.abc import Iterable, Sequence

import numpy as np

BLANK = "<blank>"  # Label 0.


class Codec:
    def __init__(self, labels: Sequence[str]) -> None:
        self.labels = list(labels)
        self.numbers = {label: number for number, label in enumerate(labels)}

    def encode(self, text: str) -> list[int]:
        return [self.numbers[symbol] for symbol in text]

    def text_of(self, numbers: Iterable[int]) -> str:
        return " ".join("".join(self.labels[number] for number in numbers).split())

    def greedy(self, scores: np.ndarray) -> str:
        """The best label of each step, without repeats and blanks: all that an app has to do."""
        best = scores.argmax(axis=1)
        return self.text_of(best[(best != 0) & (np.diff(best, prepend=0) != 0)].tolist())
