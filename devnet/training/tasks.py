"""The tasks, by the names that runs store."""

from devnet.base.errors import DevnetError
from devnet.reading.model_files import CHARACTERS, LINES
from devnet.training.characters import task as characters
from devnet.training.lines import task as lines
from devnet.training.task import Task

_TASKS: dict[str, Task] = {CHARACTERS: characters, LINES: lines}


def task_named(name: str) -> Task:
    if name not in _TASKS:
        raise DevnetError(f"this devnet lacks the task '{name}': upgrade devnet")
    return _TASKS[name]
