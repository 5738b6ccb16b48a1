import base64
import hashlib
import http.client
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.server import SimpleHTTPRequestHandler
from types import SimpleNamespace

import numpy as np
import pytest
from support import need

from devnet.apps import litertjs
from devnet.apps.addresses import best_first
from devnet.apps.pad import Corrections, pad_server
from devnet.apps.server import MOST_POSTED_BYTES, Server
from devnet.base.errors import DevnetError
from devnet.measure.bench.browser import NetworkBench
from devnet.reading.opening import open_model
from devnet.reading.pictures.decoding import decode
from devnet.reading.pictures.drawing import png_bytes

GOOD = {"loadMs": 3, "answers": [], "microseconds": [10, 20, 30]}


@pytest.fixture(scope="module")
def bench():
    need(litertjs.folder().exists(), "LiteRT.js")
    bench = NetworkBench([open_model("dhcd-nano")], None, 1)
    with bench.server("127.0.0.1", 0) as server:
        yield bench, server


def status(server, path, body=None, **headers):
    connection = http.client.HTTPConnection(server.host, server.port, timeout=20)
    connection.request("GET" if body is None else "POST", path.replace("TOKEN", server.token), body, headers)
    return connection.getresponse().status


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("/TOKEN/", 200),
        ("/TOKEN/0.tflite", 200),
        ("/", 403),
        ("/x/0.tflite", 403),
        ("/TOKEN/../server.py", 404),
        ("/TOKEN/pad.js", 404),
    ],
)
def test_only_its_own_files_and_only_with_the_token(bench, path, expected):
    assert status(bench[1], path) == expected


@pytest.mark.parametrize(
    "body",
    [
        "{",
        "[" * 5000,
        json.dumps({"device": 5, "results": [GOOD]}),
        json.dumps({"device": "a", "results": []}),
        *(
            json.dumps({"device": "a", "results": [GOOD | wrong]})
            for wrong in [{"microseconds": []}, {"microseconds": [float("nan")]}, {"loadMs": "3"}, {"answers": [1]}]
        ),
    ],
    ids=range(8),
)
def test_what_is_posted_is_validated(bench, body):
    assert status(bench[1], "/TOKEN/results", body) == 400


def test_a_post_is_bounded_and_a_name_is_only_text(bench):
    body = json.dumps({"device": "\x1b[2J" + "x" * 200, "results": [GOOD]})
    assert status(bench[1], "/wrong/results", body) == 403
    assert status(bench[1], "/TOKEN/results", "", **{"Content-Length": str(MOST_POSTED_BYTES + 1)}) == 413
    assert status(bench[1], "/TOKEN/results", body) == 200
    (result,) = bench[0].wait()
    assert (result.device, result.median_us) == ("browser: [2J" + "x" * 77, 20)


def test_a_port_that_is_taken_is_named(bench):
    with pytest.raises(DevnetError, match="cannot listen"):
        bench[0].server(bench[1].host, bench[1].port)


def test_without_npm_litertjs_comes_from_the_cdn_by_checksum(serve, tmp_path, monkeypatch, empty_cache):
    served = tmp_path / f"@litertjs/core@{litertjs.VERSION}/index.js"
    served.parent.mkdir(parents=True)
    served.write_bytes(b"changed")
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("DEVNET_OFFLINE")
    monkeypatch.setattr(litertjs, "CDN", serve(partial(SimpleHTTPRequestHandler, directory=tmp_path)))
    monkeypatch.setattr(litertjs, "CHECKSUMS", {"core/index.js": hashlib.sha256(b"pinned").hexdigest()})
    with pytest.raises(DevnetError, match="wrong checksum"):
        litertjs.fetch()
    served.write_bytes(b"pinned")
    assert litertjs.fetch()["core/index.js"].read_bytes() == b"pinned"


def test_a_failing_npm_falls_back_on_the_cdn_and_a_local_copy_needs_neither(serve, tmp_path, monkeypatch, empty_cache):
    served = tmp_path / f"@litertjs/core@{litertjs.VERSION}/index.js"
    served.parent.mkdir(parents=True)
    served.write_bytes(b"pinned")
    (tmp_path / "npm").write_text("#!/bin/sh\nexit 1")
    (tmp_path / "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("DEVNET_OFFLINE")
    monkeypatch.setattr(litertjs, "CDN", serve(partial(SimpleHTTPRequestHandler, directory=tmp_path)))
    monkeypatch.setattr(litertjs, "CHECKSUMS", {"core/index.js": hashlib.sha256(b"pinned").hexdigest()})
    assert litertjs.fetch()["core/index.js"].read_bytes() == b"pinned"
    served.parent.rename(tmp_path / "core")
    monkeypatch.setenv("DEVNET_LITERTJS_DIR", str(tmp_path))
    assert litertjs.fetch() == {"core/index.js": tmp_path / "core/index.js"}


def test_the_default_routes_address_comes_first():
    addresses = ["127.0.0.1", "192.168.56.1", "169.254.3.4", "10.0.0.7"]
    assert best_first(addresses, "10.0.0.7") == ["10.0.0.7", "192.168.56.1", "169.254.3.4", "127.0.0.1"]
    assert best_first([*addresses, "172.17.0.1"], "172.17.0.1")[0] == "172.17.0.1"


def test_corrections_are_kept_only_when_asked_for_and_within_limits(tmp_path):
    need(litertjs.folder().exists(), "LiteRT.js")

    def posted(side, text="क"):
        return json.dumps({"png": base64.b64encode(png_bytes(np.zeros((side, side), np.uint8))).decode(), "text": text})

    with pad_server(open_model("line-base"), "127.0.0.1", 0) as server:
        assert status(server, "/TOKEN/corrections", posted(9)) == 405
    (tmp_path / "00001.png").write_bytes(b"earlier")
    with pad_server(open_model("line-base"), "127.0.0.1", 0, tmp_path) as server:
        bodies = [
            posted(1001),
            posted(9, " "),
            posted(9, "क" * 301),
            '{"png": "AAAA", "text": "क"}'.encode(),
            posted(9),
        ]
        assert [status(server, "/TOKEN/corrections", body) for body in bodies] == [400, 400, 400, 400, 200]
    assert sorted(each.name for each in tmp_path.glob("[!.]*")) == ["00001.png", "00002.gt.txt", "00002.png"]


def collect_twenty(folder, text):
    corrections = Corrections(folder)
    for width in range(9, 29):
        png = png_bytes(np.full((9, width), ord(text) % 256, np.uint8))
        corrections.add({"png": base64.b64encode(png).decode(), "text": text})


def test_two_pads_that_collect_into_one_folder_lose_and_mix_nothing(tmp_path):
    with ThreadPoolExecutor() as pads:  # Each has a lock of its own, as in two processes.
        list(pads.map(collect_twenty, [tmp_path] * 2, "कख"))
    pairs = [(decode(each)[0, 0], each.with_suffix(".gt.txt").read_text("utf-8")) for each in tmp_path.glob("*.png")]
    assert len(pairs) == 40 and all(grey == ord(text[0]) % 256 for grey, text in pairs)


def test_on_windows_no_second_program_can_take_the_port(monkeypatch):
    for platform, is_shared in (("win32", False), ("linux", True)):
        monkeypatch.setattr("devnet.apps.server.sys", SimpleNamespace(platform=platform))
        with Server({}, "127.0.0.1", 0) as server:
            assert bool(server._listener.socket.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)) == is_shared
