"""Labels from the names of folders, under any depth of writers, groups and splits."""

import re
from collections import Counter, defaultdict
from statistics import mean

from devnet.base.errors import DevnetError, UsageError
from devnet.base.script.alphabet import CHARACTERS, label_of
from devnet.base.script.spelling import SYLLABLE
from devnet.data.users.listing import Entry, Listing, split_named, split_within

_NOT_A_CLASS = re.compile(
    r"(writer|user|person|student|subject|participant|author|batch|session|scan|sheet|page|part|set|group|day)s?[\W_]*\w{0,3}"
    r"|(image|img|picture|photo|sample|example|preview|doc|figure|screenshot|file|data|dataset|png|jpg|raw)s?|w\d+",
    re.IGNORECASE,
)
_ROMAN_NAMES = {character.ascii.lower() for character in CHARACTERS.values()}
_NEVER, _ANY_NAME, _SHORT_NAME, _DEVANAGARI = range(4)


def _likeness(name: str) -> int:
    """How much a folder's name looks like a class."""
    label = label_of(name)
    if label and not label.isascii() and SYLLABLE.fullmatch(label):
        return _DEVANAGARI
    if len(label) == 1 or label.isdecimal() or label.lower() in _ROMAN_NAMES:
        return _SHORT_NAME
    return _NEVER if not label or _NOT_A_CLASS.fullmatch(label) else _ANY_NAME


def from_folders(name: str, pictures: list[str], chosen_level: str | None) -> Listing:
    """`chosen_level` is 1 for the folder that holds a picture, 2 for the one above, or "path" for all of them."""
    folders = [file.split("/")[:-1] for file in pictures]
    names = {part for parts in folders for part in parts}
    has_both = {split_within(part) for part in names} >= {"train", "test"}
    split_of = {part: (split_within if has_both else split_named)(part) for part in names}
    splits = [next((split_of[part] for part in parts[::-1] if split_of[part]), None) for parts in folders]
    paths = [tuple(part for part in parts if not split_of[part]) for parts in folders]
    has_splits = any(split and path for split, path in zip(splits, paths, strict=True))
    depth = max(Counter(len(path) for path in paths if path).items(), key=lambda item: item[::-1], default=(0,))[0]
    usual = {path for path in paths if path and len(path) == depth}
    if chosen_level == "path":
        labels = {path: label_of("/".join(path)) for path in set(paths)}
        listing = Listing("a folder for each class, named by its whole path")
    else:
        level = _class_level(name, usual, depth) if chosen_level is None else _parsed_level(chosen_level, depth)
        classes = {path[-level] for path in usual}
        labels = {path: _label_in(path, level, depth, classes) for path in set(paths)}
        place = "that holds its pictures" if level == 1 else f"{level - 1} above the one that holds its pictures"
        listing = Listing(f"a class is the folder {place}")
    for file, path, split in zip(pictures, paths, splits, strict=True):
        if not labels[path]:
            listing.faults.append(f"{file}: not in a class's folder")
        elif has_splits and not split:
            listing.faults.append(f"{file}: in neither the train nor the test folder")
        else:
            listing.entries.append(Entry(file, labels[path], split or "train"))
    return listing


def _parsed_level(text: str, depth: int) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= depth:
        raise UsageError(f":level must be a number from 1 to {depth}, or path, not '{text}'")
    return int(text)


def _class_level(name: str, paths: set[tuple[str, ...]], depth: int) -> int:
    names = {level: {path[-level] for path in paths} for level in range(1, depth + 1)}
    likeness = {level: round(mean(map(_likeness, of_the_level))) for level, of_the_level in names.items()}
    varied = [level for level in names if len(names[level]) > 1 or likeness[level] == _DEVANAGARI] or [1]
    level = max(varied, key=lambda depth: (likeness.get(depth), -depth))
    parents = defaultdict(set)
    for path in paths:
        parents[path[-level]].add(path[:-level])
    rivals = [depth for depth in varied if depth > level and likeness[depth] != _NEVER]
    shared = sorted(
        parent for parent in parents if len(parents[parent]) > 1 and parent.isascii() and parent.isdecimal()
    )
    if rivals and shared:
        first, second = ("/".join((*above, shared[0])) for above in sorted(parents[shared[0]])[:2])
        raise DevnetError(
            f"{name}: {first} and {second} may be one class or two. Add to the source's name :level={level} if "
            f"they are one, :level=path if they are two, or :level={rivals[0]} if the folders above are the classes"
        )
    return level


def _label_in(path: tuple[str, ...], level: int, depth: int, classes: set[str]) -> str:
    """Empty for a stray picture."""
    if len(path) == depth > 0:
        is_stray = _likeness(path[-level]) == _NEVER and any(
            _likeness(class_name) > _ANY_NAME for class_name in classes
        )
        return "" if is_stray else label_of(path[-level])
    found = (part for part in path[::-1] if part in classes or _likeness(part) == _DEVANAGARI)
    return label_of(next(found, ""))
