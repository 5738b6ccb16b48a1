"""The bundle that an Android developer copies into an app."""

import json
import os
from pathlib import Path

import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.files import packaged_dir, write_bytes
from devnet.characters.framing import scale
from devnet.characters.model import CharacterModel
from devnet.characters.synthetic.hand import handwritten_strokes
from devnet.characters.synthetic.writing import draw
from devnet.pictures.decoding import decode
from devnet.pictures.drawing import png_bytes
from devnet.script.alphabet import CHARACTERS
from devnet.script.templates import template_forms


def write_bundle(model: CharacterModel, folder: str | os.PathLike[str]) -> Path:
    if model.kind != "image":
        raise DevnetError(f"{model.name} takes normalised glyphs, and the bundle needs an export with --input image")
    template, target = packaged_dir("android_demo_assets"), Path(folder)
    sources = [template / "README.md", *sorted(template.rglob("*.java"))]
    files = {source.relative_to(template).as_posix(): source.read_bytes() for source in sources}
    for name, content in files.items():
        if (target / name).exists() and (target / name).read_bytes() != content:
            raise DevnetError(f"{target / name} exists with other content: move it away, or choose another folder")
    pictures = _pictures(model.labels)
    expected = {name: _answer(model, png) for name, png in pictures.items()}
    files |= {f"samples/{name}": png for name, png in pictures.items()}
    files["samples/expected.json"] = (json.dumps(expected, ensure_ascii=False, indent=2) + "\n").encode()
    files["assets/model.tflite"] = model.content
    files["assets/labels.txt"] = "".join(f"{label}\n" for label in model.labels).encode()
    for name, content in files.items():
        write_bytes(target / name, content)
    return target


def _pictures(labels: list[str]) -> dict[str, bytes]:
    """For a model of another script these still check the app's pixels, though the answers mean nothing."""
    known = [label for label in labels if label in CHARACTERS] or list(CHARACTERS)
    random = np.random.default_rng(1)
    forms = [template_forms()[known[len(known) * fifth // 5]][0] for fifth in (0, 1, 2, 3)]
    plain, inverted, transparent, wide = (draw(handwritten_strokes(form, random), 5, random, 128) for form in forms)
    pictures = {
        "dark-on-light.png": plain,
        "light-on-dark.png": 255 - inverted,
        "transparent.png": np.dstack([np.zeros_like(transparent), 255 - transparent]),
        "wide.png": np.pad(wide, ((0, 0), (160, 32)), constant_values=255),
        "blank.png": np.full_like(plain, 255),
    }
    return {name: png_bytes(pixels) for name, pixels in pictures.items()}


def _answer(model: CharacterModel, png: bytes) -> dict[str, object]:
    text, confidence = model.best(scale(decode(png), model.size))
    return {"text": text, "confidence": round(confidence, 2)}
