"""Work through the pictures and folders on a command line, in order, whatever is wrong with some of them."""

import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import IO

import typer

from devnet.base.console import say
from devnet.base.errors import PictureError
from devnet.cli.common import print_json

_AHEAD = 16
Answer = Callable[[Path, bool], str | None]
_Task = Callable[[], str | None]


def for_each_picture(paths: list[str], as_json: bool, answer: Answer, threads: int = 1) -> None:
    """Call `answer(file, is_one_of_several)` and print the line that it gives, if any.

    A bad file is reported, the rest are read, and the exit code is 1.
    """
    tasks = _tasks(paths, answer)
    has_failed = False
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


def _tasks(paths: list[str], answer: Answer) -> Iterator[tuple[Path, _Task]]:
    from devnet.reading.batch.files import files_in

    is_one_of_several = len(paths) > 1 or Path(paths[0]).is_dir()
    for file in files_in(paths):
        yield file.path, partial(_fail, file.fault) if file.fault else partial(answer, file.path, is_one_of_several)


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
