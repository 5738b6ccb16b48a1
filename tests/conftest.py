import os
import threading
from http.server import ThreadingHTTPServer
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from support import TINY, write_folder

import devnet
from devnet.apps import litertjs

pytest.register_assert_rewrite("golden.checks")

# Two test processes share two cores, and tiny networks gain nothing from more threads.
for variable in ("TF_NUM_INTRAOP_THREADS", "TF_NUM_INTEROP_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory):
    """A cache with nothing but LiteRT.js, no downloads, and a working folder outside the checkout."""
    with pytest.MonkeyPatch.context() as patch:
        if folder := os.environ.get("DEVNET_DATA_DIR"):
            patch.setenv("DEVNET_DATA_DIR", str(Path(folder).resolve()))
        fetched = litertjs.folder()
        patch.setenv("DEVNET_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        if fetched.exists():
            litertjs.folder().symlink_to(fetched)
        patch.setenv("DEVNET_OFFLINE", "1")
        patch.chdir(tmp_path_factory.mktemp("work"))
        yield


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DEVNET_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(scope="session")
def letters(tmp_path_factory):
    root = tmp_path_factory.mktemp("letters")
    write_folder(root / "train", "०४कगट", each=40, seed=1)
    write_folder(root / "test", "०४कगट", each=10, seed=2)
    return root


@pytest.fixture(scope="session")
def trained(letters, tmp_path_factory):
    return devnet.train("cnn", letters, out=tmp_path_factory.mktemp("runs") / "tiny", **TINY)


@pytest.fixture
def serve():
    """Start a loopback server with a request handler, and give its address."""
    servers = []

    def start(handler):
        servers.append(ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(scope="session")
def reader():
    return devnet.Reader()
