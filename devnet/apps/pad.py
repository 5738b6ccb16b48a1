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
from devnet.base.checksums import digest
from devnet.base.console import say
from devnet.base.files import cache_dir, require_writable, write_bytes
from devnet.base.outputs import write_output
from devnet.base.script.spelling import clean_text
from devnet.reading.lite import TaskModel
from devnet.reading.pictures.decoding import decode, naming_faults
from devnet.reading.pictures.drawing import png_bytes

_MOST_PIXELS = 1_000_000
_LONGEST_TEXT = 300
_MOST_BYTES = 500 * 10**6
_TWO_BLOCKS = 8192  # Each of a pair's two files takes up a block of the disk at least.


def pad_server(chosen: TaskModel, host: str, port: int, collect: Path | None = None) -> Server:
    files = site_files(chosen, isPad=True, collects=collect is not None)
    corrections = Corrections(collect) if collect else None
    server = Server(files | {"": files["index.html"]}, host, port)
    if corrections:
        server.on_post("corrections", corrections.add)
    return server


class Corrections:
    """A folder of pictures, each with its `.gt.txt`. Nothing that is posted reaches a file's name."""

    def __init__(self, folder: Path) -> None:
        require_writable(folder)
        self._folder = folder
        self._lock = threading.Lock()
        self._written = 0

    def add(self, posted: Any) -> None:
        """A picture that is there already gets the new text. So does the line that `key` names, with its picture."""
        if not isinstance(posted, dict) or not all(isinstance(posted.get(key), str) for key in ("png", "text")):
            raise ValueError("expected an object with a picture and its text")
        text = clean_text(posted["text"])
        if not 0 < len(text) <= _LONGEST_TEXT:
            raise ValueError(f"the text must have 1 to {_LONGEST_TEXT} characters")
        png = _checked_png(posted["png"])
        # The lock on a file keeps two pads that collect into one folder from taking the same number.
        with self._lock, FileLock(self._folder / ".lock"):
            if self._written > _MOST_BYTES:
                raise ValueError("this pad has saved all that it may: start it again")
            name = self._name_for(png, posted.get("key"))
            write_output(self._folder / f"{name}.png", png)
            write_output(self._folder / f"{name}.gt.txt", f"{text}\n".encode())
            self._written += len(png) + _TWO_BLOCKS
        say(f"Saved {self._folder / name}.png")

    def _name_for(self, png: bytes, key: object) -> str:
        memory = cache_dir() / "collected" / digest([self._folder.resolve(), key])
        earlier = [png]
        if key and memory.is_file():
            earlier.append(memory.read_bytes())
        if key:
            write_bytes(memory, png)
        for picture in self._folder.glob("*.png"):
            if picture.stat().st_size in map(len, earlier) and picture.read_bytes() in earlier:
                return picture.stem
        taken = {path.name.partition(".")[0] for path in self._folder.iterdir()}
        return next(name for name in map("{:05}".format, count(1)) if name not in taken)


def _checked_png(posted: str) -> bytes:
    try:
        content = base64.b64decode(posted, validate=True)
    except binascii.Error as error:
        raise ValueError("the picture is not base64") from error
    with naming_faults("the picture"), Image.open(io.BytesIO(content), formats=["PNG"]) as image:
        if image.width * image.height > _MOST_PIXELS:
            raise ValueError(f"it has more than {_MOST_PIXELS:,} pixels")
        return png_bytes(decode(image))
