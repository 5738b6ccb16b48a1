"""A form's template: its blank, and the name, type and place of each field."""

import json
import math
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from devnet.base.checksums import digest
from devnet.base.errors import DevnetError, cause_of, require_choice
from devnet.base.files import require_format
from devnet.base.script.spelling import clean_text
from devnet.base.text import entries_in, read_text
from devnet.reading.pictures.documents import opened_pages
from devnet.reading.results.to_json import Json, encoded
from devnet.reading.stages.results import Box, box_around_boxes

FORMAT = 1
OTHER_INK = "other-ink"  # Stands among a row's doubtful fields for writing that is in none of them.
OWN_COLUMNS = ("file", "page", "unsure")
ORDERS = ("dmy", "ymd", "mdy")
CALENDARS = ("gregorian", "bikram-sambat")
MOST_CHOICES = 100_000
# The settings that each type takes, beside those of every field.
TYPES = {
    "text": ("box",),
    "choice": ("box", "choices"),
    "digits": ("box", "length"),
    "date": ("box", "order", "calendar"),
    "amount": ("box",),
    "tick": ("box",),
    "option": ("options", "many"),
}
_OF_EVERY_FIELD = ("name", "type", "page", "label")
_SMALLEST_SIDE = 6


@dataclass(frozen=True)
class Field:
    name: str
    type: str
    box: Box  # For options, it is around them all.
    page: int = 1
    length: int | None = None
    choices: tuple[str, ...] = ()
    order: str = ORDERS[0]
    calendar: str | None = None
    label: str = ""  # As printed. It is only a note for whoever corrects the template.
    options: dict[str, Box] = field(default_factory=dict)
    many: bool = False

    @property
    def is_marked(self) -> bool:
        """Whether it is answered by marks, and not by writing."""
        return self.type in ("tick", "option")

    @property
    def boxes(self) -> list[Box]:
        return list(self.options.values()) or [self.box]

    def as_json(self) -> Json:
        plain = Field(self.name, self.type, self.box)
        optional = {name: value for name, value in vars(self).items() if value != getattr(plain, name)}
        return {"name": self.name, "type": self.type} | optional | ({} if self.options else {"box": self.box})


@dataclass(frozen=True)
class Template:
    blanks: list[np.ndarray]  # One for each page.
    fields: list[Field]
    files: list[Path]  # All that it was loaded from.

    @property
    def checksum(self) -> str:
        return digest([self.fields, *(zlib.crc32(blank.tobytes()) for blank in self.blanks)])


def blank_pages(path: Path) -> list[np.ndarray]:
    """At the size that boxes refer to."""
    with opened_pages(path, str(path)) as loaders:
        pictures = (load() for load in loaders)
        return [np.asarray(Image.fromarray(page.grey).resize(page.size, Image.Resampling.LANCZOS)) for page in pictures]


def template_text(stored: Json) -> bytes:
    """One field a line, which is easy to correct."""
    head = encoded({"format": FORMAT} | {name: value for name, value in stored.items() if name != "fields"})
    rows = ",\n".join(f"  {encoded(own)}" for own in stored["fields"])
    return f'{head.removesuffix("}")}, "fields": [\n{rows}\n]}}\n'.encode(errors="backslashreplace")


def stored_template(path: Path) -> Json:
    try:
        stored = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error
    if not isinstance(stored, dict) or not isinstance(stored.get("fields"), list):
        raise DevnetError(f'{path} is not a form\'s template: it needs a "blank" and a list of "fields"')
    require_format(path, stored.get("format", FORMAT), FORMAT)
    return stored


def blank_files(path: Path, stored: Json) -> list[Path]:
    named: Any = stored.get("blank") if isinstance(stored.get("blank"), list) else [stored.get("blank")]
    if not named or not all(name and isinstance(name, str) for name in named):
        raise DevnetError(f'{path}: "blank" must be the path of the empty form, or a list of paths of its pages')
    return [path.parent / name for name in named]


