"""The `latin-words` collection, read from its zip."""

import csv
from collections.abc import Iterator, Sequence

import numpy as np

from devnet.base.errors import DevnetError, PictureError
from devnet.base.script.spelling import clean_text
from devnet.base.trees import ZipTree, read_member
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.source import Sample, Source
from devnet.data.users.tables import lines_of
from devnet.reading.pictures.decoding import decode

_VALIDATION_WRITERS = ("20", "23", "24", "25")


class _LatinWords(Source):
    name = "latin-words"
    splits = ("train", "test")
    has_classes = False

    def fingerprint(self) -> str:
        return f"{self.name}-{COLLECTIONS[self.name].version}"

    def is_validation(self, names: Sequence[str], labels: Sequence[str]) -> np.ndarray:
        return np.array([name.partition("_")[0] in _VALIDATION_WRITERS for name in names], bool)

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        archive = COLLECTIONS[self.name].archives[0].fetch()
        tree = ZipTree(archive)
        files = {file.rpartition("/")[2]: file for file in tree.names()}
        if "labels.tsv" not in files:
            raise DevnetError(f"{archive} is not the {self.name} archive: it has no labels.tsv")
        for row in csv.DictReader(lines_of(tree, files["labels.tsv"], f"{archive}/labels.tsv"), delimiter="\t"):
            if row["split"] == split:
                name = row["file"].rpartition("/")[2]
                try:
                    yield Sample(name, clean_text(row["text"]), decode(read_member(tree, files.get(name, name)), name))
                except PictureError as error:
                    broken.append(str(error))


SOURCE = _LatinWords()
