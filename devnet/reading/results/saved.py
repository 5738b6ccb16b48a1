"""What was read from one source, and the JSON file that holds it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from devnet.base.errors import DevnetError
from devnet.base.files import path_from, require_format
from devnet.base.text import json_values, read_text
from devnet.reading.results.from_json import pages_from, text_from
from devnet.reading.results.pages import Page
from devnet.reading.results.to_json import FORMAT, EncodedPage, document_as_text, encoded, encoded_page

_DERIVED = {"format", "text", "warnings", "characters", "pages", "romanized"}


@dataclass(frozen=True)
class Result:
    path: str | None  # The source, as it was named.
    pages: tuple[Page, ...] = ()
    error: str | None = None  # Why none of the source could be read.
    source: Path | None = None  # Where the source is. It is stored as a path from the result.
    sha256: str | None = None  # Of the source.
    read_with: str | None = None  # A checksum of the models and options.
    template: Path | None = None  # Of the form that was read. It is stored as `source` is.
    extras: dict[str, Any] = field(default_factory=dict)

    def as_text(self, folder: Path | None, pages: Sequence[EncodedPage] | None = None) -> str:
        """One line of JSON, for a file in `folder`. Standard output is in none. `pages` spare the work of encoding."""
        if self.error:
            return encoded({"path": self.path, "error": self.error})
        links = {"source": self.source, "template": self.template}
        head = {"path": self.path} | {name: path_from(folder, path) for name, path in links.items() if folder and path}
        checksums = {"sha256": self.sha256, "read_with": self.read_with}
        head |= {name: checksum for name, checksum in checksums.items() if checksum}
        return document_as_text(head | self.extras, pages or list(map(encoded_page, self.pages)))

    def as_bytes(self, folder: Path, pages: Sequence[EncodedPage] | None = None) -> bytes:
        return f"{self.as_text(folder, pages)}\n".encode(errors="backslashreplace")

    @property
    def has_a_persons_work(self) -> bool:
        return any(page.has_a_persons_work or page.removed or page.place for page in self.pages)


@contextmanager
def naming_damage(name: object) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise DevnetError(f"{name} is not a result of `devnet read`: it lacks the field {error}") from error
    except (AttributeError, IndexError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise DevnetError(f"{name} is damaged, or is not a result of `devnet read`: {error}") from error


def results_in(file: Path) -> list[Result]:
    with naming_damage(file):
        return [result_from(file, stored) for stored in objects_in(file)]


def objects_in(file: Path) -> list[dict[str, Any]]:
    """One for each source."""
    with naming_damage(file):
        objects = json_values(read_text(file))
        if not objects:
            raise ValueError("it is empty")
    return objects


def result_from(file: Path, stored: dict[str, Any]) -> Result:
    head = head_from(file, stored)
    return head if head.error else replace(head, pages=pages_from(stored))


def head_from(file: Path, stored: dict[str, Any]) -> Result:
    """All but the pages."""
    require_format(file, stored.get("format", 1), FORMAT)
    named = None if stored.get("path") is None else text_from(stored["path"])
    if "error" in stored and "pages" not in stored:
        return Result(named, error=text_from(stored["error"]))
    own = {*_DERIVED, *(entry.name for entry in fields(Result))}
    return Result(
        path=named,
        source=source_of(file, stored),
        sha256=stored.get("sha256"),
        read_with=stored.get("read_with"),
        template=_beside(file, stored["template"]) if stored.get("template") else None,
        extras={name: value for name, value in stored.items() if name not in own},
    )


def _beside(file: Path, way: str) -> Path:
    return Path(os.path.normpath(file.parent.resolve() / way))


def source_of(file: Path, stored: dict[str, Any]) -> Path | None:
    """A result without a `source` names it from the folder that it was made in, which may not be today's."""
    places = [_beside(file, stored["source"])] if stored.get("source") else []
    if named := stored.get("path"):
        from_above = [] if places else [Path(named), _beside(file, f"../{named}")]
        places += [*from_above, _beside(file, named), _beside(file, Path(named).name)]
    return next((place for place in places if place.is_file()), places[0] if places else None)
