"""Where devnet keeps things, and writing them so that a crash or a full disk never leaves half a file."""

import errno
import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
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
def replacing(target: Path) -> Iterator[Path]:
    """Give a draft path to write a file or a folder at. It becomes `target` only if the block succeeds.

    A link is written through, a file keeps its mode and owner, and a device or a pipe is written to.
    """
    with _naming_failures(target):
        if is_stream(target):
            with tempfile.TemporaryDirectory() as folder:
                yield (draft := Path(folder, target.name))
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
            for file in [draft] if draft.is_file() else filter(Path.is_file, draft.rglob("*")):
                with file.open("rb+") as handle:
                    os.fsync(handle.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            remove(draft)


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


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error


def require_format(path: object, found: object, newest: int) -> None:
    if not isinstance(found, int):
        raise DevnetError(f"{path} states no format version, so devnet did not write it")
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
