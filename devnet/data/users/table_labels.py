"""Labels from a table of pictures. Its columns are chosen by what they hold, and then by their names."""

import posixpath
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

from devnet.base.errors import DevnetError, unknown
from devnet.base.trees import Tree
from devnet.data.users.listing import Entry, Listing, leave_out_illegible, require_intact_labels, split_named
from devnet.data.users.tables import Row
from devnet.reading.pictures.decoding import SUFFIXES

LABEL_NAMES = ("label", "text", "character", "class", "char", "letter", "transcription", "groundtruth", "gt", "word")
_PATH_NAMES = ("path", "filepath", "imagepath", "file", "filename", "image", "picture", "img")
_HEADER_WITHIN_ROWS = 30
_SAMPLED_ROWS = 300


class NotAboutPicturesError(DevnetError):
    """No column of the table names pictures."""


def column_name(cell: str) -> str:
    return re.sub(r"[\s_\-.]", "", cell.lower())


class _Finder:
    """The picture that a cell means: by its path, or else by the end of its path, with or without its suffix."""

    def __init__(self, tree: Tree, table: str) -> None:
        self._tree = tree
        self._folder = posixpath.dirname(table)

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for file in self._tree.names():
            stem, suffix = posixpath.splitext(name := _comparable(posixpath.basename(file)))
            if suffix in SUFFIXES:
                found[name].append(file)
                found[stem].append(file)
        return found

    def literal(self, cell: str) -> str:
        return posixpath.normpath(posixpath.join(self._folder, cell.strip().replace("\\", "/")))

    def matches(self, cell: str) -> list[str]:
        file = self.literal(cell)
        # macOS stores names decomposed, whatever the table says.
        for spelling in (file, unicodedata.normalize("NFC", file), unicodedata.normalize("NFD", file)):
            if posixpath.splitext(spelling)[1] and self._tree.stamp(spelling):
                return [spelling]
        *folders, name = _comparable(cell.strip().replace("\\", "/")).split("/")
        found = self._by_name.get(name, [])
        found = [column for column in found if column.startswith(f"{self._folder}/")] or found
        for folder_count in range(len(folders), 0, -1):
            ending = "/" + "/".join(folders[-folder_count:])
            if closer := [column for column in found if _comparable(f"/{posixpath.dirname(column)}").endswith(ending)]:
                return closer
        # Another folder's picture of the same name is a different picture.
        return [column for column in found if not folders or posixpath.dirname(column) == self._folder]


