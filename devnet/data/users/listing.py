"""What a layout makes of a user's files: labelled pictures, and what was left out."""

import contextlib
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from devnet.base.errors import DevnetError
from devnet.base.script.spelling import UNREADABLE
from devnet.data.users.regions import Region

# devnet splits off its own validation data, so a part that is named for validation joins the training data.
_SPLITS = dict.fromkeys(("train", "training", "val", "valid", "validation", "dev"), "train")
_SPLITS |= dict.fromkeys(("test", "testing"), "test")
_SPLIT_IN_NAME = re.compile(rf"(?<![a-z])({'|'.join(_SPLITS)})(?:set|data|images)?(?![a-z])")


class Entry(NamedTuple):
    file: str
    label: str
    split: str
    region: Region | None = None  # For a line of a larger picture.


@dataclass
class Listing:
    layout: str  # In words, for the user.
    entries: list[Entry] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # Pictures and rows that cannot be used, each with the reason.
    notes: list[str] = field(default_factory=list)  # Other labels that were passed over, each with the reason.
    used: set[str] = field(default_factory=set)  # The tables and transcripts that gave the labels.
    has_true_proportions: bool = False  # Whether its regions are in a fax as it is stretched, and not as it is stored.


def split_named(name: str) -> str | None:
    return _SPLITS.get(name.strip().lower())


def split_within(name: str) -> str | None:
    """The split that a name such as `training_set` or `labels-test.csv` speaks of."""
    found = {_SPLITS[word] for word in _SPLIT_IN_NAME.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())}
    return found.pop() if len(found) == 1 else None


def splits_by_folder(files: list[str]) -> list[str]:
    """Each file's split. All are "train", unless the folders' names set some apart for testing."""
    named = [next(filter(None, map(split_within, file.split("/")[-2::-1])), "train") for file in files]
    return named if "train" in named else ["train"] * len(files)


def leave_out_illegible(listing: Listing) -> None:
    """Transcribers mark what they cannot read with question marks. Labels that were lost in saving have no Devanagari
    beside them, and stay in, to be refused."""
    is_illegible = [
        bool(re.fullmatch(r"[? ]*\?\?[? ]*", entry.label)) or UNREADABLE * 2 in entry.label for entry in listing.entries
    ]
    if any(
        re.search("[ऀ-ॿ]", entry.label)
        for entry, left_out in zip(listing.entries, is_illegible, strict=True)
        if not left_out
    ):
        pairs = list(zip(listing.entries, is_illegible, strict=True))
        listing.faults += [
            f"{entry.file}: the line '{entry.label}' is marked as illegible" for entry, left_out in pairs if left_out
        ]
        listing.entries = [entry for entry, left_out in pairs if not left_out]


def require_intact_labels(title: str, labels: list[str]) -> None:
    """Refuse labels that a legacy code page turned to question marks, or that were decoded wrongly."""
    counts = Counter(labels)
    is_ascii = all(label.isascii() for label in counts)
    for label, count in counts.items():
        is_all_marks = "?" in label and not label.strip("? ")
        # A question mark can be a class of its own, but not one that is far larger than the rest.
        is_a_class = label == "?" and (not is_ascii or count <= 1.5 * (len(labels) - count) / max(len(counts) - 1, 1))
        is_lost = (is_all_marks and not is_a_class) or (is_ascii and "??" in label) or "\ufffd\ufffd" in label
        if is_lost or _is_garbled(label):
            raise DevnetError(f"{title}: the label '{label[:40]}' was lost in saving. Save the original as CSV UTF-8")


def _is_garbled(label: str) -> bool:
    """Whether it is Devanagari in UTF-8, read as a Western code page."""
    for encoding in ("cp1252", "cp437", "mac-roman"):
        with contextlib.suppress(UnicodeError):
            if label.encode(encoding).startswith((b"\xe0\xa4", b"\xe0\xa5")):
                return True
    return "à¤" in label or "à¥" in label
