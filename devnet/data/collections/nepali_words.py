"""The `nepali-words` collection, read from its zip."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from devnet.base.errors import DevnetError, PictureError
from devnet.base.script.spelling import SYMBOLS, clean_text, within_alphabet
from devnet.base.trees import ZipTree, read_member
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.source import Sample, Source
from devnet.data.users.tables import lines_of
from devnet.reading.pictures.decoding import decode


class _NepaliWords(Source):
    name = "nepali-words"
    splits = ("train", "test")
    has_classes = False

    def fingerprint(self) -> str:
        return f"{self.name}-{COLLECTIONS[self.name].version}"

    def is_validation(self, names: Sequence[str], labels: Sequence[str]) -> np.ndarray:
        return np.array([int(name.removesuffix(".jpg")) % 14 == 3 for name in names], bool)

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        archive = COLLECTIONS[self.name].archives[0].fetch()
        tree = ZipTree(archive)
        files = {file.rpartition("/")[2]: file for file in tree.names()}
        if "labels.csv" not in files:
            raise DevnetError(f"{archive} is not the {self.name} archive: it has no labels.csv")
        for line in lines_of(tree, files["labels.csv"], f"{archive}/labels.csv"):
            match = re.match(r"\W*((\d+)\.jpg)[\s,]+(.*)", line)
            if match and (int(match[2]) % 7 == 0) == (split == "test"):
                # Its typists wrote ॅ for the candrabindu, and a bar for the danda.
                text = clean_text(match[3].strip().strip('"').replace("ॅ", "ँ").replace("|", "।"))
                if split == "train":  # A few labels have a short vowel sign where the long one was meant.
                    text = within_alphabet(text.translate(str.maketrans("ऎऒॆॊ", "एओेो")), SYMBOLS)
                try:
                    yield Sample(match[1], text, decode(read_member(tree, files.get(match[1], match[1])), match[1]))
                except PictureError as error:
                    broken.append(str(error))


SOURCE = _NepaliWords()