def _comparable(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()


def _has_suffix(cell: str) -> bool:
    return posixpath.splitext(cell.strip().lower())[1] in SUFFIXES


def from_table(
    tree: Tree, file: str, title: str, rows: list[Row], clean: Callable[[str], str], chosen: str | None
) -> Listing:
    """An entry's split is empty where the table does not give it. `chosen` is the label column's name or number."""
    finder = _Finder(tree, file)
    width = max((len(cells) for _, cells in rows), default=0)
    lengths = {line: len(cells) for line, cells in rows}
    rows = [(line, cells + [""] * (width - len(cells))) for line, cells in rows]
    path = _path_column(title, rows, finder)
    first = next(n for n, (_, cells) in enumerate(rows) if _has_suffix(cells[path]) or finder.matches(cells[path]))
    headers = [cells for _, cells in rows[:first] if sum(bool(cell.strip()) for cell in cells) > 1]
    header = headers[-1] if headers else [""] * width
    rows = rows[first:]
    names = [cell.strip() or str(number + 1) for number, cell in enumerate(header)]
    columns = {number: [cells[number] for _, cells in rows] for number in range(width) if number != path}
    split = next((n for n, cells in columns.items() if _is_split_column(header[n], cells)), None)
    columns = {number: cells for number, cells in columns.items() if number != split and any(map(str.strip, cells))}
    label = _label_column(title, columns, names, chosen)
    words = f"the table {file}, with pictures in column {names[path]} and labels in column {names[label]}"
    listing = Listing(words + ("" if split is None else f", split by column {names[split]}"), used={file})
    named_count = max((number + 1 for number, cell in enumerate(header) if cell.strip()), default=0)
    usual_length = max(label + 1, named_count, min(lengths[line] for line, _ in rows))
    for line, cells in rows:
        part = "" if split is None else split_named(cells[split].strip() or "train")
        found = finder.matches(cells[path])
        text = clean(cells[label])
        if not (cells[path].strip() and text) or part is None:
            listing.faults.append(f"line {line}: needs a path, a label and, in a split column, train or test")
        elif label == usual_length - 1 and any(map(str.strip, cells[usual_length:])):
            raise DevnetError(f"{title}, line {line} has more cells than the others: put its label in quotation marks")
        elif len(found) > 1:
            raise DevnetError(f"{title}, line {line}: {cells[path]} may be {found[0]} or {found[1]}. Give whole paths")
        else:
            listing.entries.append(Entry(found[0] if found else finder.literal(cells[path]), text, part))
    leave_out_illegible(listing)
    require_intact_labels(title, [entry.label for entry in listing.entries])
    return listing


def _path_column(title: str, rows: list[Row], finder: _Finder) -> int:
    columns = list(zip(*(cells for _, cells in rows[:_SAMPLED_ROWS]), strict=True))
    counts = [sum(map(_has_suffix, column)) for column in columns]
    least = max(1, min(len(rows), _SAMPLED_ROWS) / 4)
    if max(counts, default=0) < least:  # Names without their suffixes.
        counts = [len({tuple(finder.matches(cell)) for cell in column} - {()}) for column in columns]
        least *= 2
    candidates = [number for number, count in enumerate(counts) if count >= least]
    if not candidates:
        raise NotAboutPicturesError(f"{title} has no column that names pictures, and no header of 1,024 pixel columns")

    def is_named(number: int) -> bool:
        return any(column_name(cell) in _PATH_NAMES for cell in columns[number][:_HEADER_WITHIN_ROWS])

    return max(candidates, key=lambda number: (is_named(number), counts[number]))


def _is_split_column(name: str, cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    return column_name(name) == "split" or (bool(filled) and all(map(split_named, filled)))


def _label_column(title: str, columns: dict[int, list[str]], names: list[str], chosen: str | None) -> int:
    if chosen is not None:
        for number in columns:
            if column_name(chosen) in (column_name(names[number]), str(number + 1)):
                return number
        raise unknown(f"column of {title}", chosen, [names[number] for number in columns])
    if not columns:
        raise DevnetError(f"{title} names pictures, but has no column of labels")

    def share(number: int, pattern: str) -> float:
        return sum(bool(re.search(pattern, cell)) for cell in columns[number]) / len(columns[number])

    named = [number for number in columns if column_name(names[number]) in LABEL_NAMES]
    in_script = [number for number in columns if share(number, r"[\u0900-\u097f]|^[?\s]*\?[?\s]*$") > 0.5]
    # A column of Devanagari beats one of numbers or Latin names for the same classes, whatever they are called.
    rivals = [] if _determines(columns, in_script, named) else named
    candidates = [column for column in named if column in in_script] or [*rivals, *in_script] or list(columns)
    if not in_script and _determines(columns, named, named):
        candidates = [min(named, key=lambda number: LABEL_NAMES.index(column_name(names[number])))]
    if any(columns[column] != columns[candidates[0]] for column in candidates):
        options = " or ".join(f":label={names[column]}" for column in candidates)
        raise DevnetError(f"{title}: more than one column could hold the labels. Add to the source's name {options}")
    return candidates[0]


def _determines(columns: dict[int, list[str]], these: list[int], those: list[int]) -> bool:
    """Whether each of these columns sorts the pictures into the same classes as each of those."""
    pairs = [(columns[this], columns[that]) for this in these for that in those]
    return bool(these) and all(len(set(zip(a, b, strict=True))) == len(set(a)) == len(set(b)) for a, b in pairs)