def load_template(path: Path) -> Template:
    stored = stored_template(path)
    if not stored["fields"]:
        raise DevnetError(f'{path} has no "fields": draw them with `devnet edit {path}`')
    files = blank_files(path, stored)
    blanks = [page for file in files for page in blank_pages(file)]
    fields = fields_from(path, stored["fields"], blanks)
    lists = [path.parent / own["choices"] for own in stored["fields"] if isinstance(own.get("choices"), str)]
    return Template(blanks, fields, [path, *files, *lists])


def fields_from(path: Path, stored: list[Any], blanks: list[np.ndarray]) -> list[Field]:
    fields = []
    taken = {*OWN_COLUMNS, OTHER_INK}
    for number, own in enumerate(stored, 1):
        title = f"the field '{own['name']}'" if isinstance(own, dict) and own.get("name") else f"field {number}"
        try:
            fields.append(_field(own, blanks, path.parent))
            if own["name"] in taken:
                raise DevnetError("another column of the table has that name")
        except DevnetError as error:
            raise DevnetError(f"{path}, {title}: {error}") from error
        taken.add(own["name"])
    return fields


def _field(stored: Any, blanks: list[np.ndarray], folder: Path) -> Field:
    if not isinstance(stored, dict) or not isinstance(stored.get("name"), str) or not stored["name"].strip():
        raise DevnetError('it needs a "name"')
    kind = str(stored.get("type", ""))
    require_choice("type", kind, TYPES)
    for key in stored:
        require_choice(f"setting for the type {kind}:", key, (*_OF_EVERY_FIELD, *TYPES[kind]))
    page = stored.get("page", 1)
    if type(page) is not int or not 1 <= page <= len(blanks):
        raise DevnetError(f'its "page" is {page!r}, and the blank has {len(blanks)} page(s)')
    length = stored.get("length")
    if length is not None and (type(length) is not int or length < 1):
        raise DevnetError(f'its "length" must be a whole number above 0, not {length!r}')
    if type(stored.get("many", False)) is not bool:
        raise DevnetError(f'its "many" must be true or false, not {stored["many"]!r}')
    order = str(stored.get("order", ORDERS[0]))
    require_choice("order", order, ORDERS)
    require_choice("calendar", str(stored.get("calendar", CALENDARS[0])), CALENDARS)
    shape = blanks[page - 1].shape
    options = _options(stored.get("options"), shape) if kind == "option" else {}
    return Field(
        name=stored["name"],
        type=kind,
        box=box_around_boxes(options.values()) if options else _box(stored.get("box"), shape),
        page=page,
        length=length,
        choices=_choices(stored.get("choices"), folder) if kind == "choice" else (),
        order=order,
        calendar=stored.get("calendar"),
        options=options,
        many=stored.get("many", False),
    )


def _options(stored: Any, shape: tuple[int, ...]) -> dict[str, Box]:
    if not isinstance(stored, dict) or not stored or not all(map(str.strip, stored)):
        raise DevnetError('its "options" must give the name and the box of each')
    return {name: _box(box, shape) for name, box in stored.items()}


def _box(stored: Any, shape: tuple[int, ...]) -> Box:
    is_list = isinstance(stored, list) and len(stored) == 4
    if not is_list or not all(type(number) in (int, float) and math.isfinite(number) for number in stored):
        raise DevnetError('its "box" must be four numbers: x, y, width and height')
    x, y, width, height = map(round, stored)
    if min(width, height) < _SMALLEST_SIDE or min(x, y) < 0 or x + width > shape[1] or y + height > shape[0]:
        raise DevnetError(
            f'its "box" {stored} must be x, y, width and height, at least {_SMALLEST_SIDE} pixels a side, inside the '
            f"blank's {shape[1]} by {shape[0]} pixels"
        )
    return x, y, width, height


def _choices(stored: Any, folder: Path) -> tuple[str, ...]:
    listed = entries_in(folder / stored, MOST_CHOICES) if isinstance(stored, str) else stored
    if isinstance(listed, list) and len(listed) > MOST_CHOICES:
        raise DevnetError(f'it has {len(listed):,} "choices", and the limit is {MOST_CHOICES:,}')
    if (
        not isinstance(listed, list)
        or not listed
        or not all(isinstance(text, str) and clean_text(text) for text in listed)
    ):
        raise DevnetError('its "choices" must be a list of texts, or the path of a file with one on each line')
    return tuple(listed)
