"""What a `SOURCE` argument means: a collection or a path, perhaps only its digits or letters, and one of its splits."""

import os
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from devnet.base.errors import DevnetError, require_choice, unknown
from devnet.data.catalogue import COLLECTIONS
from devnet.data.named import NamedSource
from devnet.data.source import Sample, Source, report_broken
from devnet.data.user_data import open_user_data
from devnet.script.alphabet import GROUPS, in_group

SPLITS = ("train", "validation", "test", "all")
_VALIDATION_SHARE = 0.1
_VALIDATION_MOST = 100


@dataclass(frozen=True)
class Selection:
    source: Source
    group: str | None = None

    @property
    def name(self) -> str:
        return f"{self.source.name}:{self.group}" if self.group else self.source.name

    @property
    def default_split(self) -> str:
        return "test" if "test" in self.source.splits else "all"

    def samples(self, split: str) -> Iterator[Sample]:
        require_choice("split", split, SPLITS)
        stored = self.source.splits if split == "all" else ("test" if split == "test" else "train",)
        if stored[0] not in self.source.splits:
            raise DevnetError(f"{self.source.name} has no {split} split; try --split all")
        wanted = None
        if split in ("train", "validation"):
            listed = [(sample.name, sample.label) for sample in self.source.read("train", [])]
            wanted = is_validation([name for name, _ in listed], [label for _, label in listed]) == (split != "train")
        broken: list[str] = []
        for each in stored:
            for index, sample in enumerate(self.source.read(each, broken)):
                if (wanted is None or wanted[index]) and in_group(sample.label, self.group):
                    yield sample
        report_broken(self.name, broken)


def select(argument: str | os.PathLike[str]) -> Selection:
    text = os.fspath(argument)
    name, _, group = text.rpartition(":")
    if name in COLLECTIONS:
        require_choice("group", group, GROUPS)
    if group not in GROUPS or not name or Path(text).exists():
        name, group = text, ""
    if name in COLLECTIONS:
        return Selection(NamedSource(name), group or None)
    path = Path(name).expanduser()
    if name and path.exists():
        return Selection(open_user_data(path), group or None)
    if path.suffix or path.name != name:
        raise DevnetError(f"{name}: no such file or folder")
    raise unknown("collection or folder", name, COLLECTIONS)


def is_validation(names: Sequence[str], labels: Sequence[object]) -> np.ndarray:
    """A tenth of each class, at most 100, chosen by a hash of the name: the same on every machine and in every run."""
    by_class = defaultdict(list)
    for index, (name, label) in enumerate(zip(names, labels, strict=True)):
        by_class[label].append((zlib.crc32(b"validation" + name.encode(errors="surrogatepass")), index))
    chosen = np.zeros(len(names), bool)
    for members in by_class.values():
        count = min(max(int(len(members) * _VALIDATION_SHARE), len(members) >= 4), _VALIDATION_MOST)
        chosen[[index for _, index in sorted(members)[:count]]] = True
    return chosen
