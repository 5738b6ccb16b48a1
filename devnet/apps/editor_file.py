"""One self-contained page: the app's editor, with the pictures and their text inside."""

import base64
import hashlib
import io
import json
import re
from collections.abc import Iterable
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import IO

from devnet.base.script.fonts import font_face
from devnet.base.script.romanisation import latin_table
from devnet.base.script.spelling import SYMBOLS
from devnet.reading.formats import Sheet

_APP = Path(__file__).parents[1] / "apps/web/app"
_LONGEST_SIDE = 2400  # As the editor holds a picture.
_IMPORT = re.compile(r'^import .* from "(.+)";\n', re.MULTILINE)
_START = """<!doctype html><html lang="en"><meta charset="utf-8"><title>What devnet read</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><style>{}</style><body>
<header><h1>devnet</h1><button id="labels"></button></header>
<div id="problems" role="alert"></div><p id="status" role="status"></p><div id="editor"></div>
"""


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    style = font_face(SYMBOLS) + (_APP / "editor.css").read_text(encoding="utf-8")
    stream.write(_START.format(style).encode())
    identity, language = hashlib.sha256(), None  # The browser keeps corrections under this identity.
    for source, page, picture, own_language in sheets:
        assert picture
        image, language = picture.shown().copy(), language or own_language
        image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        image.save(jpeg := io.BytesIO(), "JPEG", quality=82)
        name = source if page.number == 1 else f"{source}, page {page.number}"
        sheet = {"name": name, "page": asdict(page), "jpeg": base64.b64encode(jpeg.getvalue()).decode()}
        identity.update(data := _data('class="sheet"', sheet))
        paragraphs = "".join(f"<p>{escape(line.text)}</p>" for line in page.lines)
        plain = f"<noscript><h2>{escape(name)}</h2>{paragraphs}</noscript>"
        stream.write(data + plain.encode(errors="backslashreplace"))
    settings = {"id": identity.hexdigest(), "latin": latin_table(), "language": language or ""}
    stream.write(_data('id="settings"', settings))
    stream.write(f'<script type="module">{_bundled(_APP / "standalone.js", set())}</script></body></html>'.encode())


def _data(attribute: str, value: object) -> bytes:
    """With no `<` in it, no text can end the element."""
    content = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" {attribute}>{content}</script>'.encode()


def _bundled(module: Path, done: set[Path]) -> str:
    """The module after those that it imports. They share one scope, so no two may declare the same name."""
    if module in done:
        return ""
    done.add(module)
    source = module.read_text(encoding="utf-8")
    imported = "".join(_bundled((module.parent / each).resolve(), done) for each in _IMPORT.findall(source))
    return imported + re.sub("^export ", "", _IMPORT.sub("", source), flags=re.MULTILINE)
