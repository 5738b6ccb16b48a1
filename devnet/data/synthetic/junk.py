"""Ink that is not one character: syllables, words, numbers, Latin letters, signs, shapes, scribbles and blots."""

import string

import cv2
import numpy as np

from devnet.base.script import fonts
from devnet.base.script.alphabet import CHARACTERS, CONSONANTS
from devnet.data.synthetic import numbers
from devnet.data.synthetic.handwriting.characters import write
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.repertoire import font_shape
from devnet.data.synthetic.handwriting.shapes import Pen, joined, stroke
from devnet.data.synthetic.handwriting.writing import write_line
from devnet.data.synthetic.materials import Materials, pick
from devnet.data.synthetic.scenes.paper import clouds, draw_strokes
from devnet.data.synthetic.typefaces import Typeface

_LATIN = [letter for letter in string.ascii_letters if letter not in "OoqgCc"]  # Those are also ०, १ and ८.
_LATIN_FONTS = [name for name in fonts.FONTS if not name.startswith("Noto")]
_SIGNS = "ाािीीुूेैोौंृ"
_LOOK_LIKE_LETTERS = ("रा", "डं", "ङं", "टा", "ठा", "हृ", "दृ", "डृ")
_MARKS = [*"%&@#*+=!/()[]", "॥", "।", "->", "::", "??", "+-"]
_SIZE = 96


def junk_ink(random: np.random.Generator) -> np.ndarray:
    """Ink from 0 to 255."""
    shares = {
        _devanagari: 0.36,
        _latin_letter: 0.15,
        _other_text: 0.1,
        _scribbled: 0.09,
        _figure: 0.14,
        _crossed_out: 0.08,
        _letters_on_each_other: 0.04,
        _blots: 0.04,
    }
    return list(shares)[random.choice(len(shares), p=list(shares.values()))](random)


def _devanagari(random: np.random.Generator) -> np.ndarray:
    return _written(_text(random), random)


def _latin_letter(random: np.random.Generator) -> np.ndarray:
    letter = random.choice(_LATIN)
    font = random.choice(_LATIN_FONTS)
    if random.random() < 0.4:
        return fonts.render(letter, font, _SIZE).astype(np.uint8) * 255
    return drawn(wavering(font_shape(letter, Typeface(font, font), "hi").pen, random), random)


def _other_text(random: np.random.Generator) -> np.ndarray:
    number = numbers.in_either_script(numbers.digits(int(random.integers(2, 4)), random), random)
    word = "".join(random.choice(list(string.ascii_lowercase), random.integers(2, 5)))
    text = pick([number, pick([word, word.title(), word.upper()], random), pick(_MARKS, random)], random)
    return drawn(write_line(text, Hand(random, Materials())).ink.pen, random)


def _scribbled(random: np.random.Generator) -> np.ndarray:
    return drawn(_scribble(random), random)


def _figure(random: np.random.Generator) -> np.ndarray:
    """Polygons, stars, arrows, grids and ovals, alone or together. An oval alone would be a zero."""
    count = pick([1, 1, 2, 3, 4], random)
    parts = [_part_of_a_figure(random, may_be_round=count > 1) for _ in range(count)]
    placed = [
        Pen(piece.points * random.uniform(0.3, 1) + complex(*random.normal(0, 0.5, 2)), piece.starts) for piece in parts
    ]
    return drawn(wavering(joined(placed), random), random)


def _part_of_a_figure(random: np.random.Generator, may_be_round: bool) -> Pen:
    corners = int(random.integers(3, 6))
    around = np.exp(2j * np.pi * np.arange(corners + 1) / corners)
    star = np.exp(1j * np.pi * np.arange(11) / 5) * np.resize([1, random.uniform(0.3, 0.5)], 11)
    rungs = np.linspace(-0.7, 0.7, random.integers(2, 5))
    choices = [
        stroke(*around) if corners < 5 else stroke(*star),
        joined([stroke(-1, 1), stroke(0.5 - 0.4j, 1, 0.5 + 0.4j)]),
        joined([stroke(turn * (x - 1j), turn * (x + 1j)) for x in rungs for turn in (1, 1j)[: random.integers(1, 3)]]),
        joined([stroke(0, end) for end in np.exp(2j * np.pi * np.arange(2 * corners) / (2 * corners))]),
        *[stroke(*np.exp(1j * np.linspace(0, 6.4, 30)))] * 2 * may_be_round,
    ]
    part = pick(choices, random).moved(0, *random.uniform(0.6, 1, 2))
    return Pen(part.points * np.exp(1j * np.pi / 4 * (random.integers(8) + random.normal(0, 0.15))), part.starts)


def _letter(random: np.random.Generator) -> np.ndarray:
    return 255 - cv2.resize(write(random.choice(list(CHARACTERS)), random), (_SIZE, _SIZE))


def _letters_on_each_other(random: np.random.Generator) -> np.ndarray:
    return np.max([np.rot90(_letter(random), turns) for turns in range(random.integers(2, 4))], axis=0)


def _blots(random: np.random.Generator) -> np.ndarray:
    """Stains, specks and the grain of a surface."""
    field = clouds((_SIZE, _SIZE), np.exp(random.uniform(np.log(4), np.log(30))), random)
    return (field > np.quantile(field, random.uniform(0.55, 0.9))).astype(np.uint8) * 255


def wavering(pen: Pen, random: np.random.Generator) -> Pen:
    points = pen.points
    waves = np.sin(np.outer(points.real, random.normal(0, 3, 3)) + np.outer(points.imag, random.normal(0, 3, 3)) + 1)
    return Pen(points + waves @ (random.normal(0, 0.035, (3, 2)) @ [1, 1j]), pen.starts)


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
    return drawn(write_line(text, Hand(random, Materials())).ink.pen, random)


def drawn(pen: Pen, random: np.random.Generator) -> np.ndarray:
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


def _crossed_out(random: np.random.Generator) -> np.ndarray:
    ink = _letter(random)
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
