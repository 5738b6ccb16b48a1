"""A form's template: its blank, and the name, type and place of each field."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from devnet.base.errors import DevnetError, cause_of, require_choice
from devnet.base.files import require_format
from devnet.base.script.spelling import clean_text
from devnet.reading.language_files import lines_in
from devnet.reading.pictures.documents import opened_pages
from devnet.reading.stages.results import Box

FORMAT = 1
OWN_COLUMNS = ("file", "page", "unsure")
ORDERS, CALENDARS = ("dmy", "ymd", "mdy"), ("gregorian", "bikram-sambat")
# The settings that each type takes, beside those of every field.
TYPES = {
    "text": (),
    "choice": ("choices",),
    "digits": ("length",),
    "date": ("order", "calendar"),
    "amount": (),
    "tick": (),
}
_OF_EVERY_FIELD = ("name", "type", "box", "page", "label")
_SMALLEST_SIDE = 6


@dataclass(frozen=True)
class Field:
    name: str
    type: str
    box: Box
    page: int = 1
    length: int | None = None
    choices: tuple[str, ...] = ()
    order: str = ORDERS[0]
    calendar: str | None = None
    label: str = ""  # As printed. It is only a note for whoever corrects the template.

    def as_json(self) -> dict[str, Any]:
        plain = Field(self.name, self.type, self.box)
        optional = {name: value for name, value in vars(self).items() if value != getattr(plain, name)}
        return {"name": self.name, "type": self.type} | optional | {"box": self.box}


@dataclass(frozen=True)
class Template:
    blanks: list[np.ndarray]  # One for each page.
    fields: list[Field]
    files: list[Path]  # All that it was loaded from.


def blank_pages(path: Path) -> list[np.ndarray]:
    with opened_pages(path, str(path)) as loaders:
        return [load().grey for load in loaders]


def template_text(blank: str, fields: list[Field]) -> str:
    """One field a line, which is easy to correct."""
    rows = ",\n".join(f"  {json.dumps(each.as_json(), ensure_ascii=False)}" for each in fields)
    return f'{{"format": {FORMAT}, "blank": {json.dumps(blank, ensure_ascii=False)}, "fields": [\n{rows}\n]}}\n'


def load_template(path: Path) -> Template:
    try:
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error
    if not isinstance(stored, dict) or not isinstance(stored.get("fields"), list) or not stored["fields"]:
        raise DevnetError(f'{path} is not a form\'s template: it needs a "blank" and a list of "fields"')
    require_format(path, stored.get("format", FORMAT), FORMAT)
    named: Any = stored.get("blank") if isinstance(stored.get("blank"), list) else [stored.get("blank")]
    if not named or not all(each and isinstance(each, str) for each in named):
        raise DevnetError(f'{path}: "blank" must be the path of the empty form, or a list of paths of its pages')
    files = [path, *(path.parent / each for each in named)]
    blanks, fields = [page for file in files[1:] for page in blank_pages(file)], list[Field]()
    for number, each in enumerate(stored["fields"], 1):
        title = f"the field '{each['name']}'" if isinstance(each, dict) and each.get("name") else f"field {number}"
        try:
            fields.append(_field(each, blanks, path.parent))
            if fields[-1].name in (*OWN_COLUMNS, *(other.name for other in fields[:-1])):
                raise DevnetError("another column of the table has that name")
        except DevnetError as error:
            raise DevnetError(f"{path}, {title}: {error}") from error
        files += [path.parent / each["choices"]] if isinstance(each.get("choices"), str) else []
    return Template(blanks, fields, files)


def _field(stored: Any, blanks: list[np.ndarray], folder: Path) -> Field:
    if not isinstance(stored, dict) or not isinstance(stored.get("name"), str) or not stored["name"].strip():
        raise DevnetError('it needs a "name"')
    require_choice("type", kind := str(stored.get("type", "")), TYPES)
    for key in stored:
        require_choice(f"setting for the type {kind}:", key, (*_OF_EVERY_FIELD, *TYPES[kind]))
    page, length = stored.get("page", 1), stored.get("length")
    if type(page) is not int or not 1 <= page <= len(blanks):
        raise DevnetError(f'its "page" is {page!r}, and the blank has {len(blanks)} page(s)')
    if length is not None and (type(length) is not int or length < 1):
        raise DevnetError(f'its "length" must be a whole number above 0, not {length!r}')
    require_choice("order", order := str(stored.get("order", ORDERS[0])), ORDERS)
    require_choice("calendar", str(stored.get("calendar", CALENDARS[0])), CALENDARS)
    choices = _choices(stored.get("choices"), folder) if kind == "choice" else ()
    box = _box(stored.get("box"), blanks[page - 1].shape)
    return Field(stored["name"], kind, box, page, length, choices, order, stored.get("calendar"))


def _box(stored: Any, shape: tuple[int, ...]) -> Box:
    is_list = isinstance(stored, list) and len(stored) == 4
    if not is_list or not all(type(each) in (int, float) and math.isfinite(each) for each in stored):
        raise DevnetError('its "box" must be four numbers: x, y, width and height')
    x, y, width, height = map(round, stored)
    if min(width, height) < _SMALLEST_SIDE or min(x, y) < 0 or x + width > shape[1] or y + height > shape[0]:
        raise DevnetError(
            f'its "box" {stored} must be x, y, width and height, at least {_SMALLEST_SIDE} pixels a side, inside the '
            f"blank's {shape[1]} by {shape[0]} pixels"
        )
    return x, y, width, height


def _choices(stored: Any, folder: Path) -> tuple[str, ...]:
    listed = lines_in(folder / stored, str.strip) if isinstance(stored, str) else stored
    if (
        not isinstance(listed, list)
        or not listed
        or not all(isinstance(each, str) and clean_text(each) for each in listed)
    ):
        raise DevnetError('its "choices" must be a list of texts, or the path of a file with one on each line')
    return tuple(listed)
