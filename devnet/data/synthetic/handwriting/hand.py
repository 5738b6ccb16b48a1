"""One person's habits of writing, which hold throughout a line or a page."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from devnet.data.synthetic.handwriting.repertoire import font_shape, sign_pens, template_shapes
from devnet.data.synthetic.handwriting.shapes import Pen, Shape
from devnet.data.synthetic.materials import Materials, pick
from devnet.data.synthetic.typefaces import Typeface

_KEEPS_A_FORM = 0.7


class LatinStyle(NamedTuple):
    face: Typeface | None  # None for a hand that follows only the templates.
    is_one_font: bool
    joining: float  # How often a letter is joined to the one before.
    gap: float
    reach: float
    size: float


class Hand:
    """Lengths are in text heights: the distance from the headline to the baseline."""

    def __init__(self, random: np.random.Generator, materials: Materials, only_form: int | None = None) -> None:
        self._only_form = only_form  # The number of the one template to use for every letter and sign.
        self.random = random
        self.materials = materials
        self._real = materials.real
        self.is_neat = random.random() < 0.06  # It follows one font closely.
        self.sloppiness = random.uniform(0.15, 0.6) if self.is_neat else random.uniform(0.3, 1.15)
        self.is_on_a_screen = random.random() < 0.03  # With a finger or a mouse.
        self.slant = random.normal(0.05, 0.17)
        self.slant += random.uniform(0.1, 0.45) * self.chance(0.07)
        self.stretch = float(np.exp(random.normal(0.13, 0.21)))
        self.letter_gap = random.uniform(0.04, 0.26) + random.exponential(0.2) * (random.random() < 0.25)
        self.bar_gap = random.uniform(0.2, 0.4) + 0.4 * self.letter_gap
        self.word_gap = random.uniform(0.45, 1.2) + 1.6 * self.letter_gap + random.exponential(0.8) * self.chance(0.25)
        if self.chance(0.12):  # Words stand close, and only the headline parts them.
            self.word_gap = random.uniform(0.3, 0.5) + self.letter_gap
        self.sign_size = float(np.exp(random.normal(0.17, 0.22)))
        self.headline = random.choice(["word", "pieces", "letter", "none"], p=[0.68, 0.17, 0.08, 0.07])
        self.headline_lift = random.normal(0, 0.03) + random.uniform(-0.16, 0.1) * self.chance(0.2)
        self.overshoot = random.normal(0.08, 0.08) + random.exponential(0.25) * self.chance(0.2)
        self.shortfall = random.uniform(0.2, 0.6) * self.chance(0.15)  # How early a headline may stop.
        self.digit_gap = random.uniform(-0.14, 0.35)
        self.leaves_openings = random.choice([0.05, 0.6, 0.95])  # How often भ, ध and their like break the headline.
        self.drag = random.uniform(0.1, 0.4) * self.chance(0.15)  # How often the pen stays down between strokes.
        self.rounding = int(random.choice(4, p=[0.3, 0.48, 0.17, 0.05]))
        self.bar_hook = random.normal(0, 0.1) * self.chance(0.3)
        self.bar_length = 1 + random.uniform(-0.4, 0.35) * self.chance(0.25)  # Of the bar of ा and its like.
        self.tails = random.uniform(0.1, 0.45) * self.chance(0.55)  # How far letters such as इ and ह hang down.
        self.font = pick(materials.devanagari_models, random), pick(["hi", "mr", "ne"], random)
        # How much of this hand comes from its font, from the templates, and from each collection of real letters.
        shares = random.dirichlet([0.45, 0.9, *[1.2 / max(len(self._real), 1)] * len(self._real)])
        self._source_limits = np.cumsum(shares) if not self.is_neat else np.ones(len(shares))
        self._shapes: dict[str, Shape] = {}
        self._forms: dict[str, Pen] = {}

    @cached_property
    def latin(self) -> LatinStyle:
        random = self.random
        face = pick(self.materials.latin_models, random) if self.chance(0.55) else None
        gap, reach, size = random.uniform((0.0, 0.7, 0.85), (0.22, 1.5, 1.15))
        return LatinStyle(face, self.chance(0.7), pick([0, 0.15, 0.6, 0.95], random), gap, reach, size)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def shape(self, text: str) -> Shape:
        """A letter, digit or conjunct. A hand mostly keeps to one form of it."""
        if text not in self._shapes or not self.chance(_KEEPS_A_FORM):
            self._shapes[text] = self._new_shape(text)
        return self._shapes[text]

    def sign(self, name: str) -> Pen:
        return self.kept_form(name, sign_pens()[name])

    def kept_form(self, name: str, forms: Sequence[Pen]) -> Pen:
        if self._only_form is not None:
            return forms[self._only_form % len(forms)]
        if name not in self._forms or not self.chance(_KEEPS_A_FORM):
            self._forms[name] = pick(forms, self.random)
        return self._forms[name]

    def _new_shape(self, text: str) -> Shape:
        source = int(np.searchsorted(self._source_limits, self.random.random()))
        forms = template_shapes().get(text, [])
        if forms and self._only_form is not None:
            return forms[self._only_form % len(forms)]
        if source >= 2 or (text.isdigit() and self.chance(0.6)):
            holders = [lender for lender in self._real[source - 2 :] + self._real if text in lender]
            forms = holders[0][text] if holders else forms
        if not forms or (source == 0 and text[-1] != "्" and text[0].isalnum()):
            return font_shape(text, *self.font)
        return forms[self.random.integers(len(forms))]
