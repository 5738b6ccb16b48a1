"""Where devnet keeps things, and writing them so that a crash or a full disk never leaves half a file."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from devnet.base.errors import DevnetError, cause_of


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


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Give a draft path to write a file or a folder at. It becomes `target` only if the block succeeds."""
    draft = target.with_name(f".draft-{os.getpid()}-{target.name}")
    with _naming_failures(target):
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            for file in [draft] if draft.is_file() else filter(Path.is_file, draft.rglob("*")):
                with file.open("rb+") as handle:
                    os.fsync(handle.fileno())
            draft.replace(target)
        finally:
            remove(draft)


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
