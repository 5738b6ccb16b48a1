"""What a saved result says of itself. A large folder is listed by this, without building each result's tree."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from devnet.base.files import stamp_of
from devnet.base.trees import files_under, natural_order
from devnet.reading.results.saved import Result, head_from, naming_damage, objects_in, result_from
from devnet.reading.results.to_json import Json

_START_OF_A_RESULT = re.compile(rb'\W*"path"\s*:\s*".*?"\s*,\s*"(source|sha256|format|error|text)"', re.DOTALL)
_FIELDS_OF_A_RESULT = (b'"warnings"', b'"text"')
_LARGEST_STRANGER = 10**6  # Bytes that are looked at in a JSON file that does not start as a result does.


class PageSummary(NamedTuple):
    number: int
    place: tuple[str, float] | None = None
    removed: bool = False
    is_broken: bool = False
    lines: int = 0  # With text.
    checked: int = 0
    doubtful_cells: int = 0


@dataclass(frozen=True)
class Saved:
    file: Path
    position: int  # Among the file's results.
    head: Result  # Without its pages.
    pages: tuple[PageSummary, ...]

    @property
    def name(self) -> str:
        """By which a moved page's `place` names it."""
        return f"{self.file.name}#{self.position}" if self.position else self.file.name

    def stored(self) -> Json:
        """As the file has it now."""
        with naming_damage(self.file):
            return _objects_at(self.file, stamp_of(self.file))[self.position]

    def load(self) -> Result:
        with naming_damage(self.file):
            return result_from(self.file, self.stored())


@lru_cache(1)
def _objects_at(file: Path, stamp: object) -> list[Json]:
    """A file of many results is parsed once for them all."""
    return objects_in(file)


def is_a_result(file: Path) -> bool:
    """A damaged one counts too, so that it is reported and not passed over."""
    if file.suffix.lower() not in (".json", ".jsonl") or not file.is_file():
        return False
    with file.open("rb") as stream:
        start = stream.read(4096).replace(b"\0", b"")
        if _START_OF_A_RESULT.match(start):
            return True
        stream.seek(max(0, file.stat().st_size - _LARGEST_STRANGER))
        content = start + stream.read().replace(b"\0", b"")
    return all(name in content for name in _FIELDS_OF_A_RESULT)


def saved_in(file: Path) -> list[Saved]:
    with naming_damage(file):
        objects = _objects_at(file, stamp_of(file))
        return [
            Saved(file, position, head_from(file, stored), _pages(stored)) for position, stored in enumerate(objects)
        ]


def _pages(stored: Json) -> tuple[PageSummary, ...]:
    if "pages" in stored:
        return tuple(map(summary_of, stored["pages"]))
    return () if "error" in stored else (PageSummary(1, lines=len(stored["text"].splitlines())),)


def summary_of(page: Json) -> PageSummary:
    lines = [line for line in page["lines"] if line["text"]]
    forms = page.get("forms", ())
    cells = [cell for form in forms for cell in (*form["cells"].values(), form.get("stray_ink")) if cell]
    place = page.get("place")
    return PageSummary(
        number=int(page["number"]),
        place=(str(place[0]), float(place[1])) if place else None,
        removed=bool(page.get("removed")),
        is_broken=bool(page["error"]),
        lines=len(lines),
        checked=sum(bool(line.get("checked")) for line in lines),
        doubtful_cells=sum(bool(cell["unsure"]) and not cell.get("checked") for cell in cells),
    )


def sort_keys(results: Sequence[Saved | None]) -> Callable[[int, PageSummary], tuple[int, float]]:
    """A function from a result's index, and one of its pages, to where that page stands among them all."""
    indexes = {saved.name: index for index, saved in reversed(list(enumerate(results))) if saved}

    def key(index: int, page: PageSummary) -> tuple[int, float]:
        if page.place and page.place[0] in indexes:
            return indexes[page.place[0]], page.place[1]
        return index, page.number

    return key


def result_files(path: Path) -> list[Path]:
    """Those of a work folder, or the one that is named."""
    return list(filter(is_a_result, sorted(files_under(path), key=natural_order))) if path.is_dir() else [path]
