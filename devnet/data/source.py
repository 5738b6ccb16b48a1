"""What every source of labelled pictures looks like to the rest of the project."""

import zlib
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from devnet.base.console import say
from devnet.base.errors import TooManyClassesError

MAX_CLASSES = 10_000
_BROKEN_NAMED = 20
_VALIDATION_SHARE = 0.1
_MOST_EACH_CLASS = 100
_MOST_LINES = 500


class Sample(NamedTuple):
    name: str
    label: str
    pixels: np.ndarray


class Source(ABC):
    name: str
    splits: tuple[str, ...]  # "train", "test" or both.
    has_classes = True  # False where a label is the text of a word or a line.

    @abstractmethod
    def fingerprint(self) -> str:
        """Text that changes whenever the content does."""

    @abstractmethod
    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        """The split's samples, always in one order. What cannot be read is described in `broken`."""

    def description(self) -> list[str]:
        """What was decided about a user's files, a line at a time."""
        return []

    def is_validation(self, names: Sequence[str], labels: Sequence[str]) -> np.ndarray:
        """Which of the training split's samples are held out."""
        return (
            is_validation(names, labels) if self.has_classes else is_validation(names, [""] * len(names), _MOST_LINES)
        )


def is_validation(
    names: Sequence[str], labels: Sequence[object], most: int = _MOST_EACH_CLASS, share: float = _VALIDATION_SHARE
) -> np.ndarray:
    """A share of each class, up to a limit, chosen by a hash of the name, so it is the same in every run."""
    by_class = defaultdict(list)
    for index, (name, label) in enumerate(zip(names, labels, strict=True)):
        by_class[label].append((zlib.crc32(b"validation" + name.encode(errors="surrogatepass")), index))
    chosen = np.zeros(len(names), bool)
    for members in by_class.values():
        count = min(max(int(len(members) * share), len(members) >= 4), most) if share else 0
        chosen[[index for _, index in sorted(members)[:count]]] = True
    return chosen


def require_few_classes(name: str, count: int) -> None:
    if count > MAX_CLASSES:
        raise TooManyClassesError(f"{name} has {count:,} classes, and the limit is {MAX_CLASSES:,}")


def report_broken(name: str, broken: list[str]) -> None:
    if broken:
        say(f"{name}: skipped {len(broken)} that cannot be read:")
        for message in broken[:_BROKEN_NAMED]:
            say(f"  {message}")
        if len(broken) > _BROKEN_NAMED:
            say(f"  and {len(broken) - _BROKEN_NAMED} more (`devnet data prepare` names all)")


def report_description(source: Source, most: int | None = 3 + _BROKEN_NAMED) -> None:
    lines = source.description()
    for line in lines[:most]:
        say(line)
    if most and len(lines) > most:
        say(f"  and {len(lines) - most:,} more (`devnet data prepare` names all)")


def at_most(is_chosen: np.ndarray, limit: int | None) -> np.ndarray:
    """The same random part of the chosen ones in every run."""
    kept = np.zeros_like(is_chosen)
    kept[np.random.default_rng(0).permutation(np.flatnonzero(is_chosen))[:limit]] = True
    return kept
