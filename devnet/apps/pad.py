"""Serve the app, and keep the corrections that people make in it."""

import base64
import binascii
import io
import threading
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock
from PIL import Image

from devnet.apps.server import Server
from devnet.apps.website import site_files
from devnet.base.console import say
from devnet.base.files import require_writable, write_bytes
from devnet.base.script.spelling import clean_text
from devnet.reading.lite import TaskModel
from devnet.reading.pictures.decoding import decode, naming_faults
from devnet.reading.pictures.drawing import png_bytes

_MOST_PIXELS, _LONGEST_TEXT, _MOST_BYTES = 1_000_000, 300, 500 * 10**6


def pad_server(chosen: TaskModel, host: str, port: int, collect: Path | None = None) -> Server:
    files = site_files(chosen, isPad=True, collects=collect is not None)
    files[""] = files["index.html"]
    return Server(files, host, port, {"corrections": Corrections(collect).add} if collect else {})


class Corrections:
    """A folder of pictures, each with its `.gt.txt`. Nothing that is posted reaches a file's name."""

    def __init__(self, folder: Path) -> None:
        require_writable(folder)
        self._folder, self._lock, self._written = folder, threading.Lock(), 0

    def add(self, posted: Any) -> None:
        if not isinstance(posted, dict) or not all(isinstance(posted.get(key), str) for key in ("png", "text")):
            raise ValueError("expected an object with a picture and its text")
        if not 0 < len(text := clean_text(posted["text"])) <= _LONGEST_TEXT:
            raise ValueError(f"the text must have 1 to {_LONGEST_TEXT} characters")
        try:
            content = base64.b64decode(posted["png"], validate=True)
        except binascii.Error as error:
            raise ValueError("the picture is not base64") from error
        with naming_faults("the picture"), Image.open(io.BytesIO(content), formats=["PNG"]) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise ValueError(f"it has more than {_MOST_PIXELS:,} pixels")
            png = png_bytes(decode(image))
        # The lock on a file keeps two pads that collect into one folder from taking the same number.
        with self._lock, FileLock(self._folder / ".lock"):
            if self._written > _MOST_BYTES:
                raise ValueError("this pad has saved all that it may: start it again")
            taken = {path.name.partition(".")[0] for path in self._folder.iterdir()}
            name = next(name for number in count(1) if (name := f"{number:05}") not in taken)
            write_bytes(self._folder / f"{name}.png", png)
            write_bytes(self._folder / f"{name}.gt.txt", f"{text}\n".encode())
            self._written += len(png) + 8192  # Each of the two files takes up a block at least.
        say(f"Saved {self._folder / name}.png")
