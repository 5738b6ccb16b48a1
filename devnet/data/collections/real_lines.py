"""The `field-lines` and `hindi-lines` collections, read from their zips, with the writer of each line."""

from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath

import numpy as np

from devnet.base.errors import DevnetError, PictureError
from devnet.base.script.spelling import SYMBOLS, clean_text, within_alphabet
from devnet.base.trees import ZipTree, read_member
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.source import Sample, Source
from devnet.reading.pictures.decoding import decode

# The numbers of each writer's lines. Model-labelled, from a contact sheet.
_FIELD_WRITERS = {
    "a": range(1, 38),
    "b": [38, 49, *range(54, 64), 73, 84, 95, 106, 117, 128, 139],
    "c": [39, 40, 41, 148, 149],
    "d": [46, 47, 48, 50, 51],
    "e": [52, 53],
    "f": [*range(64, 73), 74, 75],
    "g": range(76, 80),
    "h": [*range(80, 84), *range(85, 95), 96],
    "i": range(97, 100),
    "j": range(100, 104),
    "k": [104, 105, *range(107, 111)],
    "l": [*range(111, 117), *range(118, 125)],
    "m": [125, 126, 127, *range(129, 139), 140],
    "n": range(141, 148),
}
_WRITER_OF_LINE = {number: writer for writer, numbers in _FIELD_WRITERS.items() for number in numbers}


def writer_of(picture: str) -> str | None:
    """None for the four lines of `field-lines` that are also on a test page."""
    stem = PurePosixPath(picture).stem
    return _WRITER_OF_LINE.get(int(stem)) if stem.isdecimal() else stem.partition("-")[0]


class _RealLines(Source):
    splits = ("train",)
    has_classes = False

    def __init__(self, name: str) -> None:
        self.name = name

    def fingerprint(self) -> str:
        return f"{self.name}-{COLLECTIONS[self.name].version}"

    def is_validation(self, names: Sequence[str], labels: Sequence[str]) -> np.ndarray:
        """None. Lines by a writer that a model trained on would flatter it."""
        return np.zeros(len(names), bool)

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        archive = COLLECTIONS[self.name].archives[0].fetch()
        tree = ZipTree(archive)
        pictures = [file for file in tree.names() if file.endswith((".jpg", ".png"))]
        if not pictures:
            raise DevnetError(f"{archive} is not the {self.name} archive: it has no pictures")
        for picture in filter(writer_of, pictures):
            try:
                text = read_member(tree, f"{picture.rpartition('.')[0]}.gt.txt").decode()
                pixels = decode(read_member(tree, picture), picture)
            except PictureError as error:
                broken.append(str(error))
            else:
                label = within_alphabet(clean_text(text.replace("|", "।")), SYMBOLS)
                yield Sample(PurePosixPath(picture).name, label, pixels)


FIELD_LINES = _RealLines("field-lines")
HINDI_LINES = _RealLines("hindi-lines")
