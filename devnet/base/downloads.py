"""Fetch one file, with progress, retries and a checksum. A file that is not whole and right is never kept."""

import os
import ssl
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import requests
import requests.certs
from requests.adapters import HTTPAdapter

from devnet.base.checksums import sha256_of
from devnet.base.console import progress, say
from devnet.base.errors import UnavailableError, UnreachableError
from devnet.base.files import building_once, replacing

_PATIENCE_SECONDS = 15.0
_FIRST_PAUSE_SECONDS = 1.0
_ATTEMPTS = 6
_ATTEMPTS_TO_REACH = 2
_CHUNK_BYTES = 1 << 14


def require_online(what: str) -> None:
    if os.environ.get("DEVNET_OFFLINE"):
        raise UnreachableError(f"cannot download {what}: DEVNET_OFFLINE is set")


def download(url: str, target: Path, sha256: str | None) -> Path:
    with building_once(target) as is_missing:
        if is_missing:
            require_online(url)
            with replacing(target) as draft:
                _receive(url, draft)
                if sha256 and (found := sha256_of(draft)) != sha256:
                    raise UnavailableError(f"{url} has the wrong checksum: sha256 {found}, expected {sha256}")
    return target


class _Interrupted(Exception):
    """A failure that another attempt may get past."""


class _BothCertificateStores(HTTPAdapter):
    """python.org's macOS build finds no certificates of the system's, and a company's own are only there."""

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        context = ssl.create_default_context()
        context.load_verify_locations(requests.certs.where())
        super().init_poolmanager(*arguments, **options, ssl_context=context)


def _receive(url: str, draft: Path) -> None:
    say(f"Downloading {url}")
    with (
        draft.open("wb") as file,
        requests.Session() as session,
        progress(None, "download", unit="B", unit_scale=True) as bar,
    ):
        session.mount("https://", _BothCertificateStores())
        transfer = _Transfer(session, url, file, bar)
        failures = furthest = 0
        while True:
            try:
                return transfer.attempt()
            except _Interrupted as error:
                # Only attempts that get no further count, so a poor connection still finishes a long file.
                failures = failures + 1 if file.tell() <= furthest else 1
                furthest = max(furthest, file.tell())
                if failures >= (_ATTEMPTS if transfer.has_answered else _ATTEMPTS_TO_REACH):
                    kind = UnavailableError if transfer.has_answered else UnreachableError
                    raise kind(f"cannot download {url}: {error}") from error
                say(f"The download stopped at {file.tell():,} bytes ({error}). Trying again")
                time.sleep(_FIRST_PAUSE_SECONDS * 2 ** (failures - 1))


@dataclass
class _Transfer:
    session: requests.Session
    url: str
    file: IO[bytes]
    bar: Any
    has_answered: bool = False
    version: str | None = None  # Of the file, so that the rest of another is never joined to it.

    def attempt(self) -> None:
        headers = {"Accept-Encoding": "identity"}
        if self.file.tell():
            headers |= {"Range": f"bytes={self.file.tell()}-"} | ({"If-Range": self.version} if self.version else {})
        try:
            with self.session.get(self.url, headers=headers, stream=True, timeout=_PATIENCE_SECONDS) as response:
                self.has_answered = True
                self._append(response)
        except requests.TooManyRedirects as error:
            raise UnavailableError(f"cannot download {self.url}: it redirects without end") from error
        except requests.exceptions.SSLError as error:
            raise _Interrupted("the secure connection failed") from error
        except requests.RequestException as error:
            raise _Interrupted("the connection was cut or stalled" if self.has_answered else "no answer") from error

    def _append(self, response: requests.Response) -> None:
        status = f"{response.status_code} {response.reason}"
        goes_on = response.headers.get("Content-Range", "").startswith(f"bytes {self.file.tell()}-")
        if response.status_code in (408, 429) or response.status_code >= 500:
            raise _Interrupted(status)
        if response.status_code not in (200, 206, 416):
            raise UnavailableError(f"cannot download {self.url}: {status}")
        if not (response.status_code == 206 and goes_on):
            self.file.seek(0)
            self.file.truncate()
            if response.status_code != 200:
                raise _Interrupted("the server sent another part than was asked for")
            tag = response.headers.get("ETag", "W/")
            self.version = response.headers.get("Last-Modified") if tag.startswith("W/") else tag
        length = response.headers.get("Content-Range", "").rpartition("/")[2] or response.headers.get(
            "Content-Length", ""
        )
        self.bar.total = int(length) if length.isdecimal() else None
        self.bar.n = self.file.tell()
        for chunk in response.iter_content(_CHUNK_BYTES):
            self.bar.update(self.file.write(chunk))
        if length.isdecimal() and self.file.tell() < int(length):
            raise _Interrupted("the connection was cut")
