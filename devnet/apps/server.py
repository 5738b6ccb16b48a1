"""A small server for the pad, the editor and the browser benchmark. It answers nothing without its random token."""

import ipaddress
import json
import secrets
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from http import HTTPStatus
from pathlib import PurePosixPath
from socketserver import TCPServer, ThreadingMixIn
from typing import Any, Self
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

import bottle
import segno

from devnet.apps.addresses import own_addresses
from devnet.base.console import say
from devnet.base.errors import DevnetError, cause_of

MOST_POSTED_BYTES = 1_000_000
_TYPES = {
    "": "text/html; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".json": "application/json",
    ".wasm": "application/wasm",
    ".ttf": "font/ttf",
    ".png": "image/png",
    ".webmanifest": "application/manifest+json",
}
_HEADERS = [
    # Nothing from another origin. LiteRT.js needs eval.
    ("Content-Security-Policy", "default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'; frame-ancestors 'none'"),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "no-referrer"),
    ("Cache-Control", "no-cache"),
]
_WITHOUT_THE_TOKEN = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>devnet</title><body style="font: 18px/1.5 system-ui, sans-serif; max-width: 34em; margin: auto; padding: 1em">
<h1>This address is out of date</h1>
<p>devnet has a new address each time it starts. Open the whole address that it printed last, with its token,
or scan its QR code again. Your work is kept, and you will find it there.</p>
<p lang="hi">devnet ने जो नया पता दिखाया है, उसे पूरा खोलें, या उसका QR कोड फिर से स्कैन करें। आपका काम सुरक्षित है।</p>"""


class Server:
    """Serves while it is open in a `with` block."""

    def __init__(self, files: dict[str, bytes], host: str, port: int) -> None:
        self.token = secrets.token_urlsafe(12)
        self._files = files
        self._app = bottle.Bottle()
        self._app.default_error_handler = lambda error: _plain(error.status_code, error.status_line)
        self._app.get("/<name:re:.*>", callback=self._file)
        try:
            self._listener = _Listener(host, port)
        except (OSError, OverflowError) as error:
            raise DevnetError(f"cannot listen on {host} port {port}: {cause_of(error)}") from error
        self._listener.set_app(self._guarded)
        self.host = self._listener.server_name
        self.port = self._listener.server_port

    def __enter__(self) -> Self:
        threading.Thread(target=self._listener.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._listener.shutdown()
        self._listener.server_close()

    def on_get(self, name: str, answer: Callable[[dict[str, str]], Any]) -> None:
        """`answer` is given the query. It gives a JSON object or bytes, or raises what is to be said."""
        self._app.get(f"/{name}", callback=lambda: _answered(lambda: answer(dict(bottle.request.query.decode()))))

    def on_post(self, name: str, answer: Callable[[Any], Any], most_bytes: int = MOST_POSTED_BYTES) -> None:
        """`answer` is given the JSON that was posted."""

        def take() -> Any:
            length = bottle.request.get_header("Content-Length", "")
            if not length.isdecimal():
                return _plain(HTTPStatus.LENGTH_REQUIRED, "the length is not stated")
            if len(length) > 9 or int(length) > most_bytes:
                return _plain(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"the limit is {most_bytes:,} bytes")
            return _answered(lambda: answer(json.loads(bottle.request.environ["wsgi.input"].read(int(length)))))

        self._app.post(f"/{name}", callback=take)

    def _file(self, name: str) -> bytes:
        if name not in self._files:
            bottle.abort(HTTPStatus.NOT_FOUND)
        bottle.response.content_type = _TYPES.get(PurePosixPath(name).suffix or name, "application/octet-stream")
        return self._files[name]

    def _guarded(self, environment: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *failure: Any) -> Any:
            return start_response(status, headers + _HEADERS, *failure)

        token, slash, name = environment["PATH_INFO"][1:].partition("/")
        if not (slash and secrets.compare_digest(token.encode(), self.token.encode())):
            start("403 Forbidden", [("Content-Type", _TYPES[".html"])])
            return [_WITHOUT_THE_TOKEN.encode()]
        return self._app(environment | {"PATH_INFO": f"/{name}"}, start)

    def addresses(self) -> list[str]:
        hosts = own_addresses() if ipaddress.ip_address(self.host).is_unspecified else [self.host]
        return [f"http://{f'[{host}]' if ':' in host else host}:{self.port}/{self.token}/" for host in hosts]

    def announce(self) -> None:
        first, *others = self.addresses()
        segno.make(first).terminal(sys.stderr, border=2, compact="utf" in (sys.stderr.encoding or "").lower())
        say(f"Open {first}" + "".join(f"\n  or {address}" for address in others))
        if ipaddress.ip_address(self.host).is_loopback:
            say(
                "Only this computer can reach that. For a phone on the same Wi-Fi, run again with --host 0.0.0.0; "
                f"over USB, run `adb reverse tcp:{self.port} tcp:{self.port}`."
            )

    def wait_for_ctrl_c(self) -> None:
        with suppress(KeyboardInterrupt):
            while True:
                time.sleep(3600)


def _plain(status: int, text: str) -> Any:
    return bottle.HTTPResponse(text.encode(errors="replace"), status, {"Content-Type": "text/plain; charset=utf-8"})


def _answered(answer: Callable[[], Any]) -> Any:
    try:
        found = answer()
    except (DevnetError, ValueError, RecursionError) as error:
        return _plain(HTTPStatus.BAD_REQUEST, str(error))
    except (LookupError, TypeError, AttributeError, OverflowError) as error:
        return _plain(HTTPStatus.BAD_REQUEST, f"the request lacks a field, or has one of the wrong type: {error}")
    bottle.response.content_type = "application/octet-stream" if isinstance(found, bytes) else _TYPES[".json"]
    return found if isinstance(found, bytes) else json.dumps(found)


class _Handler(WSGIRequestHandler):
    timeout = 30

    def log_message(self, *arguments: Any) -> None:
        pass


class _Listener(ThreadingMixIn, WSGIServer):
    daemon_threads = True
    request_queue_size = 128  # A browser asks for all the app's modules at once.

    def __init__(self, host: str, port: int) -> None:
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        # On Windows that option would let a second program take the port.
        self.allow_reuse_address = sys.platform != "win32"
        super().__init__((host, port), _Handler)

    def server_bind(self) -> None:
        """Without looking up this computer's name, which can take seconds."""
        TCPServer.server_bind(self)
        self.server_name = str(self.server_address[0])
        self.server_port = self.server_address[1]
        self.setup_environ()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # A phone that goes away is no fault.
            super().handle_error(request, client_address)
