"""The Android project: a library module with the models, and a demo app."""

import json
import os
from pathlib import Path

import numpy as np

from devnet.apps.ported_models import ported_line_model
from devnet.base.errors import DevnetError
from devnet.base.files import packaged_dir
from devnet.base.outputs import write_outputs
from devnet.base.script.alphabet import CHARACTERS
from devnet.reading.characters.framing import scale
from devnet.reading.characters.model import CharacterModel
from devnet.reading.language_files import language_file
from devnet.reading.lines.model import LineModel
from devnet.reading.lite import TaskModel
from devnet.reading.networks import DETECTOR_FILE, normaliser_file
from devnet.reading.pictures.decoding import decode
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.reader import Reader

_TEMPLATE = (
    "README.md",
    "*.kts",
    "gradle.properties",
    "gradle/wrapper/*.properties",
    "java/**/*.java",
    "demo/*.kts",
    "demo/src/**/*.*",
)

_LINE_SAMPLES = ("भारत", "नमस्ते", "मेरा नाम", "आज का दिन अच्छा है")


def write_bundle(model: TaskModel, folder: str | os.PathLike[str]) -> Path:
    if model.kind != "image":
        raise DevnetError(f"{model.name} takes normalised glyphs, and the bundle needs an export with --input image")
    template = packaged_dir("android_demo_assets")
    sources = sorted(source for pattern in _TEMPLATE for source in template.glob(pattern))
    files = {source.relative_to(template).as_posix(): source.read_bytes() for source in sources}
    pictures = _pictures(_lines() if isinstance(model, LineModel) else _characters(model.labels))
    files |= {f"samples/{name}": png for name, png in pictures.items()}
    files["samples/expected.json"] = _json({name: _answer(model, png) for name, png in pictures.items()})
    files["assets/model.tflite"] = model.content
    files["assets/labels.txt"] = "".join(f"{label}\n" for label in model.labels).encode()
    if isinstance(model, LineModel):
        files |= _reader_files(model, pictures)
    write_outputs(Path(folder), files)
    return Path(folder)


def _json(value: object) -> bytes:
    return (json.dumps(value, ensure_ascii=False, indent=2) + "\n").encode()


def _reader_files(model: LineModel, pictures: dict[str, bytes]) -> dict[str, bytes]:
    """What `PageReader` needs beside the line model, and samples with the text that it should give."""
    lines = _lines()
    width = max(line.shape[1] for line in lines)
    page = np.vstack([np.pad(line, ((0, 0), (0, width - line.shape[1])), constant_values=255) for line in lines])
    pictures = pictures | {"page.png": png_bytes(np.pad(page, ((200, 1000), (150, 1050 - width)), constant_values=255))}
    reader = Reader(model)
    return {
        "assets/model.tflite": ported_line_model(model).content,
        "assets/devnet/detector.tflite": DETECTOR_FILE.read_bytes(),
        "assets/devnet/normaliser.tflite": normaliser_file(model.details["normaliser"]).read_bytes(),
        "assets/devnet/language.bin": language_file().read_bytes(),
        "NOTICE.md": (packaged_dir("export") / "NOTICE.md").read_bytes(),
        "samples/page.png": pictures["page.png"],
        "samples/pages.json": _json({name: {"text": reader.read(png).text} for name, png in pictures.items()}),
    }


def _characters(labels: list[str]) -> list[np.ndarray]:
    """For a model of another script these still check the app's pixels, though the answers mean nothing."""
    known = [label for label in labels if label in CHARACTERS] or list(CHARACTERS)
    return [255 - caption(known[len(known) * number // 5], 144) for number in range(4)]


def _lines() -> list[np.ndarray]:
    # Wide spaces, so that another device's rounding cannot change the text.
    return [255 - caption(text.replace(" ", "  "), 96) for text in _LINE_SAMPLES]


def _pictures(drawings: list[np.ndarray]) -> dict[str, bytes]:
    plain, inverted, transparent, wide = drawings
    pictures = {
        "dark-on-light.png": plain,
        "light-on-dark.png": 255 - inverted,
        "transparent.png": np.dstack([np.zeros_like(transparent), 255 - transparent]),
        "wide.png": np.pad(wide, ((0, 0), (160, 32)), constant_values=255),
        "blank.png": np.full_like(plain, 255),
    }
    return {name: png_bytes(pixels) for name, pixels in pictures.items()}


def _answer(model: TaskModel, png: bytes) -> dict[str, object]:
    if isinstance(model, LineModel):
        return {"text": model.greedy_text(decode(png))}
    assert isinstance(model, CharacterModel)
    text, confidence = model.best(scale(decode(png), model.size))
    return {"text": text, "confidence": round(confidence, 2)}
