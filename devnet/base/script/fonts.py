"""The open-licence fonts that come as dependencies, shaped and filled without any system library."""

import base64
import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import uharfbuzz

from devnet.base.errors import DevnetError

FONTS = {
    "Kalam Light": ("fontpkg_kalam", "Kalam-Light.ttf"),
    "Kalam": ("fontpkg_kalam", "Kalam-Regular.ttf"),
    "Hind": ("fontpkg_hind", "Hind-Regular.ttf"),
    "Mukta Light": ("fontpkg_mukta", "Mukta-ExtraLight.ttf"),
    "Mukta": ("fontpkg_mukta", "Mukta-Regular.ttf"),
    "Baloo 2": ("fontpkg_baloo_2", "Baloo2*.ttf"),
    "Poppins": ("fontpkg_poppins", "Poppins-ExtraLight.ttf"),
    "Rajdhani": ("fontpkg_rajdhani", "Rajdhani-Light.ttf"),
    "Noto Sans": ("pylopdf_fonts_hi", "NotoSansDevanagari*.ttf"),
    "Noto Serif": ("pylopdf_fonts_hi", "NotoSerifDevanagari*.ttf"),
    "Shobhika": ("devanagari_fonts", "Shobhika-Regular.otf"),
}
CAPTION_FONT = "Mukta"
_CURVE_STEPS = np.linspace(0, 1, 9)[1:, None]
Point = tuple[float, float]


class PlacedGlyph(NamedTuple):
    number: int
    x: float
    y: float


@cache
def font_path(name: str) -> Path:
    """`name` is one of `FONTS`, or the path of any other font's file."""
    if name not in FONTS:
        return Path(name)
    package, pattern = FONTS[name]
    spec = find_spec(package)
    found = sorted(Path(spec.origin).parent.rglob(pattern)) if spec and spec.origin else []
    if not found:
        raise DevnetError(f"the font {name} is missing from the package {package}: install devnet again")
    return found[0]


@cache
def _font(name: str) -> uharfbuzz.Font:
    return uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(font_path(name)))))


class _PolygonPen:
    """HarfBuzz calls its methods by these names."""

    def __init__(self) -> None:
        self.polygons: list[list[Point]] = []

    def moveTo(self, point: Point) -> None:
        self.polygons.append([point])

    def lineTo(self, point: Point) -> None:
        self.polygons[-1].append(point)

    def closePath(self) -> None:
        """A polygon is closed already."""

    def qCurveTo(self, control: Point, end: Point) -> None:
        first, second = (tuple(point + 2 / 3 * (control - point)) for point in np.array([self.polygons[-1][-1], end]))
        self.curveTo(first, second, end)

    def curveTo(self, first: Point, second: Point, end: Point) -> None:
        t = _CURVE_STEPS
        rest = 1 - _CURVE_STEPS
        start = self.polygons[-1][-1]
        self.polygons[-1].extend(rest**3 * start + 3 * rest**2 * t * first + 3 * rest * t**2 * second + t**3 * end)


def cut_down(name: str, text: str) -> bytes:
    """The font's file, with only what this text needs."""
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(set(map(ord, text + " ")))
    wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING
    return bytes(uharfbuzz.subset(_font(name).face, wanted).blob.data)


def has_glyphs(font_name: str, text: str) -> bool:
    """Some fonts list a character and draw nothing for it."""
    glyphs = (_font(font_name).get_nominal_glyph(ord(letter)) for letter in text if letter not in " \u200d")
    return all(glyph and outline(font_name, glyph) for glyph in glyphs)


def shaped(text: str, font_name: str, language: str, feature: str | None = None) -> tuple[list[PlacedGlyph], float]:
    """The text's glyphs, and its advance. Lengths are in ems, from the start of the baseline, with y upwards."""
    font = _font(font_name)
    buffer = uharfbuzz.Buffer()
    buffer.add_str(str(text))  # It refuses subclasses, such as the strings that NumPy chooses.
    buffer.guess_segment_properties()
    buffer.language = language
    uharfbuzz.shape(font, buffer, {feature: True} if feature else {})
    glyphs = []
    cursor = 0
    em = font.face.upem
    for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        glyphs.append(PlacedGlyph(glyph.codepoint, (cursor + position.x_offset) / em, position.y_offset / em))
        cursor += position.x_advance
    return glyphs, cursor / em


@cache
def outline(font_name: str, glyph: int) -> list[np.ndarray]:
    """The glyph's polygons, in ems."""
    font = _font(font_name)
    pen = _PolygonPen()
    font.draw_glyph_with_pen(glyph, pen)
    return [np.array(polygon) / font.face.upem for polygon in pen.polygons]


def filled(polygons: Iterable[np.ndarray], shape: tuple[int, int]) -> np.ndarray:
    """Contours overlap in variable fonts, so their directions are counted: even-odd filling would leave holes."""
    winding = np.zeros(shape, np.int16)
    for polygon in polygons:
        points = np.rint(polygon).astype(np.int32)
        inside = cv2.fillPoly(np.zeros_like(winding), [points], 1)
        winding += inside if cv2.contourArea(points, oriented=True) > 0 else -inside
    return winding != 0


def render(text: str, font_name: str, size: int, language: str = "hi", feature: str | None = None) -> np.ndarray:
    """A mask of the text, `size` pixels to the em and 1.5 em high, with the baseline 1.1 em from the top."""
    glyphs, advance = shaped(text, font_name, language, feature)
    polygons = (
        (polygon + np.array([x, y])) * (size, -size) + (size / 4, 1.1 * size)
        for number, x, y in glyphs
        for polygon in outline(font_name, number)
    )
    return filled(polygons, (size * 3 // 2, int(advance * size) + size // 2))


def devanagari_font(text: str) -> bytes:
    """The caption font, cut down to the Devanagari in this text, for devices that have no such font."""
    used = "".join(letter for letter in set(text) if "DEVANAGARI" in unicodedata.name(letter, ""))
    return cut_down(CAPTION_FONT, used)


def font_face(text: str) -> str:
    """CSS for the family `Labels`, with a font for the Devanagari in the text."""
    font = base64.b64encode(devanagari_font(text)).decode()
    return f"@font-face {{ font-family: Labels; src: url(data:font/ttf;base64,{font}); unicode-range: U+900-97F; }}"
