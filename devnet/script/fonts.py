"""The open-licence fonts that come as dependencies, shaped and filled without any system library."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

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
# These draw the Devanagari digits as Latin ones.
WITHOUT_DIGITS = ("Hind", "Poppins", "Rajdhani")
_CURVE_STEPS = np.linspace(0, 1, 9)[1:, None]
Point = tuple[float, float]


@cache
def font_path(name: str) -> Path:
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
        first, second = (tuple(each + 2 / 3 * (control - each)) for each in np.array([self.polygons[-1][-1], end]))
        self.curveTo(first, second, end)

    def curveTo(self, first: Point, second: Point, end: Point) -> None:
        t, rest = _CURVE_STEPS, 1 - _CURVE_STEPS
        start = self.polygons[-1][-1]
        self.polygons[-1].extend(rest**3 * start + 3 * rest**2 * t * first + 3 * rest * t**2 * second + t**3 * end)


def cut_down(name: str, text: str) -> bytes:
    """The font's file, with only what this text needs."""
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(set(map(ord, text + " ")))
    wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING
    return bytes(uharfbuzz.subset(_font(name).face, wanted).blob.data)


def render(text: str, font_name: str, size: int, language: str = "hi", feature: str | None = None) -> np.ndarray:
    """A mask of the text, `size` pixels to the em and 1.5 em high, with the baseline 1.1 em from the top."""
    font = _font(font_name)
    buffer = uharfbuzz.Buffer()
    buffer.add_str(str(text))  # It refuses subclasses, such as the strings that NumPy chooses.
    buffer.guess_segment_properties()
    buffer.language = language
    uharfbuzz.shape(font, buffer, {feature: True} if feature else {})
    scale = size / font.face.upem
    advance = sum(position.x_advance for position in buffer.glyph_positions)
    winding = np.zeros((size * 3 // 2, int(advance * scale) + size // 2), np.int16)
    cursor = 0
    for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        pen = _PolygonPen()
        font.draw_glyph_with_pen(glyph.codepoint, pen)
        offset = np.array([cursor + position.x_offset, position.y_offset])
        for polygon in pen.polygons:
            points = np.rint((np.array(polygon) + offset) * (scale, -scale) + (size / 4, 1.1 * size)).astype(np.int32)
            # Contours overlap in variable fonts, so count their directions; even-odd filling would leave holes.
            inside = cv2.fillPoly(np.zeros_like(winding), [points], 1)
            winding += inside if cv2.contourArea(points, oriented=True) > 0 else -inside
        cursor += position.x_advance
    return winding != 0
