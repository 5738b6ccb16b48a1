"""The sizes that the layers, the data and the runtime agree on."""

from typing import NamedTuple

GLYPH_SIZE = 32
GLYPH_MARGIN = 2


class NormaliserSetting(NamedTuple):
    size: int  # Of the picture that it takes.
    removes_rules: bool


# Runs and files record these names. A change to what a normaliser computes needs a new name, and the old one stays.
LEARNED_NORMALISER = "learned-1"
NORMALISERS = {
    "full-1": NormaliserSetting(96, True),
    "light-1": NormaliserSetting(64, False),
    LEARNED_NORMALISER: NormaliserSetting(96, True),
}
RULE_BASED_NORMALISERS = ("full-1", "light-1")
DEFAULT_NORMALISER = "full-1"
IMAGE_SIZE = NORMALISERS[DEFAULT_NORMALISER].size
