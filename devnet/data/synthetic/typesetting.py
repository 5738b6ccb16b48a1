"""Set a text in type, from a font's own outlines."""

import re
from functools import lru_cache

import cv2
import numpy as np

from devnet.base.script import fonts
from devnet.data.synthetic.handwriting.forms import latin_text_height, text_height
from devnet.data.synthetic.ink import Ink, PrintedWord, WrittenLine
from devnet.data.synthetic.materials import Materials, pick
from devnet.data.synthetic.texts import LEADER
from devnet.data.synthetic.typefaces import Typeface, spelt_for

_PIXELS = 40  # In a text height.
_OVERSAMPLING = 3
_RUN = re.compile("[ऀ-ॣॱ-ॿ\u200d]+|[०-९]+|[ -~]+|.")


def printable(text: str) -> str:
    """None of the fonts has an arrow."""
    return text.replace("→", "-")


class Compositor:
    """One typeface with its spacing, which hold throughout a line or a paragraph."""

    def __init__(self, random: np.random.Generator, materials: Materials, is_latin: bool = False) -> None:
        self.random = random
        self.face = pick(
            pick(materials.latin_print_families if is_latin else materials.devanagari_families, random), random
        )
        other = pick(pick(materials.latin_print_families, random), random)
        self.latin_face = other if not is_latin and random.random() < 0.4 else self.face
        self.em = 1 / (latin_text_height(self.face.latin) if is_latin else text_height(self.face.font_for("ट")))
        self.language = pick(["hi", "hi", "mr", "ne", "sa"], random)
        self.feature = pick([None, None, None, "ss01", "ss02", "ss03"], random)
        self.stretch = float(np.exp(random.normal(0, 0.09)))
        self.slant = random.uniform(0.12, 0.25) * (random.random() < 0.07)
        self.tracking = random.uniform(0, 0.07) * (random.random() < 0.25)  # Metal type leaves gaps in the headline.
        self.jitter = random.uniform(0, 0.02) * (random.random() < 0.25)
        self.word_gap = random.uniform(0.32, 0.6) + random.exponential(0.5) * (random.random() < 0.25) + self.tracking

    def set_line(self, text: str) -> WrittenLine:
        words = []
        middle = []
        x = 0.0
        for word in printable(text).replace(LEADER, "." * int(self.random.integers(7, 24))).split():
            coverage, corner, width = self._set_word(word)
            corners = corner + np.array([0, coverage.shape[1], 1j * len(coverage)]) / _PIXELS
            across = self.stretch * (x + corners.real) - self.slant * (corners.imag - 0.5)
            words.append(PrintedWord(coverage, across + 1j * corners.imag))
            middle += [self.stretch * x + 0.5j, self.stretch * (x + width) + 0.5j]
            x += width + self.word_gap
        return WrittenLine(Ink(printed=tuple(words)), np.array(middle))

    def _set_word(self, word: str) -> tuple[np.ndarray, complex, float]:
        """The word's coverage, where that starts, and the word's advance."""
        pieces = []
        x = 0.0
        for run in _RUN.findall(word):
            face: Typeface = self.latin_face if run.isascii() else self.face
            font = face.font_for(run)
            glyphs, advance = fonts.shaped(spelt_for(font, run), font, self.language, self.feature)
            for number, across, up in glyphs:
                if (glyph := _glyph(font, number, round(self.em * _PIXELS))) is not None:
                    place = x + across * self.em * (1 + self.tracking), 1 - up * self.em
                    shake = self.random.normal(0, self.jitter) if self.jitter else 0
                    pieces.append(
                        (glyph[0], glyph[1] + round(place[0] * _PIXELS), glyph[2] + round((place[1] + shake) * _PIXELS))
                    )
            x += advance * self.em * (1 + self.tracking)
        pieces = pieces or [(np.zeros((1, 1), np.uint8), 0, 0)]
        left = min(piece[1] for piece in pieces)
        top = min(piece[2] for piece in pieces)
        right = max(x + piece.shape[1] for piece, x, _ in pieces)
        bottom = max(y + len(piece) for piece, _, y in pieces)
        coverage = np.zeros((bottom - top, right - left), np.uint8)
        for piece, column, row in pieces:
            part = coverage[row - top :, column - left :][: len(piece), : piece.shape[1]]
            np.maximum(part, piece, out=part)
        return coverage, complex(left, top) / _PIXELS, max(x, 0.1)


@lru_cache(60_000)
def _glyph(font: str, number: int, em: int) -> tuple[np.ndarray, int, int] | None:
    """The glyph's coverage, and its corner's place against the start of the baseline. None for a space."""
    if not (polygons := [contour * (em, -em) for contour in fonts.outline(font, number)]):
        return None
    points = np.concatenate(polygons)
    corner = np.floor(points.min(axis=0)).astype(int)
    width, height = (np.ceil(points.max(axis=0)) - corner + 1).astype(int).tolist()
    large = fonts.filled(
        [(polygon - corner) * _OVERSAMPLING for polygon in polygons], (height * _OVERSAMPLING, width * _OVERSAMPLING)
    )
    return cv2.resize(large.astype(np.uint8) * 255, (width, height), interpolation=cv2.INTER_AREA), *corner.tolist()
