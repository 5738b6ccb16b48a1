"""Messages and progress, all on stderr, and silence from the native libraries."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

_REDIRECTING = threading.RLock()  # Two threads at once would leave stderr hidden for good.


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def progress(items: Iterable[Any] | None, description: str, total: int | None = None, **style: Any) -> Any:
    """A progress bar on a terminal, and nothing in a log file."""
    from tqdm import tqdm

    return tqdm(items, desc=description, total=total, leave=False, disable=None, dynamic_ncols=True, **style)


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
