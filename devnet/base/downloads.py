"""Fetch one file, with progress and a checksum. A file that is not whole and right is never kept."""

import hashlib
import http.client
import os
import urllib.request
from pathlib import Path

from devnet.base.console import progress, say
from devnet.base.errors import UnavailableError, cause_of
from devnet.base.files import building_once, replacing

_PATIENCE_SECONDS = 8
_CHUNK_BYTES = 1 << 16


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def require_online(what: str) -> None:
    if os.environ.get("DEVNET_OFFLINE"):
        raise UnavailableError(f"cannot download {what}: DEVNET_OFFLINE is set")


def download(url: str, target: Path, sha256: str | None) -> Path:
    with building_once(target) as is_missing:
        if is_missing:
            require_online(url)
            with replacing(target) as draft:
                _receive(url, draft)
                if sha256 and (found := sha256_of(draft)) != sha256:
                    raise UnavailableError(f"{url} has the wrong checksum: sha256 {found}, expected {sha256}")
    return target


def _receive(url: str, draft: Path) -> None:
    say(f"Downloading {url}")
    with draft.open("wb") as file:
        try:
            with urllib.request.urlopen(url, timeout=_PATIENCE_SECONDS) as response:
                expected = response.length
                with progress(None, "download", expected, unit="B", unit_scale=True) as bar:
                    while chunk := response.read(_CHUNK_BYTES):
                        bar.update(file.write(chunk))
        except (OSError, http.client.HTTPException) as error:
            raise UnavailableError(f"cannot download {url}: {cause_of(getattr(error, 'reason', error))}") from error
        if expected is not None and file.tell() < expected:
            raise UnavailableError(
                f"cannot download {url}: the connection was cut at {file.tell()} of {expected} bytes"
            )
