"""What a `SOURCE` argument means: a collection or a path, perhaps only its digits or letters, and one of its splits."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from devnet.base.errors import DevnetError, require_choice, unknown
from devnet.base.script.alphabet import GROUPS, in_group
from devnet.data.collections import latin_words, marathi_words, nepali_words
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.collections.named import NamedSource
from devnet.data.collections.real_lines import FIELD_LINES, HINDI_LINES
from devnet.data.source import Sample, Source, report_broken
from devnet.data.synthetic import line_source
from devnet.data.users.user_data import LAYOUTS, NUMERALS, Choices, open_user_data
from devnet.reading.model_files import CHARACTERS

SPLITS = ("train", "validation", "test", "all")
# Words and lines are read in place. Collections of characters are prepared first.
_LINE_SOURCES = {
    source.name: source
    for source in (
        latin_words.SOURCE,
        marathi_words.SOURCE,
        nepali_words.SOURCE,
        FIELD_LINES,
        HINDI_LINES,
        line_source.SOURCE,
    )
}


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
            is_held_out = self.source.is_validation([name for name, _ in listed], [label for _, label in listed])
            wanted = is_held_out == (split == "validation")
        broken: list[str] = []
        for entry in stored:
            for index, sample in enumerate(self.source.read(entry, broken)):
                if (wanted is None or wanted[index]) and in_group(sample.label, self.group):
                    yield sample
        report_broken(self.name, broken)


def parse_source(text: str) -> tuple[str, str | None, Choices]:
    """A source's name, and the group and choices that follow it after colons."""
    group = None
    choices = Choices()
    while ":" in text and not Path(text).expanduser().exists():
        name, _, last = text.rpartition(":")
        key, _, value = last.partition("=")
        if name in COLLECTIONS:
            require_choice("group", last, GROUPS)
        if last in GROUPS:
            group = last
        elif last in LAYOUTS:
            choices = choices._replace(layout=last)
        elif value and key in ("label", "level", "numerals"):
            require_choice("numerals", value if key == "numerals" else NUMERALS[0], NUMERALS)
            choices = choices._replace(**{key: value})
        else:
            break
        text = name
    return text, group, choices


def select(argument: str | os.PathLike[str], has_classes: bool = True) -> Selection:
    """`has_classes` says whether a user's labels are classes, or the texts of words and lines."""
    name, group, choices = parse_source(os.fspath(argument))
    if name in COLLECTIONS:
        return Selection(_LINE_SOURCES.get(name) or NamedSource(name), group)
    path = Path(name).expanduser()
    if name and path.exists():
        return Selection(open_user_data(path, choices, has_classes), group)
    if path.suffix or path.name != name:
        raise DevnetError(f"{name}: no such file or folder")
    raise unknown("collection or folder", name, COLLECTIONS)


def select_for(task: str, argument: str | os.PathLike[str]) -> Selection:
    return select(argument, has_classes=task == CHARACTERS)
