"""Write Latin letters, apart or joined, from stroke templates or from the traced strokes of a handwriting font."""

from functools import cache
from pathlib import Path

import numpy as np

from devnet.base.script import fonts
from devnet.data.synthetic.handwriting.forms import latin_form, latin_text_height
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.shapes import Pen, joined, pen_of, stroke
from devnet.data.synthetic.handwriting.templates import read_forms
from devnet.data.synthetic.materials import pick

_X_HEIGHT = 0.68  # Of the templates.


@cache
def _templates() -> dict[str, list[Pen]]:
    forms = read_forms(Path(__file__).with_name("latin_forms.txt"))
    return {letter: list(map(pen_of, of_the_letter)) for letter, of_the_letter in forms.items()}


@cache
def _from_font(letter: str, font: str) -> tuple[Pen, float]:
    """With the font's own advance, so that the letters of a cursive font meet."""
    return pen_of(latin_form(letter, font)), fonts.shaped(letter, font, "en")[1] / latin_text_height(font)


def write_latin(letters: str, hand: Hand) -> Pen:
    random = hand.random
    style = hand.latin
    pens: list[Pen] = []
    x = 0.0
    last = None
    for letter in letters:
        across, down, lean, drop = random.normal(0, (0.11, 0.08, 0.06, 0.025)) * hand.sloppiness
        if style.face and (style.is_one_font or hand.chance(0.6)):
            font = (style.face if style.is_one_font else pick(hand.materials.latin_models, random)).latin
            pen, advance = _from_font(letter, font)
            is_template = False
        else:
            pen = hand.kept_form(letter, _templates()[letter])
            is_template = True
            advance = pen.right + 0.1
        height = 1 - pen.points.imag
        # Hands differ in how far the tall letters and the tails reach beyond the small letters.
        height += (style.reach - 1) * (np.maximum(height - _X_HEIGHT, 0) + np.minimum(height, 0))
        points = x + np.exp(across) * pen.points.real + lean * height + 1j * (1 + drop - (1 + down) * height)
        if last is not None and is_template and letter.islower() and hand.chance(style.joining):
            pens.append(_ligature(last, points[0]))
        pens.append(Pen(points, pen.starts))
        first_stroke_end = points[np.append(np.flatnonzero(pen.starts), len(points))[1] - 1]
        last = first_stroke_end if is_template and first_stroke_end.imag > 0.2 else None
        x += np.exp(across) * advance + style.gap * (1 if is_template else 0.4) + random.normal(0, 0.03)
    word = joined(pens)
    return word.moved(-word.points.real.min() * style.size + 1j * (1 - style.size), style.size, style.size)


def _ligature(start: complex, end: complex) -> Pen:
    bend = (start.real + 2 * end.real) / 3 + 1j * (max(start.imag, end.imag) if start.imag < 1.1 else 0.9)
    along = np.linspace(0, 1, 6)
    return stroke(*((1 - along) ** 2 * start + 2 * along * (1 - along) * bend + along**2 * end))
