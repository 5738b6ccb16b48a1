"""What the generator works from. With nothing but the package, it has eleven fonts and makes its words up."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from devnet.data.synthetic.handwriting.shapes import Shape
from devnet.data.synthetic.sentences import MadeUpText, RunningText
from devnet.data.synthetic.typefaces import Family, Typeface, fetched_families, packaged_families

MORE_FONTS = "fonts"
RUNNING_TEXT = "running-text"
RealShapes = Sequence[dict[str, list[Shape]]]  # For each collection, the traced shapes of each character.
DigitPictures = dict[str, list[list[np.ndarray]]]  # For each digit, its pictures in each collection.
Item = TypeVar("Item")


def pick(choices: Sequence[Item], random: np.random.Generator) -> Item:
    """Far faster than `random.choice`, and it keeps the item's type."""
    return choices[int(random.random() * len(choices))]


class Materials:
    """`extras` may name `MORE_FONTS`, which are fetched with npm, and `RUNNING_TEXT`, which must be at hand."""

    def __init__(self, real: RealShapes = (), extras: Sequence[str] = (), digits: DigitPictures | None = None) -> None:
        self.real = list(real)
        self.digits = digits or {}
        self.text = RunningText() if RUNNING_TEXT in extras else MadeUpText()
        self.families: list[Family] = packaged_families() + (fetched_families() if MORE_FONTS in extras else [])

    @cached_property
    def devanagari_families(self) -> list[Family]:
        return [family for family in self.families if family[0].devanagari]

    @cached_property
    def latin_print_families(self) -> list[Family]:
        latin_only = [family for family in self.families if not family[0].devanagari and not family[0].is_handwritten]
        return 5 * latin_only + self.devanagari_families

    @cached_property
    def devanagari_models(self) -> list[Typeface]:
        """The lightest face of each family, whose strokes are traced for hands to follow."""
        lightest = [family[0] for family in self.devanagari_families]
        return lightest + 4 * [face for face in lightest if face.is_handwritten]

    @cached_property
    def latin_models(self) -> list[Typeface]:
        return [family[0] for family in self.families if family[0].is_handwritten]
