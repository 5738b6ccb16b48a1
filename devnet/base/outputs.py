"""Guards for the files that a command writes, so that it never destroys one of the user's."""

import hashlib
import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO

from devnet.base.console import say
from devnet.base.errors import UsageError
from devnet.base.files import cache_dir, is_stream, replacing, require_writable

# What a file is for, where its ending or its first bytes leave no doubt. Text may go by any other name.
_KINDS = {
    "a picture": ".png .jpg .jpeg .jfif .webp .bmp .gif .tif .tiff .heic .heif .avif .pgm .pbm .ppm .pnm .jp2 .dng",
    "a document": ".pdf .docx .doc .odt .pptx .djvu",
    "a workbook": ".xlsx .xlsm .xls .ods",
    "an archive": ".zip .tar .gz .tgz .xz .7z",
    "a recording": ".wav .mp3 .ogg .flac .mp4",
    "a model": ".tflite .keras .npz",
}
_SIGNATURES = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"II*\0": ".tif", b"MM\0*": ".tif", b"%PDF-": ".pdf"}


def require_output(target: Path, endings: Collection[str] = (), inputs: Iterable[Path] = ()) -> None:
    """Refuse a file that the user named by mistake, before any long work. `endings` suit what will be written."""
    if target.is_dir():
        raise UsageError(f"{target} is a folder, where a file to write is wanted")
    if is_stream(target):
        return
    real, head = Path(os.path.realpath(target)), b""
    if real.exists():
        if any(path.exists() and path.samefile(real) for path in inputs):
            raise UsageError(f"{target} is one of the files to read, so it cannot be written")
        with suppress(OSError), real.open("rb") as stream:
            head = stream.read(8)
    claimed = [
        target.suffix.lower(),
        real.suffix.lower(),
        *(end for start, end in _SIGNATURES.items() if head.startswith(start)),
    ]
    for kind, known in _KINDS.items():
        if wrong := [ending for ending in claimed if ending in known.split() and ending not in endings]:
            wanted = f"in {next(iter(endings))}" if endings else "otherwise"
            raise UsageError(
                f"{target} is {kind} ({wrong[0]}), which is not what would be written: name a file that ends {wanted}"
            )
    require_writable(real.parent)


def _receipt(path: Path) -> Path:
    """An empty file in the cache, which says that devnet wrote these very bytes."""
    with path.open("rb") as stream:
        return cache_dir() / "written" / hashlib.file_digest(stream, "sha256").hexdigest()[:32]


@contextmanager
def output(target: Path, may_replace: bool = True) -> Iterator[IO[bytes]]:
    """Unless it may be replaced, a file in the way is moved aside, if it is not just as devnet wrote it."""
    with replacing(target) as draft:
        with draft.open("wb") as stream:
            yield stream
        receipt = _receipt(draft)
        if not may_replace and target.is_file() and (found := _receipt(target)) != receipt and not found.exists():
            _keep_a_copy(target)
    with suppress(OSError):  # Without the receipt, the file is only kept once too often.
        receipt.parent.mkdir(parents=True, exist_ok=True)
        receipt.touch()


def _keep_a_copy(target: Path) -> None:
    names = (target.with_name(f"{target.name}.kept{f'-{number}' * (number > 1)}") for number in count(1))
    kept = next(name for name in names if not os.path.lexists(name))
    with replacing(kept) as draft:
        shutil.copy2(target, draft)
    say(f"{target} differs from what devnet wrote, so it is moved aside to {kept}")
