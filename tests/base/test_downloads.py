import hashlib
from http.server import BaseHTTPRequestHandler

import pytest

from devnet.base.errors import UnavailableError
from devnet.data.catalogue import Archive

CONTENT = bytes(range(256)) * 1000
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


class Files(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(404 if self.path == "/missing" else 200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"/cut": CONTENT[:70_000], "/other": CONTENT[::-1]}.get(self.path, CONTENT))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def address(serve, empty_cache, monkeypatch):
    monkeypatch.delenv("DEVNET_OFFLINE")
    monkeypatch.delenv("DEVNET_DATA_DIR", raising=False)
    return serve(Files)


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
