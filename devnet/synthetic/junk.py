"""Ink that is not one character: syllables, words, Latin letters, scribbles, shapes and crossed-out letters."""

import string

import cv2
import numpy as np

from devnet.script import fonts
from devnet.script.alphabet import CHARACTERS, CONSONANTS
from devnet.synthetic.handwriting.characters import write
from devnet.synthetic.handwriting.hand import Hand
from devnet.synthetic.handwriting.repertoire import font_shape
from devnet.synthetic.handwriting.shapes import Pen, stroke
from devnet.synthetic.handwriting.writing import write_line
from devnet.synthetic.materials import Materials
from devnet.synthetic.scenes.paper import draw_strokes
from devnet.synthetic.typefaces import Typeface

_LATIN = [letter for letter in string.ascii_letters if letter not in "OoqgCc"]  # Those are also ०, १ and ८.
_LATIN_FONTS = [name for name in fonts.FONTS if not name.startswith("Noto")]
_SIGNS = "ाािीीुूेैोौंृ"
_LOOK_LIKE_LETTERS = ("रा", "डं", "ङं", "टा", "ठा", "हृ", "दृ", "डृ")
_SIZE = 96


def junk_ink(random: np.random.Generator) -> np.ndarray:
    """Ink from 0 to 255."""
    kind = random.random()
    if kind < 0.5:
        return _written(_text(random), random)
    if kind < 0.7:
        letter, font = random.choice(_LATIN), random.choice(_LATIN_FONTS)
        if random.random() < 0.5:
            return fonts.render(letter, font, _SIZE).astype(np.uint8) * 255
        points, starts = font_shape(letter, Typeface(font, font), "hi").pen
        waves = np.sin(
            np.outer(points.real, random.normal(0, 3, 3)) + np.outer(points.imag, random.normal(0, 3, 3)) + 1
        )
        return _drawn(Pen(points + waves @ (random.normal(0, 0.035, (3, 2)) @ [1, 1j]), starts), random)
    if kind < 0.86:
        return _drawn(_scribble(random), random)
    return _crossed_out(255 - cv2.resize(write(random.choice(list(CHARACTERS)), random), (_SIZE, _SIZE)), random)


def _text(random: np.random.Generator) -> str:
    def syllable(sign_chance: float) -> str:
        half = random.choice(list("कनसपतमर")) + "्" if random.random() < 0.1 else ""
        return half + random.choice(CONSONANTS) + (random.choice(list(_SIGNS)) if random.random() < sign_chance else "")

    while (text := syllable(1)) in _LOOK_LIKE_LETTERS:
        pass
    return text if random.random() < 0.6 else "".join(syllable(0.5) for _ in range(random.integers(2, 5)))


def _written(text: str, random: np.random.Generator) -> np.ndarray:
    if random.random() < 0.2:
        return fonts.render(text, random.choice(list(fonts.FONTS)), _SIZE).astype(np.uint8) * 255
    return _drawn(write_line(text, Hand(random, Materials())).ink.pen, random)


def _drawn(pen: Pen, random: np.random.Generator) -> np.ndarray:
    points = pen.points - complex(pen.points.real.min(), pen.points.imag.min())
    points = points * _SIZE / max(points.imag.max(), points.real.max() / 3, 1e-3) + (8 + 8j)
    canvas = np.zeros((int(points.imag.max()) + 8, int(points.real.max()) + 8), np.uint8)
    draw_strokes(canvas, points, pen.starts, np.exp(random.uniform(np.log(2), np.log(9))))
    return canvas


def _scribble(random: np.random.Generator) -> Pen:
    kind = random.random()
    if kind < 0.25:  # Zigzags, stars and hatching.
        return stroke(*(3 * random.random((random.integers(6, 16), 2)) @ [1, 1j]))
    turns = np.linspace(0, random.uniform(9, 30), 200)
    if kind < 0.4:  # Coils.
        points = np.exp(1j * turns) * (1 + random.uniform(0, 0.3) * turns) + turns * random.uniform(0, 0.4)
    else:
        waves = np.sin(turns[:, None] * random.uniform(0.3, 1.8, 6) + random.uniform(0, 7, 6))
        points = waves @ (random.normal(0, 1, (6, 2)) @ [1, 1j])
    return Pen(points, turns == 0)


def _crossed_out(ink: np.ndarray, random: np.random.Generator) -> np.ndarray:
    if random.random() < 0.55:
        lines = [[0.08 + 0.12j, 0.92 + 0.88j], [0.92 + 0.12j, 0.08 + 0.88j]]
    else:
        count = random.integers(4, 9)
        zigzag = 0.08 + 0.84 * (np.arange(count) % 2) + 1j * np.linspace(0.2, 0.85, count)
        lines = [list(zigzag if random.random() < 0.6 else 1j * zigzag.conjugate())]
    for line in lines:
        points = (np.array(line) + random.normal(0, 0.06, (len(line), 2)) @ [1, 1j]) * _SIZE
        draw_strokes(ink, points, np.arange(len(points)) == 0, random.uniform(2, 6))
    return ink
