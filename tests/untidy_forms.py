"""The ways in which people do not fill in a form tidily. Each writes one answer, and gives its right value."""

import cv2
import numpy as np

from devnet.base.script.spelling import LATIN_DIGITS, digit_set_of, in_digits
from devnet.data.synthetic.materials import pick


class Untidy:
    """`ink_for` gives the picture of a text of digits and marks."""

    def __init__(self, cover, box, ink_for, random):
        self.cover = cover
        self.box = box
        self.ink_for = ink_for
        self.random = random

    def put(self, ink, left, top, strength=1.0):
        """At the size of the box. `left` and `top` are in pixels from its corner. Gives where it ends."""
        x, y, _, height = self.box
        ink = self.sized(ink)
        left = int(np.clip(x + left, 0, self.cover.shape[1] - ink.shape[1] - 40))
        part = self.cover[round(y + top + 0.08 * height) :, left:][: len(ink), : ink.shape[1]]
        np.maximum(part, strength * ink.clip(0, 1)[: len(part)], out=part)
        return left + ink.shape[1] - x

    def sized(self, ink):
        factor = min(0.85 * self.box[3] / len(ink), 0.8 * self.box[2] / ink.shape[1])
        return cv2.resize(ink, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)

    def past_the_box(self, ink):
        self.put(ink, self.box[2] - self.sized(ink).shape[1] * self.random.uniform(0.55, 0.85), 0)

    def beside_the_box(self, ink):
        self.put(ink, self.box[2] + self.random.uniform(10, 50), 0)

    def below_the_box(self, ink):
        self.put(ink, 20, self.box[3] * self.random.uniform(0.65, 0.9))

    def pale(self, ink):
        self.put(ink, 15, 0, self.random.uniform(0.15, 0.3))

    def show_through(self, ink):
        self.put(cv2.GaussianBlur(ink[:, ::-1], (0, 0), 1.5), 15, 0, self.random.uniform(0.15, 0.3))

    def overwritten(self, text):
        place = int(self.random.integers(len(text)))
        inks = [self.ink_for(symbol) for symbol in text]
        other = cv2.resize(self.ink_for(self._other_than(text[place])), inks[place].shape[::-1])
        inks[place] = np.maximum(inks[place], other)
        self.put(np.hstack(inks), 15, 0)

    def struck_and_beside(self, text):
        place = int(self.random.integers(len(text)))
        inks = [self.ink_for(symbol) for symbol in text]
        self.put(np.hstack([*inks[:place], self._struck(text[place]), *inks[place:]]), 15, 0)

    def struck_and_above(self, text):
        place = int(self.random.integers(len(text)))
        inks = [self._struck(symbol) if number == place else self.ink_for(symbol) for number, symbol in enumerate(text)]
        end = self.put(np.hstack(inks), 15, 0)
        self.put(self.ink_for(text[place]), 15 + (end - 15) * place / len(text), -0.65 * self.box[3])

    def standing_apart(self, text):
        end = self.put(self.ink_for(text[:-1]), 15, 0)
        self.put(self.ink_for(text[-1]), min(end + self.box[3] * self.random.uniform(1, 2.5), self.box[2] - 50), 0)

    def _other_than(self, digit):
        return pick([other for other in digit_set_of(digit) or LATIN_DIGITS if other != digit], self.random)

    def _struck(self, digit):
        ink = self.ink_for(self._other_than(digit)).copy()
        for shift in range(self.random.integers(1, 3)):
            cv2.line(ink, (8 * shift, 76), (ink.shape[1] - 8 + 8 * shift, 8), 1.0, 4)
        return ink


def write_untidily(cover, question, box, answer, ink_for, random):
    """`answer` is the text, the value and the picture of a tidy one. None is a value that no table can hold."""
    text, value, ink = answer
    untidy = Untidy(cover, box, ink_for, random)
    kinds = ["past_the_box", "beside_the_box", "below_the_box", "pale", "show_through"]
    if box[0] + box[2] > 1330:
        kinds.remove("beside_the_box")
    if question.type not in ("text", "choice"):
        kinds += ["overwritten", "struck_and_beside", "struck_and_above"]
    if question.type in ("digits", "amount") and not question.boxes:
        kinds += ["standing_apart", "a stray mark", "a stray mark"]
    if question.type == "date" and not question.boxes:
        kinds += ["no such date"]
    kind = pick(kinds, random)
    digits = digit_set_of(text)
    if kind == "no such date":
        untidy.put(ink_for(in_digits(pick(["29/02/2021", "31/04/2019", "31-06-1998"], random), digits)), 15, 0)
        return kind, None
    if kind == "a stray mark":
        number = value + "5"
        written = pick([f"-{number}", f"{number}.5", f"{number}/3", f"{number} 50"], random)
        untidy.put(ink_for(in_digits(written, digits)), 15, 0)
        return kind, written if question.type == "amount" and not set("/ ") & set(written) else None
    getattr(untidy, kind)(text if "struck" in kind or kind in ("overwritten", "standing_apart") else ink)
    return kind, "" if kind == "show_through" else value
