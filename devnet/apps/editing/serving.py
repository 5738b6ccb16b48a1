"""The editor's pages and routes."""

import json
from contextlib import suppress
from itertools import islice
from pathlib import Path

from devnet.apps.editing.cells import Cells
from devnet.apps.editing.index import Index
from devnet.apps.editing.pages import Pages
from devnet.apps.editing.scans import Scans
from devnet.apps.server import Server
from devnet.apps.web_files import WEB, label_font, script_tables, source_files
from devnet.base.checksums import digest
from devnet.base.errors import DevnetError
from devnet.base.files import cache_dir, require_writable, write_bytes
from devnet.reading.results.finding import Query
from devnet.reading.results.summaries import is_a_result
from devnet.reading.results.to_json import Json

_MOST_PAGE_BYTES = 20_000_000
_MOST_SCAN_BYTES = 70_000_000
_MOST_FOUND = 500


def editor_files(path: Path, script: str, settings: Json) -> dict[str, bytes]:
    files = source_files("failures.js", "app/**/*.js", "app/*.css", "reading/*.js")
    # The browser keeps unsaved changes under the id.
    settings = settings | script_tables() | {"id": digest([path.resolve()]), "name": path.resolve().name}
    page = (WEB / "edit.html").read_text(encoding="utf-8").replace("SCRIPT", script)
    return files | {"": page.encode(), "labels.ttf": label_font(), "settings.json": json.dumps(settings).encode()}


def server_for(path: Path, files: dict[str, bytes], host: str, port: int) -> Server:
    """It takes the port that it had last time, if it can, because a browser keeps unsaved changes by port."""
    memory = cache_dir() / "ports" / digest([path.resolve()])
    if not port:
        with suppress(DevnetError, OSError, ValueError):
            return Server(files, host, int(memory.read_text()))
    server = Server(files, host, port)
    with suppress(DevnetError):
        write_bytes(memory, str(server.port).encode())
    return server


def editor_server(path: Path, model: str, language: str | None, host: str, port: int) -> Server:
    is_a_template = path.is_file() and not is_a_result(path)
    return (_template_server if is_a_template else _work_server)(path, model, language, host, port)


def _work_server(path: Path, model: str, language: str | None, host: str, port: int) -> Server:
    index = Index(path)
    require_writable(path if path.is_dir() else path.parent)
    pages = Pages(index)
    scans = Scans(index, model)
    script = "app/forms/checker.js" if index.holds_forms else "app/served.js"
    server = server_for(path, editor_files(path, script, {"language": language or ""}), host, port)
    server.on_get("sheets", lambda query: index.as_json())
    server.on_get("sheet", lambda query: pages.as_json(query["id"]))
    server.on_get("picture", lambda query: scans.jpeg(query["id"]))
    server.on_get("found", lambda query: _found(index, query["words"]))
    server.on_post("sheet", pages.save, _MOST_PAGE_BYTES)
    server.on_post("lines", scans.read_lines, _MOST_PAGE_BYTES)
    server.on_post("value", Cells(index, pages, scans).value)
    return server


def _template_server(path: Path, model: str, language: str | None, host: str, port: int) -> Server:
    from devnet.apps.editing.templates import TemplateFile

    template = TemplateFile(path, model, language)
    server = server_for(path, editor_files(path, "app/forms/template.js", {}), host, port)
    server.on_get("template", lambda query: template.as_json())
    server.on_get("blank", lambda query: template.blank(int(query["page"])))
    server.on_post("template", template.save, _MOST_PAGE_BYTES)
    server.on_post("trial", template.tried_on, _MOST_SCAN_BYTES)
    return server


def _found(index: Index, words: str) -> list[Json]:
    query = Query(words)
    every = (found for saved in index.results() for found in query.in_result(saved) if not found.field)
    return [
        {
            "id": index.id_of(found.saved, found.page),
            "line": found.line - 1,
            "text": found.text,
            "matched": found.matched,
        }
        for found in islice(every, _MOST_FOUND)
    ]
