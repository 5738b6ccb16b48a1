import contextlib
import hashlib
import socket
from dataclasses import replace
from http.server import BaseHTTPRequestHandler
from typing import ClassVar

import pytest

from devnet.base import downloads
from devnet.base.errors import UnavailableError
from devnet.data.collections.catalogue import COLLECTIONS, Archive
from devnet.training.characters.task import default_data

CONTENT = bytes(range(256)) * 1000
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


class Files(BaseHTTPRequestHandler):
    ranges: ClassVar[list] = []

    def do_GET(self):
        self.ranges.append(self.headers["Range"])
        start = int(self.headers["Range"][6:-1]) if self.headers["Range"] and self.path != "/ignores-ranges" else 0
        is_first = len(self.ranges) == 1
        status = {"/missing": 404, "/redirect": 302, "/busy": 503 if is_first else 200}.get(self.path)
        self.send_response(status or (206 if start else 200))
        self.send_header("Location", "/drops")
        self.send_header("Content-Length", str(len(CONTENT) - start))
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(CONTENT) - 1}/{len(CONTENT)}")
        self.end_headers()
        ends = {"/cut": 70_000, "/drops": start + 40_000} | dict.fromkeys(
            ["/stalls", "/ignores-ranges"] * is_first, 99_000
        )
        with contextlib.suppress(ConnectionError):
            self.wfile.write((CONTENT[::-1] if self.path == "/other" else CONTENT)[start : ends.get(self.path)])
        if self.path == "/stalls" and is_first:
            self.rfile.read(1)  # Until the client gives up.

    def log_message(self, *arguments):
        pass


@pytest.fixture
def address(serve, empty_cache, monkeypatch):
    monkeypatch.delenv("DEVNET_OFFLINE")
    monkeypatch.delenv("DEVNET_DATA_DIR", raising=False)
    monkeypatch.setattr(downloads, "_PATIENCE_SECONDS", 1)
    monkeypatch.setattr(downloads, "_FIRST_PAUSE_SECONDS", 0.001)
    Files.ranges.clear()
    return serve(Files)


@pytest.mark.parametrize("path", ["/stalls", "/drops", "/redirect", "/ignores-ranges", "/busy"])
def test_a_download_goes_on_from_where_it_stopped(address, path):
    assert Archive("a.zip", "home", address + path, CHECKSUM).fetch().read_bytes() == CONTENT
    assert len(Files.ranges) > 1 and (Files.ranges[-1] is not None) == (path != "/busy")


def test_only_a_server_that_cannot_be_reached_leads_to_synthetic_data(address, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as closed:
        silent = f"http://127.0.0.1:{closed.getsockname()[1]}"

    def default_data_from(url):
        monkeypatch.setitem(
            COLLECTIONS, "dhcd", replace(COLLECTIONS["dhcd"], archives=(Archive("a.zip", "home", url),))
        )
        return default_data()

    assert default_data_from(silent) == (["synthetic"], True)
    with pytest.raises(UnavailableError, match="was cut"):
        default_data_from(f"{address}/cut")


def test_a_download_is_kept_and_used_again(address):
    assert Archive("a.zip", "home", f"{address}/whole", CHECKSUM).fetch().read_bytes() == CONTENT
    assert Archive("a.zip", "home", f"{address}/missing", CHECKSUM).fetch().read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("path", "cause"), [("/cut", "was cut"), ("/other", "wrong checksum"), ("/missing", "Not Found")]
)
def test_a_failed_download_leaves_nothing_and_says_what_to_do(address, empty_cache, path, cause):
    with pytest.raises(UnavailableError, match=f"{cause}.*Get it from home and save it as"):
        Archive("a.zip", "home", address + path, CHECKSUM).fetch()
    assert not list(empty_cache.rglob("*a.zip"))


def test_the_cache_comes_before_the_data_folder_and_that_before_a_download(address, tmp_path, monkeypatch):
    archive = Archive("a.zip", "home", f"{address}/whole", CHECKSUM)
    (tmp_path / "a.zip").write_bytes(b"data folder")
    monkeypatch.setenv("DEVNET_DATA_DIR", str(tmp_path))
    assert archive.fetch().read_bytes() == b"data folder"
    archive.cached.parent.mkdir(parents=True)
    archive.cached.write_bytes(b"cache")
    assert archive.fetch().read_bytes() == b"cache"


def test_an_archive_with_no_download_says_where_to_get_it(address):
    with pytest.raises(UnavailableError, match=r"Get it from its authors and save it as .*a\.zip"):
        Archive("a.zip", "its authors").fetch()
