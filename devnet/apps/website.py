"""The static folder for a browser and for Node: the library, the app, the models and LiteRT.js."""

import hashlib
import json
import os
from contextlib import suppress
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from devnet import __version__
from devnet.apps import litertjs
from devnet.apps.ported_models import ported_line_model
from devnet.apps.web_files import WEB, label_font, litert_files, model_entry, script_tables, source_files
from devnet.base.checksums import sha256_of
from devnet.base.errors import DevnetError
from devnet.base.files import packaged_dir
from devnet.base.outputs import record_as_ours, write_outputs
from devnet.models.lite.joining import at_input_shape
from devnet.models.lite.metadata import with_files
from devnet.reading.characters.recognizer import UNSURE_BELOW
from devnet.reading.language_files import language_file
from devnet.reading.lite import LiteModel, TaskModel
from devnet.reading.model_files import CHARACTERS, DEFAULT_LINE_MODEL, DEFAULT_MODEL, LINES
from devnet.reading.networks import DETECTOR_FILE
from devnet.reading.opening import open_model
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.stages.cropping import HEIGHT

FORMAT = 1
_SOURCES = (
    "devnet.*",
    "node.js",
    "worker.js",
    "index.html",
    "failures.js",
    "pictures.js",
    "surface.js",
    "*/**/*.js",
    "*/**/*.css",
)
_ACCENT = (180, 69, 31)
# For each size, the numbers that differ in the file: byte offset, value, offset, value...
Shapes = dict[str, list[int]]


def site_files(chosen: TaskModel, **settings: Any) -> dict[str, bytes]:
    """The chosen model serves its own task, whose view is shown first, and the released one serves the other."""
    if chosen.kind != "image":
        raise DevnetError(f"{chosen.name} takes normalised glyphs, and a browser needs an export with --input image")
    defaults = {CHARACTERS: DEFAULT_MODEL, LINES: DEFAULT_LINE_MODEL}
    models = {task: chosen if task == chosen.task else open_model(name) for task, name in defaults.items()}
    model_files, shapes = _model_files(models[LINES], models[CHARACTERS])
    files = source_files(*_SOURCES) | model_files | litert_files() | _app_files()
    manifest: dict[str, Any] = {"format": FORMAT, "first": chosen.task, "unsureBelow": UNSURE_BELOW, "collects": False}
    for task, model in models.items():
        # A model's name may be a path, which must not be published.
        manifest[task] = model_entry(model, f"{task}.tflite") | {"name": Path(model.name).name}
    files["manifest.json"] = _json(manifest | settings | script_tables() | {"shapes": shapes, "files": _listed(files)})
    listed = _listed(files)
    export = {"version": _sha256(_json(listed))[:16], "isPad": settings.get("isPad", False), "files": listed}
    return files | {"sw.js": (WEB / "sw.js").read_bytes().replace(b'JSON.parse("{}")', _json(export))}


def _json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _listed(files: dict[str, bytes]) -> dict[str, dict[str, Any]]:
    return {name: {"bytes": len(content), "sha256": _sha256(content)} for name, content in files.items()}


def _model_files(lines: TaskModel, characters: TaskModel) -> tuple[dict[str, bytes], dict[str, Shapes]]:
    detector = LiteModel.open(DETECTOR_FILE)
    ported = ported_line_model(lines)
    _, height, width, _ = characters.graph.input["shape"]
    files = {"characters.tflite": characters.content, "language.bin": language_file().read_bytes()}
    shapes: dict[str, Shapes] = {"characters.tflite": {f"{height}x{width}": []}}
    for name, model, sizes in (
        ("detector.tflite", detector, detector.details["settings"]["tiles"]),
        ("lines.tflite", ported, [[HEIGHT, width] for width in ported.details["settings"]["widths"]]),
    ):
        flatbuffer, shapes[name] = _at_sizes(model.graph_bytes, sizes)
        files[name] = with_files(flatbuffer, model.labels, model.details)
    return files, shapes


def _at_sizes(content: bytes, sizes: list[list[int]]) -> tuple[bytes, Shapes]:
    """LiteRT.js cannot resize an input. Copies for other sizes differ in a few numbers, so only those are listed."""
    copies = np.stack([np.frombuffer(at_input_shape(content, (1, *size, 1)), "<i4") for size in sizes])
    places = np.flatnonzero((copies != copies[0]).any(axis=0))
    changes = [np.column_stack([4 * places, copy[places]]).ravel().tolist() for copy in copies]
    return copies[0].tobytes(), {f"{height}x{width}": own for (height, width), own in zip(sizes, changes, strict=True)}


def _app_files() -> dict[str, bytes]:
    """What makes it an app that can be installed, and a package for npm."""
    icons = {f"icon-{side}.png": side for side in (192, 512)}
    app = {
        "name": "devnet",
        "start_url": ".",
        "scope": ".",
        "display": "standalone",
        "background_color": "#f4f1ea",
        "icons": [{"src": name, "sizes": f"{side}x{side}", "purpose": "any maskable"} for name, side in icons.items()],
    }
    package = {
        "name": "devnet-devanagari",
        "version": __version__,
        "type": "module",
        "private": True,
        "license": "MIT",
        "main": "devnet.js",
        "types": "devnet.d.ts",
        "exports": {".": {"types": "./devnet.d.ts", "node": "./node.js", "default": "./devnet.js"}, "./*": "./*"},
    }
    # LiteRT.js's npm package has no licence file. LiteRT's Python package has the same licence.
    licence = (
        distribution("ai-edge-litert").read_text("licenses/LICENSE") or "https://www.apache.org/licenses/LICENSE-2.0"
    )
    return {name: _icon(side) for name, side in icons.items()} | {
        "labels.ttf": label_font(),
        "app.webmanifest": _json(app),
        "package.json": _json(package),
        "litert/LICENSE": f"LiteRT.js {litertjs.VERSION}, by Google, with one import changed.\n\n{licence}".encode(),
        "NOTICE.md": (packaged_dir("export") / "NOTICE.md").read_bytes(),
    }


def _icon(side: int) -> bytes:
    letter = caption("अ", round(0.7 * side))
    letter = letter[letter.any(axis=1)][:, letter.any(axis=0)]
    cover = np.pad(letter, [((side - length) // 2, (side - length + 1) // 2) for length in letter.shape]) / 255
    return png_bytes((_ACCENT + cover[..., None] * (255 - np.array(_ACCENT))).astype(np.uint8))


def write_site(model: TaskModel, folder: str | os.PathLike[str]) -> Path:
    target = Path(folder)
    files = site_files(model)
    _take_receipts_from(target / "manifest.json")
    write_outputs(target, files)
    return target


def _take_receipts_from(manifest: Path) -> None:
    """An export lists its files' checksums, so it is known for devnet's own on any computer."""
    with suppress(OSError, AttributeError, KeyError, TypeError, ValueError):
        listed = json.loads(manifest.read_bytes())["files"]
        for sha256 in (entry["sha256"] for entry in listed.values()):
            record_as_ours(bytes.fromhex(sha256).hex())
        record_as_ours(sha256_of(manifest))
