"""One self-contained page: the editor, with the pictures and their text inside."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import IO

from devnet.apps.web_files import WEB, script_tables
from devnet.base.script.fonts import font_face
from devnet.base.script.spelling import SYMBOLS
from devnet.reading.formats import Sheet
from devnet.reading.pictures.documents import jpeg_to_show
from devnet.reading.results.to_json import page_as_json

_LONGEST_SIDE = 2400
_IMPORT = re.compile(r'^import ([^;]*?) from "(.+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?:async )?(?:const|class|function) (\w+)", re.MULTILINE)
_START = """<!doctype html><html lang="en"><meta charset="utf-8"><title>What devnet read</title>
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<style>{}</style><body><header><h1>devnet</h1><button id="labels"></button></header>
<div id="problems" role="alert"></div><p id="status" role="status"></p><div id="editor"></div>
"""


def write(sheets: Iterable[Sheet], stream: IO[bytes]) -> None:
    style = font_face(SYMBOLS) + (WEB / "app/editor.css").read_text(encoding="utf-8")
    stream.write(_START.format(style).encode())
    identity = hashlib.sha256()  # The browser keeps corrections under this.
    language = None
    for sheet in sheets:
        content = _sheet(sheet)
        identity.update(content)
        stream.write(content)
        language = sheet.language
    stream.write(_data('id="settings"', {"id": identity.hexdigest(), "language": language or ""} | script_tables()))
    names: dict[Path, str] = {}
    stream.write(f'<script type="module">{_bundled(WEB / "app/standalone.js", names)}</script></body></html>'.encode())


def _sheet(sheet: Sheet) -> bytes:
    assert sheet.picture
    page = replace(sheet.page, place=None)
    name = sheet.source if page.number == 1 else f"{sheet.source}, page {page.number}"
    jpeg = base64.b64encode(jpeg_to_show(sheet.picture, _LONGEST_SIDE)).decode()
    paragraphs = "".join(f"<p>{escape(line.text)}</p>" for line in page.lines)
    plain = f"<noscript><h2>{escape(name)}</h2>{paragraphs}</noscript>".encode(errors="backslashreplace")
    return (
        _data('class="sheet"', {"name": name, "path": sheet.source, "page": page_as_json(page), "jpeg": jpeg}) + plain
    )


def _data(attribute: str, value: object) -> bytes:
    """With no `<` in it, no text can end the element."""
    content = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" {attribute}>{content}</script>'.encode()


def _bundled(module: Path, names: dict[Path, str]) -> str:
    """The module after those that it imports. Each is a constant that holds its exports, and `names` names them."""
    if module in names:
        return ""
    names[module] = f"module{len(names)}"
    source = module.read_text(encoding="utf-8")
    imported = "".join(_bundled((module.parent / path).resolve(), names) for _, path in _IMPORT.findall(source))
    exports = ", ".join(_EXPORT.findall(source))
    body = _IMPORT.sub(lambda match: f"const {match[1]} = {names[(module.parent / match[2]).resolve()]};\n", source)
    body = re.sub("^export ", "", body, flags=re.MULTILINE)
    return f"{imported}const {names[module]} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n"
