"""What every source of labelled pictures looks like to the rest of the project."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError

MAX_CLASSES = 10_000
_BROKEN_NAMED = 20


class Sample(NamedTuple):
    name: str
    label: str
    pixels: np.ndarray


class Source(ABC):
    name: str
    splits: tuple[str, ...]  # "train", "test" or both.

    @abstractmethod
    def fingerprint(self) -> str:
        """Text that changes whenever the content does."""

    @abstractmethod
    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        """The split's samples, always in one order. What cannot be read is described in `broken`."""


def digest(parts: Iterable[object]) -> str:
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(ascii(part).encode())
    return hashed.hexdigest()[:16]


def require_few_classes(name: str, count: int) -> None:
    if count > MAX_CLASSES:
        raise DevnetError(f"{name} has {count:,} classes, and the limit is {MAX_CLASSES:,}")


def report_broken(name: str, broken: list[str]) -> None:
    if broken:
        say(f"{name}: skipped {len(broken)} that cannot be read:")
        for message in broken[:_BROKEN_NAMED]:
            say(f"  {message}")
        if len(broken) > _BROKEN_NAMED:
            say(f"  and {len(broken) - _BROKEN_NAMED} more (`devnet data prepare` names all)")
