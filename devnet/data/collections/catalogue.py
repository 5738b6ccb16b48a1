"""The named collections: what each is, and where its archives come from. Their cards are in `datasets/`."""

import os
from dataclasses import dataclass
from pathlib import Path

from devnet.base.errors import UnavailableError
from devnet.base.files import cache_dir


@dataclass(frozen=True)
class Archive:
    file: str
    home: str  # Where a person gets it.
    url: str | None = None
    sha256: str | None = None

    @property
    def cached(self) -> Path:
        return cache_dir() / "archives" / self.file

    def at_hand(self) -> Path | None:
        places = [self.cached]
        if folder := os.environ.get("DEVNET_DATA_DIR"):
            places.append(Path(folder).expanduser() / self.file)
        return next((place for place in places if place.is_file()), None)

    def fetch(self) -> Path:
        if found := self.at_hand():
            return found
        from devnet.base.downloads import download

        remedy = f"Get it from {self.home} and save it as {self.cached}, or as {self.file} under DEVNET_DATA_DIR."
        if self.url is None:
            raise UnavailableError(f"{self.file} is not here, and devnet does not download it. {remedy}")
        try:
            return download(self.url, self.cached, self.sha256)
        except UnavailableError as error:
            raise type(error)(f"{error}. {remedy}") from error


@dataclass(frozen=True)
class Collection:
    summary: str
    terms: str
    archives: tuple[Archive, ...]
    splits: tuple[str, ...] = ("train", "test")
    version: str = "1.0.0"  # Of the prepared files. A change to what the builder yields needs a new one.


_CMATERDB = "https://github.com/prabhuomkar/CMATERdb (datasets/devanagari-numerals; non-commercial use only)"
_KERAS_MNIST = "https://storage.googleapis.com/tensorflow/tf-keras-datasets/mnist.npz"

COLLECTIONS = {
    "dhcd": Collection(
        "36 consonants and 10 digits from a school in Nepal",
        "CC BY 4.0, Acharya, Pant and Gyawali 2015",
        (
            Archive(
                "dhcd.zip",
                "https://doi.org/10.24432/C5XS53",
                "https://archive.ics.uci.edu/static/public/389/devanagari+handwritten+character+dataset.zip",
                "752e6a2e6b0d1b475375e6a9db937918bbbf7c6b7d137dbe234264029fd3b88d",
            ),
        ),
    ),
    "dongre": Collection(
        "all 60 characters in Marathi hands",
        "no licence stated, Dongre and Mankar 2012",
        (
            Archive(
                "dongre.zip", "https://github.com/sujitmhj/devanagari-handwritting-recognition (zip its data folder)"
            ),
        ),
    ),
    "nhcd": Collection(
        "58 characters in Nepali hands, for testing only",
        "no licence seen, Pant, Panday and Joshi 2012",
        (Archive("nhcd.zip", "https://github.com/shim1998/Hindi-Handwritten-Character-Recognition (zip nhcd/)"),),
        splits=("test",),
    ),
    "cmaterdb": Collection(
        "Devanagari digits",
        "non-commercial, CMATER, Jadavpur University",
        (Archive("cmaterdb/training-images.npz", _CMATERDB), Archive("cmaterdb/testing-images.npz", _CMATERDB)),
    ),
    "omniglot": Collection(
        "42 letters drawn on a screen, for validation only",
        "MIT, Lake, Salakhutdinov and Tenenbaum 2015",
        (Archive("omniglot-sanskrit.zip", "https://github.com/brendenlake/omniglot (images_background_small2.zip)"),),
        splits=("test",),
    ),
    "mnist": Collection(
        "Latin digits",
        "LeCun, Cortes and Burges",
        (
            Archive(
                "mnist.npz",
                _KERAS_MNIST,
                _KERAS_MNIST,
                "731c5ac602752760c8e48fbffcf8c3b850d9dc2a2aedcf2cc48468fc17b673d1",
            ),
        ),
    ),
    "synthetic": Collection(
        "all 60 characters, generated from fonts and stroke templates",
        "MIT; fonts under OFL",
        (),
        version="4.0.0",
    ),
    "nepali-words": Collection(
        "4,358 Nepali words",
        "CC0 according to a third party, Sweekar Dahal",
        (Archive("nepali-words.zip", "Sweekar Dahal's Kaggle set handwritten-labeled-dataset-for-text-recognition"),),
    ),
    "marathi-words": Collection(
        "2,318 Marathi words and syllables, cut from forms",
        "maker unknown; MIT according to a third party",
        (Archive("marathi-words.zip", "https://github.com/codeatpanorama/panocr_model (zip its words and .gt.txt)"),),
        splits=("train",),
    ),
    "latin-words": Collection(
        "1,554 handwritten German place names",
        "CC BY 4.0, Riaz, Saifullah, Agne, Dengel and Ahmed",
        (Archive("latin-words.zip", "https://github.com/nauman-riaz/DHSD, laid out as datasets/latin-words.md says"),),
    ),
    "field-lines": Collection(
        "145 Hindi and Marathi lines by many writers",
        "maker unknown; no licence stated",
        (
            Archive(
                "field-lines.zip",
                "https://github.com/codeatpanorama/panocr_model, laid out as datasets/field-lines.md says",
            ),
        ),
        splits=("train",),
    ),
    "hindi-lines": Collection(
        "144 photographed Hindi lines by five writers",
        "MIT repository; the pictures' origin is not stated",
        (
            Archive(
                "hindi-lines.zip",
                "https://github.com/keysun8/Diffusion_HW_Hindi, laid out as datasets/hindi-lines.md says",
            ),
        ),
        splits=("train",),
    ),
    "synthetic-lines": Collection(
        "words and lines, generated from fonts and stroke templates",
        "MIT; fonts under OFL",
        (),
    ),
}


def prepared_dir(name: str) -> Path:
    return cache_dir() / "collections" / f"{name}-{COLLECTIONS[name].version}"


def status(name: str) -> str:
    archives = COLLECTIONS[name].archives
    if prepared_dir(name).exists():
        return "prepared"
    if all(archive.at_hand() for archive in archives):
        return "at hand"
    return "downloads" if all(archive.url for archive in archives) else "fetch by hand"
