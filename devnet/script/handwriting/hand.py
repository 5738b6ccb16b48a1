"""One writer's habits, which hold throughout a line or a page."""

import numpy as np

from devnet.script.repertoire import FONT_STYLES, RealShapes, font_shape, sign_pens, template_shapes
from devnet.script.shapes import Pen, Shape

_KEEPS_A_FORM = 0.7


class Hand:
    """Lengths are in body heights: the distance from the headline to the baseline."""

    def __init__(self, random: np.random.Generator, real: RealShapes) -> None:
        self.random, self._real = random, real
        self.is_print = random.random() < 0.07
        self.sloppiness = 0.05 if self.is_print else random.uniform(0.3, 1.1)
        self.slant = random.choice([0, 0.18]) if self.is_print else random.normal(0.05, 0.17)
        self.slant += random.uniform(0.1, 0.45) * self.chance(0.07)
        self.stretch = float(np.exp(random.normal(0.08, 0.22)))
        self.letter_gap = random.uniform(0.04, 0.26) + random.exponential(0.2) * (random.random() < 0.25)
        self.bar_gap = random.uniform(0.2, 0.4) + 0.4 * self.letter_gap
        self.word_gap = random.uniform(0.45, 1.2) + 1.6 * self.letter_gap + random.exponential(0.8) * self.chance(0.25)
        if self.chance(0.7 if self.is_print else 0.12):  # Words stand close, and only the headline parts them.
            self.word_gap = random.uniform(0.3, 0.5) + self.letter_gap
        self.sign_size = float(np.exp(random.normal(0.17, 0.22)))
        self.headline = random.choice(["word", "pieces", "letter", "none"], p=[0.74, 0.12, 0.07, 0.07])
        self.headline_lift = random.normal(0, 0.03) + random.uniform(-0.16, 0.1) * self.chance(0.2)
        self.overshoot = random.normal(0.08, 0.08) + random.exponential(0.25) * self.chance(0.2)
        if self.is_print:
            self.headline, self.headline_lift, self.overshoot = "word", 0.0, 0.03
        self.leaves_openings = random.choice([0.05, 0.6, 0.95])  # How often भ, ध and their like break the headline.
        self.drag = random.uniform(0.1, 0.5) * self.chance(0.2)  # How often the pen stays down between strokes.
        self.rounding = int(random.choice(4, p=[0.58, 0.24, 0.12, 0.06]))
        self.bar_hook = random.normal(0, 0.1) * self.chance(0.3)
        self.font = FONT_STYLES[random.integers(len(FONT_STYLES))]
        shares = random.dirichlet([0.25, 0.8, *[1.3 / max(len(real), 1)] * len(real)])
        self._source_limits = np.cumsum(shares) if not self.is_print else np.ones(len(shares))
        self._shapes: dict[str, Shape] = {}
        self._signs: dict[str, Pen] = {}

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def shape(self, text: str) -> Shape:
        """A letter, digit or conjunct. A writer mostly keeps to one form of it."""
        if text not in self._shapes or not self.chance(_KEEPS_A_FORM):
            self._shapes[text] = self._new_shape(text)
        return self._shapes[text]

    def sign(self, name: str) -> Pen:
        if name not in self._signs or not self.chance(_KEEPS_A_FORM):
            forms = sign_pens()[name]
            self._signs[name] = forms[self.random.integers(len(forms))]
        return self._signs[name]

    def _new_shape(self, text: str) -> Shape:
        source = int(np.searchsorted(self._source_limits, self.random.random()))
        forms = template_shapes().get(text, [])
        if source >= 2 or (text.isdigit() and self.chance(0.6)):
            holders = [each for each in self._real[source - 2 :] + self._real if text in each]
            forms = holders[0][text] if holders else forms
        if not forms or (source == 0 and text[-1] != "्" and text[0].isalnum()):
            return font_shape(text, *self.font)
        return forms[self.random.integers(len(forms))]
