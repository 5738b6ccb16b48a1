"""Open, save and try a form's template. A change to a template that has changed since it was opened is refused."""

import base64
import io
import threading
from pathlib import Path

from devnet.base.checksums import sha256_of
from devnet.base.errors import DevnetError
from devnet.base.files import require_writable, write_bytes
from devnet.reading.forms.reader import FormReader
from devnet.reading.forms.template import blank_files, blank_pages, fields_from, stored_template, template_text
from devnet.reading.pictures.drawing import png_bytes
from devnet.reading.results.to_json import Json


class TemplateFile:
    def __init__(self, path: Path, model: str, language: str | None) -> None:
        stored = stored_template(path)
        require_writable(path.parent)
        self._path = path
        self._model = model
        self._language = language
        self._blanks = [page for file in blank_files(path, stored) for page in blank_pages(file)]
        self._lock = threading.Lock()
        self._known_lists: set[str] = set()  # Undo may bring one back.
        fields_from(path, stored["fields"], self._blanks)

    def as_json(self) -> Json:
        pages = [{"width": blank.shape[1], "height": len(blank)} for blank in self._blanks]
        with self._lock:
            return {"version": sha256_of(self._path), "fields": stored_template(self._path)["fields"], "pages": pages}

    def blank(self, page: int) -> bytes:
        return png_bytes(self._blanks[page - 1])

    def save(self, posted: Json) -> Json:
        with self._lock:
            if posted["version"] != sha256_of(self._path):
                raise DevnetError(f"{self._path.name} was changed elsewhere: reload this page to go on from there")
            stored = stored_template(self._path)
            if not _lists_named_in(posted["fields"]) <= _lists_named_in(stored["fields"]) | self._known_lists:
                raise DevnetError("the editor takes a list of choices only as pasted text")
            self._known_lists |= _lists_named_in(stored["fields"])
            fields_from(self._path, posted["fields"], self._blanks)
            write_bytes(self._path, template_text(stored | {"fields": posted["fields"]}))
            return {"version": sha256_of(self._path)}

    def tried_on(self, posted: Json) -> Json:
        scan = io.BytesIO(base64.b64decode(posted["content"], validate=True))
        scan.name = str(posted["name"])
        rows = FormReader(self._path, self._model, self._language).read(scan)
        return {"rows": [{"error": row.error, "values": row.values, "unsure": row.unsure} for row in rows]}


def _lists_named_in(fields: list[Json]) -> set[str]:
    """No request may name a file that the template did not."""
    return {field["choices"] for field in fields if isinstance(field.get("choices"), str)}
