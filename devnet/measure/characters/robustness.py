"""How many of a model's clean answers survive each file format and each condition."""

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pillow_heif
from PIL import Image

from devnet.base.console import progress
from devnet.base.errors import DevnetError
from devnet.data.source import Sample
from devnet.data.synthetic.scenes.conditions import CONDITIONS, LARGE_PHOTO, picture_under
from devnet.reading.characters.framing import frame
from devnet.reading.characters.model import CharacterModel
from devnet.reading.characters.sizes import DEFAULT_NORMALISER
from devnet.reading.lite import Graph
from devnet.reading.networks import normaliser_file
from devnet.reading.pictures.decoding import ENOUGH_PIXELS, decode

_GLYPHS = 600
_LARGE_PHOTOS = 150  # Each takes a third of a second to make.


def _saved(format: str, prepare: Callable[[np.ndarray], Image.Image] | str, grey: np.ndarray, **options: Any) -> bytes:
    pillow_heif.register_heif_opener()
    image = (
        Image.fromarray(grey).convert(prepare, dither=Image.Dither.NONE) if isinstance(prepare, str) else prepare(grey)
    )
    stream = io.BytesIO()
    image.save(stream, format, **options)
    return stream.getvalue()


def _on_transparency(ink: int, grey: np.ndarray) -> Image.Image:
    alpha = np.clip((int(grey.max()) - grey.astype(int)) * 255 // max(int(np.ptp(grey)), 1), 0, 255)
    return Image.fromarray(np.dstack([np.where(alpha > 0, ink, 0)] * 3 + [alpha]).astype(np.uint8))


def _sideways_exif() -> Image.Exif:
    exif = Image.Exif()
    exif[0x0112] = 6
    return exif


FORMATS: dict[str, Callable[[np.ndarray], bytes]] = {
    "PNG, 16 bits": partial(_saved, "PNG", lambda grey: Image.fromarray(grey.astype(np.uint16) * 257)),
    "PNG, palette": partial(_saved, "PNG", lambda grey: Image.fromarray(grey).convert("RGB").quantize(8)),
    "PNG, 1 bit": partial(_saved, "PNG", "1"),
    "PNG, dark ink on transparency": partial(_saved, "PNG", partial(_on_transparency, 0)),
    "PNG, light ink on transparency": partial(_saved, "PNG", partial(_on_transparency, 255)),
    "JPEG": partial(_saved, "JPEG", "RGB", quality=60),
    "JPEG, CMYK": partial(_saved, "JPEG", "CMYK"),
    "JPEG, EXIF rotation": partial(_saved, "JPEG", lambda grey: Image.fromarray(np.rot90(grey)), exif=_sideways_exif()),
    "WebP": partial(_saved, "WEBP", "RGB"),
    "BMP": partial(_saved, "BMP", "RGB"),
    "GIF": partial(_saved, "GIF", "L"),
    "TIFF, Group 4": partial(_saved, "TIFF", "1", compression="group4"),
    "HEIC": partial(_saved, "HEIF", "RGB", enc_params={"preset": "ultrafast"}),
}


@dataclass(frozen=True)
class Robustness:
    kind: str  # "format" or "condition".
    name: str
    count: int  # Glyphs whose clean picture was read right.
    kept: float


def robustness(
    model: CharacterModel, samples: Iterable[Sample], seed: int = 0, most: int = _GLYPHS
) -> list[Robustness]:
    def answer(picture: np.ndarray | bytes) -> str | None:
        return model.best(frame(decode(picture, enough=ENOUGH_PIXELS), model.size))[0]

    normaliser = Graph(normaliser_file(DEFAULT_NORMALISER).read_bytes())
    random = np.random.default_rng(seed)
    glyphs = [(sample.label, normaliser.run(frame(sample.pixels))[..., 0].astype(np.uint8)) for sample in samples]
    chosen = [glyphs[index] for index in random.permutation(len(glyphs))[:most]]
    clean = [(label, glyph, picture_under(None, glyph, random)) for label, glyph in chosen]
    right = [(label, glyph, picture) for label, glyph, picture in clean if answer(picture) == label]
    if not right:
        raise DevnetError(f"{model.name} reads none of these pictures right, so there is nothing to keep")
    rows = []
    for name, save in progress(FORMATS.items(), "formats"):
        kept = [answer(save(picture)) == label for label, _, picture in right]
        rows.append(Robustness("format", name, len(kept), float(np.mean(kept))))
    for name in progress(CONDITIONS, "conditions"):
        some = right[:_LARGE_PHOTOS] if name == LARGE_PHOTO else right
        kept = [answer(picture_under(name, glyph, random)) == label for label, glyph, _ in some]
        rows.append(Robustness("condition", name, len(kept), float(np.mean(kept))))
    return rows
