"""The files that a command line means, in order, and the names of what is written for them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, takewhile
from pathlib import Path
from typing import NamedTuple

from devnet.base.errors import DevnetError
from devnet.base.trees import files_under, natural_order
from devnet.reading.pictures.decoding import OTHER_SUFFIXES, SUFFIXES, looks_like_picture

STANDARD_INPUT = Path("-")
_LONGEST_NAME = 230  # Bytes.


class Listed(NamedTuple):
    path: Path
    shown: str  # Its name in files that are passed on, which tells nothing of the folders above the one that was named.
    fault: str | None = None  # Why a folder gives no file.


def files_in(arguments: Iterable[str], also: Callable[[Path], bool] = lambda file: False) -> Iterator[Listed]:
    """A folder gives its pictures and documents, and any other file that is `also` wanted."""
    for path in map(Path, arguments):
        hidden = path.parent if path.is_absolute() else Path()
        try:
            files = _wanted_in(path, also) if path.is_dir() else [path]
        except (DevnetError, OSError) as error:
            yield Listed(path, path.name, str(error))
        else:
            yield from (Listed(file, str(file.relative_to(hidden))) for file in files)


def _wanted_in(folder: Path, also: Callable[[Path], bool]) -> list[Path]:
    files = [file for file in sorted(files_under(folder), key=natural_order) if also(file) or _is_a_picture(file)]
    if not files:
        raise DevnetError(f"{folder}: no pictures in this folder")
    return files


def _is_a_picture(file: Path) -> bool:
    """So are the pictures and documents that cannot be read, so that each gets its message."""
    if file.suffix.lower() in SUFFIXES | OTHER_SUFFIXES:
        return True
    if not file.is_file() or file.suffix.startswith(".kept"):
        return False
    with file.open("rb") as stream:
        head = stream.read(12)
    return looks_like_picture(head) or head.startswith(b"%PDF")


def distinct_names(named: Sequence[tuple[str, Path]], taken: Iterable[str] = ()) -> list[str]:
    """Files of one name are told apart by their endings or their folders, and at last by a number."""
    namesakes = defaultdict(list)
    for name, path in named:
        namesakes[name.casefold()].append(path.absolute())
    used = {name.casefold() for name in taken}
    names = []
    for name, path in named:
        stem = _told_apart(name, path.absolute(), namesakes[name.casefold()])
        candidates = chain([stem], (f"{stem} ({number})" for number in count(2)))
        names.append(next(candidate for candidate in candidates if candidate.casefold() not in used))
        used.add(names[-1].casefold())
    return names


def _told_apart(name: str, path: Path, namesakes: list[Path]) -> str:
    levels = zip(*(other.parent.parts for other in namesakes), strict=False)
    shared_folders = list(takewhile(lambda folders: len(set(folders)) == 1, levels))
    parts = [*path.parent.parts[len(shared_folders) :], name]
    if any(other.parent == path.parent and other.suffix != path.suffix for other in namesakes):
        parts.append(path.suffix[1:])
    joined = "-".join(parts).lstrip(".")
    return joined.encode(errors="surrogateescape")[-_LONGEST_NAME:].decode(errors="ignore")
