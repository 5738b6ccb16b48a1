"""Messages and progress, all on stderr, and silence from the native libraries."""

import json
import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

_LOG_SECONDS = 15
_REDIRECTING = threading.RLock()  # Two threads at once would leave stderr hidden for good.


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def printable_json(line: str) -> str:
    """A console that is not UTF-8 gets JSON's own escapes."""
    return line if "utf" in (sys.stdout.encoding or "").lower() else json.dumps(json.loads(line))


def progress(items: Iterable[Any] | None, description: str, total: int | None = None, **style: Any) -> Any:
    """A progress bar on a terminal. A log file gets a line now and then."""
    from tqdm import tqdm

    if sys.stderr and sys.stderr.isatty():
        return tqdm(items, desc=description, total=total, leave=False, dynamic_ncols=True, **style)
    tqdm.monitor_interval = 0  # Its thread would not be safe in a process that forks.
    pace: dict[str, Any] = {"delay": _LOG_SECONDS, "mininterval": _LOG_SECONDS, "miniters": 1}
    return tqdm(items, desc=description, total=total, leave=False, file=_Log(), ncols=0, position=0, **pace, **style)


class _Log:
    def write(self, text: str) -> None:
        if line := text.strip():
            say(line)


@contextmanager
def native_logs_hidden() -> Iterator[None]:
    """Hide what C++ libraries print, which no Python setting reaches. `DEVNET_DEBUG=1` shows it."""
    if os.environ.get("DEVNET_DEBUG") or sys.stderr is None:
        yield
        return
    with _REDIRECTING, open(os.devnull, "wb") as sink:  # noqa: PTH123
        sys.stderr.flush()
        original = os.dup(2)
        try:
            os.dup2(sink.fileno(), 2)
            yield
        finally:
            sys.stderr.flush()
            os.dup2(original, 2)
            os.close(original)
