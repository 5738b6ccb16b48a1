"""The `marathi-words` collection, read from its zip."""

import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from devnet.base.errors import DevnetError, PictureError
from devnet.base.script.spelling import clean_text
from devnet.base.trees import ZipTree, read_member
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.source import Sample, Source
from devnet.reading.pictures.decoding import decode

_LABEL_ENDING = ".gt.txt"


class _MarathiWords(Source):
    name = "marathi-words"
    splits = ("train",)
    has_classes = False

    def fingerprint(self) -> str:
        return f"{self.name}-{COLLECTIONS[self.name].version}"

    def is_validation(self, names: Sequence[str], labels: Sequence[str]) -> np.ndarray:
        """One word in five, chosen by its text: several people wrote each word."""
        return np.array([zlib.crc32(label.encode()) % 5 == 0 for label in labels], bool)

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        archive = COLLECTIONS[self.name].archives[0].fetch()
        tree = ZipTree(archive)
        label_files = sorted(name for name in tree.names() if name.endswith(_LABEL_ENDING))
        if not label_files:
            raise DevnetError(f"{archive} is not the {self.name} archive: it has no {_LABEL_ENDING} file")
        for label_file in label_files:
            picture = label_file.removesuffix(_LABEL_ENDING) + ".png"
            # Its typists wrote a colon for the visarga.
            text = clean_text(read_member(tree, label_file).decode(errors="replace").replace(":", "ः").replace('"', ""))
            try:
                yield Sample(picture.rpartition("/")[2], text, decode(read_member(tree, picture), picture))
            except PictureError as error:
                broken.append(str(error))


SOURCE = _MarathiWords()
