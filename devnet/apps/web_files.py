"""The parts that devnet's web pages share."""

import json
from pathlib import Path
from typing import Any

from devnet.apps import litertjs
from devnet.base.script.alphabet import ascii_name, iast_name
from devnet.base.script.fonts import devanagari_font
from devnet.base.script.matching import rules_as_json
from devnet.base.script.romanisation import latin_table
from devnet.reading.lite import LiteModel

WEB = Path(__file__).with_name("web")


def source_files(*patterns: str) -> dict[str, bytes]:
    paths = [path for pattern in patterns for path in sorted(WEB.glob(pattern))]
    return {path.relative_to(WEB).as_posix(): path.read_bytes() for path in paths}


def label_font() -> bytes:
    return devanagari_font("".join(map(chr, range(0x900, 0x980))))


def script_tables() -> dict[str, Any]:
    """What the editor needs to romanise and to search."""
    return {"latin": latin_table(), "finding": rules_as_json()}


def litert_files() -> dict[str, bytes]:
    files = {f"litert/{name}": path.read_bytes() for name, path in litertjs.fetch().items()}
    # A bare module name would need an import map, which a worker lacks.
    main = "litert/core/dist/index.js"
    return files | {main: files[main].replace(b'"@litertjs/wasm-utils"', b'"../../wasm-utils/dist/index.js"')}


def page_files(page: Path, manifest: dict[str, Any]) -> dict[str, bytes]:
    """An HTML page that runs bare models, its script of the same name, and what that needs."""
    files = litert_files() | source_files("style.css", "model.js", "failures.js")
    files[f"{page.stem}.js"] = page.with_suffix(".js").read_bytes()
    return files | {"": page.read_bytes(), "manifest.json": json.dumps(manifest).encode()}


def model_entry(model: LiteModel, file: str) -> dict[str, Any]:
    labels = [{"text": label, "name": ascii_name(label), "iast": iast_name(label)} for label in model.labels]
    return {"name": model.name, "file": file, "bytes": len(model.content), "labels": labels, "task": model.task}
