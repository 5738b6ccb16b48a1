"""Where devnet keeps things, and writing them so that a crash or a full disk never leaves half a file."""

import errno
import json
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from devnet.base.errors import DevnetError, cause_of

_MOST_LINKS = 40
_DRAFT_NAME = 60  # Characters of the name, so that a draft's fits any file system.


def cache_dir() -> Path:
    if chosen := os.environ.get("DEVNET_CACHE_DIR"):
        return Path(chosen).expanduser()
    from platformdirs import user_cache_path

    return user_cache_path("devnet")


def packaged_dir(name: str) -> Path:
    """A top-level folder of the checkout. A wheel carries it inside the package."""
    package = Path(__file__).parent.parent
    return package / "packaged" / name if (package / "packaged").is_dir() else package.parent / name


@contextmanager
def _naming_failures(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DevnetError(f"cannot write {target}: {cause_of(error)}") from error


def require_writable(folder: Path) -> None:
    """Create the folder and prove that it takes a file, before any long work depends on it."""
    with _naming_failures(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def is_stream(target: Path) -> bool:
    """Whether it is a device, a pipe, or a name for something that is already open, such as `/dev/stdout`."""
    if target.exists() and not (target.is_file() or target.is_dir()):
        return True
    for _ in range(_MOST_LINKS):
        if re.fullmatch(r"/dev/fd|/proc/.+/fd", os.path.realpath(target.parent)):
            return True
        if not target.is_symlink():
            return False
        target = target.parent / target.readlink()
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


@contextmanager
def replacing(target: Path, put_in_place: Callable[[Path, Path], object] = Path.replace) -> Iterator[Path]:
    """Give a draft path to write a file or a folder at. It becomes `target` only if the block succeeds.

    A link is written through, a file keeps its mode and owner, and a device or a pipe is written to.
    """
    with _naming_failures(target):
        if is_stream(target):
            with tempfile.TemporaryDirectory() as folder:
                draft = Path(folder, target.name)
                yield draft
                with draft.open("rb") as source, target.open("ab") as stream:
                    shutil.copyfileobj(source, stream)
            return
        target = Path(os.path.realpath(target))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".draft-{os.getpid()}-{target.name[-_DRAFT_NAME:]}")
        try:
            if target.is_file():
                _prepare_draft(draft, target)
            yield draft
            _flush_to_the_disk(draft)
            if target.is_file():
                shutil.copymode(target, draft)
            put_in_place(draft, target)
        finally:
            remove(draft)


def _flush_to_the_disk(draft: Path) -> None:
    files = [draft] if draft.is_file() else filter(Path.is_file, draft.rglob("*"))
    for file in files:
        with file.open("rb+") as handle:
            os.fsync(handle.fileno())


def _prepare_draft(draft: Path, target: Path) -> None:
    """The draft of a private file is private from its first byte."""
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft.touch(0o600)
    if hasattr(os, "chown"):
        with suppress(OSError):  # Only root may give a file away.
            os.chown(draft, target.stat().st_uid, target.stat().st_gid)


def write_bytes(target: Path, content: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(content)


def write_json(target: Path, value: Any) -> None:
    write_bytes(target, (json.dumps(value, ensure_ascii=False, indent=2) + "\n").encode(errors="backslashreplace"))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error


def read_json(path: Path) -> Any:
    try:
        return json.loads(read_bytes(path))
    except (ValueError, RecursionError) as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error


def path_from(folder: Path, path: Path) -> str:
    """The way from a folder to a file, as it is stored so that the two can be moved together."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # It is on another drive.
        return str(path.absolute())


def require_format(path: object, found: object, newest: int) -> None:
    if found is None:
        raise DevnetError(f"{path} states no format version, so devnet did not write it")
    if type(found) is not int:
        raise DevnetError(f'{path}: "format" must be a whole number without quotation marks, not {json.dumps(found)}')
    if found > newest:
        raise DevnetError(f"{path} has format {found} and this devnet reads up to {newest}: upgrade devnet")


@contextmanager
def building_once(target: Path) -> Iterator[bool]:
    """Hold a lock on a cache entry, and say whether it is still to be built. A second process waits, then reuses it."""
    from filelock import FileLock

    if target.exists():
        yield False
        return
    require_writable(target.parent)
    with FileLock(target.with_name(f".{target.name}.lock")):
        for abandoned in target.parent.glob(f".draft-*-{target.name}"):
            remove(abandoned)
        yield not target.exists()


def stamp_of(path: Path) -> tuple[int, ...] | None:
    """It changes whenever the file does. None for one that is not there."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
