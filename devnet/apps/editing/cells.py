"""What a person types into a form's cell, as the table has it and as it stands on the paper."""

from functools import lru_cache
from pathlib import Path

from devnet.apps.editing.index import Index
from devnet.apps.editing.pages import Pages
from devnet.apps.editing.scans import Scans
from devnet.base.errors import DevnetError, UsageError
from devnet.base.files import stamp_of
from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, clean_text, in_digits
from devnet.reading.forms.patterns import pattern_for, typed_value
from devnet.reading.forms.template import Field, load_template
from devnet.reading.results.pages import Cell
from devnet.reading.results.to_json import Json


class Cells:
    def __init__(self, index: Index, pages: Pages, scans: Scans) -> None:
        self._index = index
        self._pages = pages
        self._scans = scans

    def value(self, posted: Json) -> Json:
        cell = self._pages.page(posted["id"]).forms[posted["form"]].cells[posted["name"]]
        field = self._field(posted["id"], posted["name"])
        if field is None:
            return {"value": clean_text(posted["text"]), "written": ""}
        try:
            value = typed_value(field, posted["text"])
        except UsageError:
            # What the paper says may not fit its type. A person who accepts it as it was read has the last word.
            if posted["text"] != cell.value:
                raise
            value = cell.value
        return {"value": value, "written": self._written(posted["id"], field, cell, value), "written_for": value}

    def _field(self, sheet_id: str, name: str) -> Field | None:
        saved = self._index.entry(sheet_id).saved
        template = saved.head.template
        if template is None or not template.is_file():
            raise DevnetError(f"the template that {saved.file.name} was read with is no longer where it says")
        return _fields_in(template, stamp_of(template)).get(name)

    def _written(self, sheet_id: str, field: Field, cell: Cell, value: str) -> str:
        """Empty where there is no single line of writing to learn from."""
        if value == cell.value:
            return cell.written
        if not (value and cell.written):
            return ""
        pattern = pattern_for(field)
        if pattern is None:
            return value
        spellings = {in_digits(text, digits) for text in pattern.spellings(value) for digits in (DIGITS, LATIN_DIGITS)}
        return self._scans.likeliest_in(sheet_id, cell.outline, sorted(spellings))


@lru_cache(4)
def _fields_in(template: Path, stamp: object) -> dict[str, Field]:
    return {field.name: field for field in load_template(template).fields}
