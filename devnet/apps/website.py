"""The static folder for a browser: the library, the app, the models and LiteRT.js."""

import hashlib
import json
import os
from dataclasses import asdict
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from devnet import __version__
from devnet.apps import litertjs
from devnet.apps.server import WEB, litert_files, model_entry
from devnet.base.errors import DevnetError
from devnet.base.files import packaged_dir, require_writable, write_bytes
from devnet.base.script.fonts import devanagari_font
from devnet.base.script.romanisation import latin_table
from devnet.models.lite.joining import at_input_shape
from devnet.models.lite.metadata import with_files
from devnet.reading.characters.recognizer import UNSURE_BELOW
from devnet.reading.language_files import language_file
from devnet.reading.lite import LiteModel, TaskModel
from devnet.reading.model_files import CHARACTERS, DEFAULT_LINE_MODEL, DEFAULT_MODEL, LINES
from devnet.reading.networks import DETECTOR_FILE, line_recogniser, normaliser_file
from devnet.reading.opening import open_model
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.stages.cropping import HEIGHT
from devnet.reading.stages.recognition import WIDTHS

FORMAT = 1
_SOURCES = ("devnet.*", "worker.js", "index.html", "failures.js", "pictures.js", "surface.js", "*/*.js", "*/*.css")
_LISTS = ("manifest.json", "sw.js")  # They name the other files' checksums, so they come last.
_ACCENT = (180, 69, 31)


def site_files(chosen: TaskModel, **settings: Any) -> dict[str, bytes]:
    """The chosen model serves its own task, whose view is shown first, and the released one serves the other."""
    if chosen.kind != "image":
        raise DevnetError(f"{chosen.name} takes normalised glyphs, and a browser needs an export with --input image")
    defaults = {CHARACTERS: DEFAULT_MODEL, LINES: DEFAULT_LINE_MODEL}
    models = {task: chosen if task == chosen.task else open_model(name) for task, name in defaults.items()}
    files = {
        path.relative_to(WEB).as_posix(): path.read_bytes() for each in _SOURCES for path in sorted(WEB.glob(each))
    }
    model_files, shapes = _model_files(models[LINES], models[CHARACTERS])
    files |= model_files | litert_files() | _app_files()
    files["labels.ttf"] = devanagari_font("".join(map(chr, range(0x900, 0x980))))
    # A model's name may be a path, which must not be published.
    manifest = {
        task: model_entry(each, f"{task}.tflite") | {"name": Path(each.name).name} for task, each in models.items()
    }
    files["manifest.json"] = _json(
        {"format": FORMAT, **manifest, "first": chosen.task, "unsureBelow": UNSURE_BELOW, "collects": False, **settings}
        | {"latin": latin_table(), "shapes": shapes, "files": _listed(files)}
    )
    listed = _listed(files)
    export = {"version": _sha256(_json(listed))[:16], "isPad": settings.get("isPad", False), "files": listed}
    return files | {"sw.js": (WEB / "sw.js").read_bytes().replace(b'JSON.parse("{}")', _json(export))}


def _json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _listed(files: dict[str, bytes]) -> dict[str, dict[str, Any]]:
    return {name: {"bytes": len(content), "sha256": _sha256(content)} for name, content in files.items()}


def _model_files(lines: TaskModel, characters: TaskModel) -> tuple[dict[str, bytes], dict[str, dict[str, list[int]]]]:
    detector, widths = LiteModel.open(DETECTOR_FILE), [[HEIGHT, width] for width in WIDTHS]
    details = lines.details | {"settings": asdict(line_recogniser(lines).settings)}  # An earlier file has none.
    graphs = {
        "detector.tflite": (detector.content, [], detector.details, detector.details["tiles"]),
        "normaliser.tflite": (normaliser_file(details["normaliser"]).read_bytes(), [], {}, widths),
        "lines.tflite": (lines.content, lines.labels, details, widths),
    }
    files = {"characters.tflite": characters.content, "language.bin": language_file().read_bytes()}
    shapes: dict[str, dict[str, list[int]]] = {
        "characters.tflite": {"{1}x{2}".format(*characters.graph.input["shape"]): []}
    }
    for name, (content, labels, stored, sizes) in graphs.items():
        flatbuffer, shapes[name] = _at_sizes(content, sizes)
        files[name] = with_files(flatbuffer, labels, stored)
    return files, shapes


def _at_sizes(content: bytes, sizes: list[list[int]]) -> tuple[bytes, dict[str, list[int]]]:
    """LiteRT.js cannot resize an input. Copies for other sizes differ in a few numbers, so only those are listed."""
    copies = np.stack([np.frombuffer(at_input_shape(content, (1, *size, 1)), "<i4") for size in sizes])
    places = np.flatnonzero((copies != copies[0]).any(axis=0))
    changes = [np.column_stack([4 * places, copy[places]]).ravel().tolist() for copy in copies]
    return copies[0].tobytes(), {"{}x{}".format(*size): each for size, each in zip(sizes, changes, strict=True)}


def _app_files() -> dict[str, bytes]:
    """What makes it an app that can be installed, and a package for npm."""
    icons = {f"icon-{side}.png": side for side in (192, 512)}
    app = {"name": "devnet", "start_url": ".", "scope": ".", "display": "standalone", "background_color": "#f4f1ea"}
    app_icons = [{"src": name, "sizes": f"{side}x{side}", "purpose": "any maskable"} for name, side in icons.items()]
    package = {"name": "devnet-devanagari", "version": __version__, "type": "module", "private": True, "license": "MIT"}
    # LiteRT.js's npm package has no licence file. LiteRT's Python package has the same licence.
    licence = (
        distribution("ai-edge-litert").read_text("licenses/LICENSE") or "https://www.apache.org/licenses/LICENSE-2.0"
    )
    return {name: _icon(side) for name, side in icons.items()} | {
        "app.webmanifest": _json(app | {"icons": app_icons}),
        "package.json": _json(package | {"main": "devnet.js", "types": "devnet.d.ts"}),
        "litert/LICENSE": f"LiteRT.js {litertjs.VERSION}, by Google, with one import changed.\n\n{licence}".encode(),
        "NOTICE.md": (packaged_dir("export") / "NOTICE.md").read_bytes(),
    }


def _icon(side: int) -> bytes:
    letter = caption("अ", round(0.7 * side))
    letter = letter[letter.any(axis=1)][:, letter.any(axis=0)]
    cover = np.pad(letter, [((side - length) // 2, (side - length + 1) // 2) for length in letter.shape]) / 255
    return png_bytes((_ACCENT + cover[..., None] * (255 - np.array(_ACCENT))).astype(np.uint8))


def write_site(model: TaskModel, folder: str | os.PathLike[str]) -> Path:
    """It replaces an earlier export, and refuses to replace any other file."""
    target, files = Path(folder), site_files(model)
    require_writable(target)
    try:
        earlier = {
            name: each["sha256"] for name, each in json.loads((target / _LISTS[0]).read_bytes())["files"].items()
        }
    except (OSError, AttributeError, KeyError, TypeError, ValueError):
        earlier = {}
    for name, content in files.items():
        is_ours = not (path := target / name).exists() or (name in _LISTS and earlier)
        if not is_ours and (path.is_dir() or _sha256(path.read_bytes()) not in (earlier.get(name), _sha256(content))):
            raise DevnetError(f"{path} exists with other content: move it away, or choose another folder")
    for name, content in files.items():
        write_bytes(target / name, content)
    return target
