"""The generator's typefaces: those that come as dependencies, and many more that are fetched from Fontsource."""

import csv
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from devnet.base.console import progress
from devnet.base.downloads import require_online
from devnet.base.files import building_once, cache_dir, replacing
from devnet.base.npm import npm_package
from devnet.base.script import fonts
from devnet.base.script.spelling import VIRAMA

FALLBACK = "Mukta"
_CATALOGUE = Path(__file__).with_name("fontsource.tsv")
_FILE = re.compile(r"-(latin|devanagari)-([2-7]00-(?:normal|italic))\.woff$")
_WEIGHTS = ("200", "300", "400", "500", "700")


class Typeface(NamedTuple):
    """One weight of one family. Each font is named as `devnet.base.script.fonts` takes it."""

    devanagari: str | None
    latin: str
    is_handwritten: bool = False
    is_bold: bool = False

    def font_for(self, text: str) -> str:
        own = [self.latin, self.devanagari] if text.isascii() else [self.devanagari, self.latin]
        for font in filter(None, [*own, FALLBACK, "Shobhika"]):
            if fonts.has_glyphs(font, text) and self._draws_rightly(font, text):
                return font
        return FALLBACK

    def _draws_rightly(self, font: str, text: str) -> bool:
        if re.search("[०-९]", text):
            return not _look_alike("३७८", font, "378", self.latin)
        if "ऱ्" in text:
            return _eyelash_spelling(font) is not None
        return VIRAMA not in text or (len(fonts.shaped("क्ष", font, "hi")[0]) == 1 and _has_its_conjuncts(font, text))


Family = tuple[Typeface, ...]


def _has_its_conjuncts(font: str, text: str) -> bool:
    """A font may have a glyph for a conjunct, and draw nothing in it."""
    glyphs, _ = fonts.shaped(re.sub("[ \u200d]", "", text), font, "hi")
    return all(fonts.outline(font, glyph.number) for glyph in glyphs)


def spelt_for(font: str, text: str) -> str:
    return text.replace("ऱ्", _eyelash_spelling(font) or "ऱ्") if "ऱ्" in text else text


@cache
def _eyelash_spelling(font: str) -> str | None:
    """Fonts know the eyelash ra by one of two spellings, or not at all. Unlike र with a virama, it ends high."""
    for spelling in ("ऱ्", "र्\u200d"):
        masks = [fonts.render(f"{spelling}य", font, 40, language) for language in ("hi", "mr", "ne", "sa")]
        if not any(mask[45:].any() or mask[:10].any() for mask in masks):
            return spelling
    return None


@cache
def _look_alike(text: str, font: str, other_text: str, other_font: str) -> bool:
    """Some fonts draw Devanagari digits as Latin ones."""

    def shapes(characters: str, name: str) -> np.ndarray:
        masks = [fonts.render(character, name, 64).astype(np.uint8) for character in characters]
        boxes = map(cv2.boundingRect, masks)
        cropped = [mask[y : y + h + 1, x : x + w + 1] * 255 for mask, (x, y, w, h) in zip(masks, boxes, strict=True)]
        return np.hstack([cv2.resize(drawing, (8, 10), interpolation=cv2.INTER_AREA) for drawing in cropped]).ravel()

    return bool(np.corrcoef(shapes(text, font), shapes(other_text, other_font))[0, 1] > 0.6)


@cache
def packaged_families() -> list[Family]:
    return [
        (Typeface(name, name if fonts.has_glyphs(name, "a") else FALLBACK, name.startswith("Kalam")),)
        for name in fonts.FONTS
    ]


def fetched_families(split: str = "train") -> list[Family]:
    """No model trains on the families of the `test` split."""
    with _CATALOGUE.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["split"] == split]
    return [_family(row) for row in progress(rows, "fonts")]


def _family(row: dict[str, str]) -> Family:
    folder = cache_dir() / "fonts" / f"{row['name']}-{row['version']}"
    with building_once(folder) as is_missing:
        if is_missing:
            _fetch(f"@fontsource/{row['name']}@{row['version']}", folder)
    faces = []
    for latin in sorted(folder.glob("latin-*.ttf")):
        devanagari = latin.with_name(latin.name.replace("latin", "devanagari"))
        if devanagari.exists() or row["script"] == "latin":
            own = str(devanagari) if devanagari.exists() else None
            faces.append(Typeface(own, str(latin), row["style"] == "handwriting", latin.name > "latin-5"))
    return tuple(faces)


def _fetch(package: str, folder: Path) -> None:
    """Fontsource has a WOFF file for each script and weight, and HarfBuzz needs TrueType."""
    from fontTools.ttLib import TTFont

    require_online(package)
    with npm_package(package) as archive, replacing(folder) as draft:
        draft.mkdir()
        for member in archive:
            if (match := _FILE.search(member.name)) and match[2].startswith(_WEIGHTS):
                # Left unread, a font's wrong dates raise no warning.
                font = TTFont(archive.extractfile(member), recalcTimestamp=False)
                font.flavor = None
                font.save(draft / f"{match[1]}-{match[2]}.ttf")
