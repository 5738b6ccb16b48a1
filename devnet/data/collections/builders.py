"""A tensorflow-datasets builder for each named collection. All give a grey picture, its label and its name."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar

import cv2
import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.framework import tensorflow_datasets
from devnet.base.script.alphabet import CONSONANTS, DIGITS, VOWELS, in_order, label_of
from devnet.base.trees import is_clutter
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.reading.pictures.decoding import decode

tfds = tensorflow_datasets()
Found = Iterator[tuple[str, str, np.ndarray | bytes]]  # Name, label, and pixels or a grey PNG.


class Builder(tfds.core.GeneratorBasedBuilder, skip_registration=True):  # type: ignore[name-defined, call-arg]
    collection: ClassVar[str]
    labels: ClassVar[tuple[str, ...]]

    def __init_subclass__(cls, **kwargs: Any) -> None:
        cls.VERSION = tfds.core.Version(COLLECTIONS[cls.collection].version)
        super().__init_subclass__(**kwargs)

    def _info(self) -> Any:
        features = {
            "image": tfds.features.Image(shape=(None, None, 1), encoding_format="png"),
            "label": tfds.features.ClassLabel(names=in_order(self.labels)),
            "name": tfds.features.Text(),
        }
        return tfds.core.DatasetInfo(
            builder=self,
            description=COLLECTIONS[self.collection].summary,
            features=tfds.features.FeaturesDict(features),
            supervised_keys=("image", "label"),
        )

    def _split_generators(self, dl_manager: Any) -> dict[str, Any]:
        collection = COLLECTIONS[self.collection]
        archives = [archive.fetch() for archive in collection.archives]
        return {split: self._generate_examples(archives, split) for split in collection.splits}

    def _generate_examples(self, archives: list[Path], split: str) -> Iterator[tuple[str, dict[str, Any]]]:
        seen = set()
        try:
            for name, label, picture in self.find(archives, split):
                seen.add(label)
                png = picture if isinstance(picture, bytes) else cv2.imencode(".png", picture)[1].tobytes()
                yield name, {"image": io.BytesIO(png), "label": label, "name": name}
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, IndexError, ValueError) as error:
            raise DevnetError(f"{archives[0]} is damaged, or is not the {self.collection} archive: {error}") from error
        if not seen:
            raise DevnetError(f"{archives[0]} holds no {split} pictures in the layout of {self.collection}")

    def find(self, archives: list[Path], split: str) -> Found:
        raise NotImplementedError


def _members(archive: Path, pattern: str) -> Iterator[tuple[re.Match[str], bytes]]:
    with zipfile.ZipFile(archive) as opened:
        for name in opened.namelist():
            if (match := re.search(pattern, name)) and not any(map(is_clutter, name.split("/"))):
                yield match, opened.read(name)


class DevnetDhcd(Builder):
    collection = "dhcd"
    labels = DIGITS + CONSONANTS[:36]

    def find(self, archives: list[Path], split: str) -> Found:
        for match, png in _members(archives[0], rf"{split.title()}/(\w+)/[^/]+\.png$"):
            yield match[0], label_of(match[1]), png


class DevnetDongre(Builder):
    collection = "dongre"
    labels = DIGITS + VOWELS + CONSONANTS[:30] + ("स", "ष", "ह", "ळ", "क्ष", "ज्ञ", "त्र")

    def find(self, archives: list[Path], split: str) -> Found:
        for match, tiff in _members(archives[0], r"(?<![^/])(\d+)/[^/]+\.tiff$"):
            # It has no official split, so a tenth is held out by name.
            if (zlib.crc32(match[0].encode()) % 10 == 0) == (split == "test"):
                yield match[0], self.labels[int(match[1])], decode(tiff, match[0])


class DevnetNhcd(Builder):
    collection = "nhcd"
    _VOWELS = tuple(vowel for vowel in VOWELS if vowel != "ऋ")
    labels = DIGITS + _VOWELS + CONSONANTS[:36]

    def find(self, archives: list[Path], split: str) -> Found:
        by_number = {"numerals": DIGITS, "vowels": ("", *self._VOWELS), "consonants": ("", *CONSONANTS)}
        for match, jpeg in _members(archives[0], r"(numerals|vowels|consonants)/(\d+)/[^/]+\.jpg$"):
            yield match[0], by_number[match[1]][int(match[2])], decode(jpeg, match[0])


class DevnetOmniglot(Builder):
    collection = "omniglot"
    labels = (*CONSONANTS[:33], "अ", "आ", "इ", "उ", "ऋ", "ॠ", "ऌ", "ए", "ओ")

    def find(self, archives: list[Path], split: str) -> Found:
        for match, png in _members(archives[0], r"Sanskrit/character(\d+)/[^/]+\.png$"):
            yield match[0], self.labels[int(match[1]) - 1], decode(png, match[0])


class DevnetCmaterdb(Builder):
    collection = "cmaterdb"
    labels = DIGITS

    def find(self, archives: list[Path], split: str) -> Found:
        # TFDS's own builder reads the files. Only fetching and label text are ours.
        from tensorflow_datasets.image_classification.cmaterdb import Cmaterdb

        for index, example in Cmaterdb._generate_examples(self, str(archives[split == "test"])):
            yield f"{split}/{index}", DIGITS[example["label"]], decode(example["image"])


class DevnetMnist(Builder):
    collection = "mnist"
    labels = tuple("0123456789")

    def find(self, archives: list[Path], split: str) -> Found:
        with np.load(archives[0]) as arrays:
            for index, (pixels, digit) in enumerate(zip(arrays[f"x_{split}"], arrays[f"y_{split}"], strict=True)):
                yield f"{split}/{index}", str(digit), pixels
