"""Work through the pictures and folders on a command line, in order, whatever is wrong with some of them."""

import re
import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import IO

import typer

from devnet.base.console import say
from devnet.base.errors import DevnetError, PictureError
from devnet.cli.common import print_json

_AHEAD = 16
Answer = Callable[[Path, bool], str | None]
_Task = Callable[[], str | None]


def for_each_picture(paths: list[str], as_json: bool, answer: Answer, threads: int = 1) -> None:
    """Call `answer(file, is_one_of_several)` and print the line that it gives, if any.

    A bad file is reported, the rest are read, and the exit code is 1.
    """
    tasks, has_failed = _tasks(paths, answer), False
    for path, task in tasks if threads == 1 else _started_ahead(tasks, threads):
        try:
            if (line := task()) is not None:
                print(line)
        except PictureError as error:
            has_failed = True
            if as_json:
                print_json({"path": str(path), "error": str(error)})
            else:
                say(f"error: {error}")
    if has_failed:
        raise typer.Exit(1)


def files_in(paths: list[str]) -> Iterator[tuple[Path, str | None]]:
    """Each file to read; or a folder that gives none, with the reason."""
    # Given as text, because typer checks each Path slowly, and would end the batch at one that it may not read.
    for path in map(Path, paths):
        try:
            files = list(_pictures_in(path)) if path.is_dir() else [path]
            if not files:
                raise DevnetError(f"{path}: no pictures in this folder")
        except (DevnetError, OSError) as error:
            yield path, str(error)
        else:
            yield from ((file, None) for file in files)


def _tasks(paths: list[str], answer: Answer) -> Iterator[tuple[Path, _Task]]:
    is_one_of_several = len(paths) > 1 or Path(paths[0]).is_dir()
    for path, fault in files_in(paths):
        yield path, partial(_fail, fault) if fault else partial(answer, path, is_one_of_several)


def _fail(fault: str) -> None:
    raise PictureError(fault)


def _started_ahead(tasks: Iterator[tuple[Path, _Task]], threads: int) -> Iterator[tuple[Path, _Task]]:
    pool = ThreadPoolExecutor(threads)
    started: deque[tuple[Path, _Task]] = deque()
    try:
        for path, task in tasks:
            started.append((path, pool.submit(task).result))
            if len(started) > _AHEAD:
                yield started.popleft()
        yield from started
    finally:
        pool.shutdown(cancel_futures=True)


def picture_at(path: Path) -> Path | IO[bytes]:
    return sys.stdin.buffer if str(path) == "-" else path


def _natural_order(path: Path) -> list[list[tuple[str, int]]]:
    """`leaf 2` comes before `leaf 10`, in either set of digits."""
    names = [*path.parts[:-1], path.stem, path.suffix]
    return [
        [(text.casefold(), int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d*)", name)] for name in names
    ]


def _pictures_in(folder: Path) -> Iterator[Path]:
    """With the pictures and documents that cannot be read, so that each gets its message."""
    from devnet.base.trees import files_under
    from devnet.reading.pictures.decoding import OTHER_SUFFIXES, SUFFIXES, looks_like_picture

    for file in sorted(files_under(folder), key=_natural_order):
        if file.suffix.lower() in SUFFIXES | OTHER_SUFFIXES:
            yield file
        elif file.is_file():
            with file.open("rb") as stream:
                if looks_like_picture(head := stream.read(12)) or head.startswith(b"%PDF"):
                    yield file
