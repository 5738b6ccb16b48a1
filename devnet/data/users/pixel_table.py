"""The Kaggle form of DHCD: a table whose rows hold a label and 1,024 pixels."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from devnet.base.checksums import digest
from devnet.base.script.alphabet import label_of
from devnet.base.trees import Tree
from devnet.data.source import Sample, Source
from devnet.data.users.listing import require_intact_labels
from devnet.data.users.table_labels import LABEL_NAMES, column_name
from devnet.data.users.tables import rows_of
from devnet.reading.pictures.decoding import decode

_SIDE = 32
_HEADER_WITHIN_ROWS = 30


class PixelTable(Source):
    splits = ("train",)

    def __init__(self, name: str, tree: Tree, file: str, header_row: int, names: list[str]) -> None:
        self.name = name
        self._tree = tree
        self._file = file
        self._header_row = header_row
        self._width = len(names)
        self._pixels = [index for index, title in enumerate(names) if re.fullmatch(r"(pixel)?\d+", title)]
        self._label = next((names.index(title) for title in LABEL_NAMES if title in names), -1)

    @classmethod
    def open(cls, name: str, tree: Tree, file: str, title: str) -> "PixelTable | None":
        for number, (_, cells) in enumerate(islice(rows_of(tree, file, title), _HEADER_WITHIN_ROWS)):
            table = cls(name, tree, file, number, list(map(column_name, cells)))
            if len(table._pixels) == _SIDE**2 and table._label >= 0:
                return table
        return None

    def fingerprint(self) -> str:
        return digest([self.name, self._tree.stamp(self._file)])

    def description(self) -> list[str]:
        return [f"{self.name}: the table {self._file}, with a picture's pixels and its label in each row"]

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        labels = []
        for line, row in islice(rows_of(self._tree, self._file, self.name), self._header_row + 1, None):
            row += [""] * (self._width - len(row))
            try:
                values = np.array([row[column] for column in self._pixels], np.float32)
            except ValueError:
                values = np.array([np.nan])
            labels.append(label_of(row[self._label]))
            if not labels[-1] or any(cell.strip() for cell in row[self._width :]):
                broken.append(f"line {line}: no label, or not as many cells as the header")
            elif not ((values >= 0) & (values <= 255)).all():
                broken.append(f"line {line}: pixels must be numbers from 0 to 255")
            else:
                yield Sample(f"line {line}", labels[-1], decode(values.reshape(_SIDE, _SIDE)))
        require_intact_labels(self.name, labels)
