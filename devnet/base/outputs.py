"""The one rule for every file that a command writes for its user.

A file that is just as devnet wrote it is replaced. Any other is first moved aside. devnet knows its own files by
receipts in its cache.
"""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import IO

from devnet.base.checksums import sha256_of
from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError, cause_of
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
_KIND_OF_ENDING = {ending: kind for kind, endings in _KINDS.items() for ending in endings.split()}
_SIGNATURES = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"II*\0": ".tif", b"MM\0*": ".tif", b"%PDF-": ".pdf"}


def require_output(target: Path, endings: Collection[str] = (), inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any long work, a file that was named by mistake or cannot be written. `endings` would suit it."""
    if target.is_dir():
        raise UsageError(f"{target} is a folder, where a file to write is wanted")
    if is_stream(target):
        return
    real = Path(os.path.realpath(target))
    claimed = [target.suffix.lower(), real.suffix.lower()]
    if real.exists():
        if any(path.exists() and path.samefile(real) for path in inputs):
            raise UsageError(f"{target} is one of the files to read, so it cannot be written")
        head = _head_of_a_writable(target)
        claimed += [ending for signature, ending in _SIGNATURES.items() if head.startswith(signature)]
    for ending in claimed:
        if ending in _KIND_OF_ENDING and ending not in endings:
            wanted = f"in {next(iter(endings))}" if endings else "otherwise"
            kind = _KIND_OF_ENDING[ending]
            raise UsageError(
                f"{target} is {kind} ({ending}), which is not what would be written: name a file that ends {wanted}"
            )
    require_writable(real.parent)


def _head_of_a_writable(target: Path) -> bytes:
    try:
        with target.open("rb+") as stream:  # Windows refuses this while Excel or Word has the file open.
            return stream.read(8)
    except OSError as error:
        raise DevnetError(f"cannot write {target}: {cause_of(error)}. If a program has it open, close it") from error


def _receipt(sha256: str) -> Path:
    return cache_dir() / "written" / sha256[:32]


def record_as_ours(sha256: str) -> None:
    with suppress(OSError):  # Without its receipt, a file is only kept once too often.
        _receipt(sha256).parent.mkdir(parents=True, exist_ok=True)
        _receipt(sha256).touch()


def replacing_output(target: Path, is_ours: bool = True) -> AbstractContextManager[Path]:
    """A draft to write. Without `is_ours` the file gets no receipt, so it will never be replaced."""
    return replacing(target, partial(_put_in_place, is_ours=is_ours))


@contextmanager
def output(target: Path) -> Iterator[IO[bytes]]:
    with replacing_output(target) as draft, draft.open("wb") as stream:
        yield stream


def write_output(target: Path, content: bytes) -> None:
    with output(target) as stream:
        stream.write(content)


def write_outputs(folder: Path, files: Mapping[str, bytes]) -> None:
    """None is written unless all can be."""
    require_writable(folder)
    for target in (folder / name for name in files):
        if target.is_dir():
            raise DevnetError(f"{target} is a folder, where a file is to be written")
        if target.is_file():
            _head_of_a_writable(target)
    for name, content in files.items():
        write_output(folder / name, content)


def _put_in_place(draft: Path, target: Path, is_ours: bool) -> None:
    written = sha256_of(draft)
    try:
        if _would_be_lost(target, written):
            say(f"{target} differs from what devnet wrote, so it is moved aside to {keep_a_copy(target)}")
        draft.replace(target)
    except OSError as error:
        spare = _first_free(target.with_stem(f"{target.stem} ({number})") for number in count(2))
        draft.replace(spare)
        raise DevnetError(f"cannot write {target}: {cause_of(error)}. The result is in {spare}") from error
    finally:
        if is_ours:
            record_as_ours(written)


def _would_be_lost(target: Path, new_sha256: str) -> bool:
    if not target.is_file() or not target.stat().st_size:
        return False
    found = sha256_of(target)
    return found != new_sha256 and not _receipt(found).exists()


def keep_a_copy(target: Path) -> Path:
    endings = chain([".kept"], (f".kept-{number}" for number in count(2)))
    kept = _first_free(target.with_name(target.name + ending) for ending in endings)
    with replacing(kept) as draft:
        shutil.copy2(target, draft)
    return kept


def _first_free(paths: Iterable[Path]) -> Path:
    return next(path for path in paths if not os.path.lexists(path))
