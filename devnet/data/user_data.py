"""Users' own data: a folder for each class, a zip of the same, or a table."""

import posixpath
import unicodedata
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np

from devnet.base.errors import DevnetError, PictureError
from devnet.data import tables
from devnet.data.source import Sample, Source, digest, require_few_classes
from devnet.data.trees import FolderTree, Tree, ZipTree, read_member
from devnet.pictures import decoding
from devnet.pictures.decoding import ENOUGH_PIXELS
from devnet.script.alphabet import label_of

# devnet splits off its own validation data, so a folder of it joins the training data.
_SPLITS = dict.fromkeys(("train", "training", "val", "valid", "validation"), "train") | {
    "test": "test",
    "testing": "test",
}


class _Entry(NamedTuple):
    file: str
    label: str
    split: str


class _Files(Source):
    def __init__(self, name: str, tree: Tree, entries: list[_Entry], faults: list[str]) -> None:
        if not entries:
            raise DevnetError(
                f"{name} holds no labelled pictures. Give each class a folder, or list paths and labels in a table"
            )
        require_few_classes(name, len({entry.label for entry in entries}))
        self.name, self._tree, self._entries, self._faults = name, tree, entries, faults
        self.splits = tuple(split for split in ("train", "test") if any(entry.split == split for entry in entries))

    def fingerprint(self) -> str:
        return digest([*((entry, self._tree.stamp(entry.file)) for entry in self._entries), self._faults])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        if split == self.splits[0]:
            broken += self._faults
        for entry in self._entries:
            if entry.split == split:
                try:
                    pixels = decoding.decode(read_member(self._tree, entry.file), entry.file, ENOUGH_PIXELS)
                except PictureError as error:
                    broken.append(str(error))
                else:
                    yield Sample(entry.file, entry.label, pixels)


class _PixelRows(Source):
    """The Kaggle form of DHCD."""

    splits = ("train",)

    def __init__(self, name: str, table: tables.Table) -> None:
        self.name, self._table = name, table

    def fingerprint(self) -> str:
        return digest([self.name, self._table.tree.stamp(self._table.file)])

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        for line, row in self._table.rows():
            try:
                values = np.array([row[column] for column in self._table.pixels], np.float32)
            except ValueError:
                values = np.array([np.nan])
            label = _label_in(self._table, line, row)
            if not label or any(cell.strip() for cell in row[self._table.width :]):
                broken.append(f"line {line}: no label, or not as many cells as the header")
            elif not ((values >= 0) & (values <= 255)).all():
                broken.append(f"line {line}: pixels must be numbers from 0 to 255")
            else:
                yield Sample(f"line {line}", label, decoding.decode(values.reshape(32, 32)))


def open_user_data(path: Path) -> Source:
    name = str(path)
    if path.is_dir():
        return _from_tree(name, FolderTree(path))
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise DevnetError(f"{path} is a spreadsheet. Save it as CSV UTF-8")
    tree = FolderTree(path.parent)
    try:
        with path.open("rb") as stream:
            head = stream.read(12)
    except OSError as error:
        raise DevnetError(f"cannot read {path}: {error.strerror}") from error
    if head.startswith((b"PK\3\4", b"PK\5\6")) or path.suffix.lower() == ".zip":
        return _from_tree(name, ZipTree(path))
    if not head or decoding.looks_like_picture(head):
        raise DevnetError(f"{path} is {'one picture' if head else 'empty'}; data is a folder, a zip or a table")
    return _from_table(name, tables.open_table(tree, path.name, name))


def _is_picture(tree: Tree, file: str) -> bool:
    suffix = PurePosixPath(file).suffix.lower()
    if suffix in decoding.SUFFIXES or suffix in tables.SUFFIXES:
        return suffix in decoding.SUFFIXES
    try:
        return decoding.looks_like_picture(read_member(tree, file, 12))
    except PictureError:
        return False


def _from_tree(name: str, tree: Tree) -> Source:
    files = tree.names()
    pictures = [file for file in files if _is_picture(tree, file)]
    listings = [file for file in files if file.lower().endswith((".csv", ".tsv"))]
    if len(listings) == 1:
        has_classes = len({posixpath.dirname(file) for file in pictures}) > 1
        try:
            table = tables.open_table(tree, listings[0], f"{name}/{listings[0]}")
        except DevnetError:
            if not has_classes:
                raise
        else:  # A table of paths knows better than the folders' names.
            if table.path is not None or not has_classes:
                return _from_table(name, table)

    # The class is the first folder below those that all pictures share, and below a train or test folder.
    folders = [file.split("/")[:-1] for file in pictures]
    deepest = max(map(len, folders), default=0)
    shared = 0
    while shared < deepest - 1 and len({parts[shared] for parts in folders if len(parts) > shared}) == 1:
        if any(parts[shared].lower() in _SPLITS for parts in folders if len(parts) > shared):
            break
        shared += 1
    tops = {parts[shared].lower() for parts in folders if len(parts) > shared}
    has_splits = tops <= set(_SPLITS) or any(
        len(parts) > shared + 1 and parts[shared].lower() in _SPLITS for parts in folders
    )
    entries, faults = [], []
    for file, parts in zip(pictures, folders, strict=True):
        if len(parts) <= shared + has_splits:
            faults.append(f"{file}: not in a class's folder")
        elif has_splits and parts[shared].lower() not in _SPLITS:
            faults.append(f"{file}: in neither the train nor the test folder")
        else:
            split = _SPLITS[parts[shared].lower()] if has_splits else "train"
            entries.append(_Entry(file, label_of(parts[shared + has_splits]), split))
    return _Files(name, tree, entries, faults)


def _label_in(table: tables.Table, line: int, row: list[str]) -> str:
    label = label_of(row[table.label])
    if len(label) > 1 and set(label) == {"?"}:
        raise DevnetError(f"{table.title}, line {line}: the label '{label}' was lost in saving. Save it as CSV UTF-8")
    return label


def _from_table(name: str, table: tables.Table) -> Source:
    if table.path is None:
        return _PixelRows(name, table)
    entries, faults = [], []
    for line, row in table.rows():
        cell, label = row[table.path].strip().replace("\\", "/"), _label_in(table, line, row)
        split = "train" if table.split is None else _SPLITS.get(row[table.split].strip().lower() or "train")
        if not (cell and label and split):
            faults.append(f"line {line}: needs a path, a label and, in a split column, train or test")
            continue
        file = posixpath.normpath(posixpath.join(posixpath.dirname(table.file), cell))
        # macOS stores names decomposed, whatever the table says.
        spellings = (file, unicodedata.normalize("NFC", file), unicodedata.normalize("NFD", file))
        entries.append(_Entry(next((each for each in spellings if table.tree.stamp(each)), file), label, split))
    return _Files(name, table.tree, entries, faults)
