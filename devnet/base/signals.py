"""Ctrl-C around native code."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ENDING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def signals_put_off() -> Iterator[None]:
    """Until the block ends. What a signal raises inside a callback of `ctypes` would be lost."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    heard: list[int] = []
    handlers = {number: signal.getsignal(number) for number in _ENDING if callable(signal.getsignal(number))}
    for number in handlers:
        signal.signal(number, lambda sent, frame: heard.append(sent))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if heard:
            signal.raise_signal(heard[0])
