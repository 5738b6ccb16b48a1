"""The `synthetic` collection."""

from pathlib import Path
from typing import ClassVar

import numpy as np

from devnet.base.script.alphabet import CHARACTERS
from devnet.data.collections.builders import Builder, Found
from devnet.data.synthetic.handwriting.characters import write


class DevnetSynthetic(Builder):
    collection = "synthetic"
    labels = tuple(CHARACTERS)
    PER_CHARACTER: ClassVar = {"train": 1200, "test": 50}

    def find(self, archives: list[Path], split: str) -> Found:
        for number, text in enumerate(self.labels):
            random = np.random.default_rng([number, split == "test"])
            for index in range(self.PER_CHARACTER[split]):
                yield f"{split}/{CHARACTERS[text].ascii}/{index}", text, write(text, random)
