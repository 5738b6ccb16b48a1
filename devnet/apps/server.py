"""A small server for the pad and the browser benchmark. It serves a fixed set of files, behind a random token."""

import contextlib
import ipaddress
import json
import secrets
import socket
import sys
import threading
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path, PurePosixPath
from socketserver import ThreadingTCPServer
from typing import Any

import psutil
import segno

from devnet.apps import litertjs
from devnet.base.console import say
from devnet.base.errors import DevnetError, cause_of
from devnet.base.script.alphabet import ascii_name, iast_name
from devnet.reading.lite import LiteModel

MAX_POST_BYTES = 1_000_000
WEB = Path(__file__).with_name("web")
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
# Nothing from another origin. LiteRT.js needs eval.
_POLICY = "default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'; frame-ancestors 'none'"


def litert_files() -> dict[str, bytes]:
    files = {f"litert/{name}": path.read_bytes() for name, path in litertjs.fetch().items()}
    # A bare module name would need an import map, which a worker lacks.
    main = "litert/core/dist/index.js"
    return files | {main: files[main].replace(b'"@litertjs/wasm-utils"', b'"../../wasm-utils/dist/index.js"')}


def page_files(page: Path, manifest: dict[str, Any]) -> dict[str, bytes]:
    """An HTML page that runs bare models, its script of the same name, and what that needs."""
    files = litert_files()
    files |= {name: (WEB / name).read_bytes() for name in ("style.css", "model.js", "failures.js")}
    files[f"{page.stem}.js"] = page.with_suffix(".js").read_bytes()
    return files | {"": page.read_bytes(), "manifest.json": json.dumps(manifest).encode()}


def model_entry(model: LiteModel, file: str) -> dict[str, Any]:
    labels = [{"text": label, "name": ascii_name(label), "iast": iast_name(label)} for label in model.labels]
    return {"name": model.name, "file": file, "bytes": len(model.content), "labels": labels, "task": model.task}


def _routed_address() -> str | None:
    """This computer's address on its default route. Connecting a UDP socket looks the route up and sends nothing."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe, contextlib.suppress(OSError):
        probe.connect(("192.0.2.1", 9))  # Reserved for documentation, so no route but the default one leads there.
        return probe.getsockname()[0]
    return None


def best_first(addresses: list[str], routed: str | None) -> list[str]:
    """By how likely a phone is to reach them."""

    def rank(address: str) -> tuple[bool, ...]:
        is_virtualbox = address.startswith("192.168.56.")
        return address != routed, address.startswith("127."), address.startswith("169.254."), is_virtualbox

    return sorted(addresses, key=rank)


class Server(ThreadingTCPServer):
    """Serves while it is open in a `with` block. `posts` take what is posted to their names, or raise ValueError."""

    allow_reuse_address = daemon_threads = True

    def __init__(self, files: dict[str, bytes], host: str, port: int, posts: dict[str, Callable[[Any], None]]):
        self.files, self.posts, self.token = files, posts, secrets.token_urlsafe(12)
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), partial(_Handler, self))
        except (OSError, OverflowError) as error:
            raise DevnetError(f"cannot listen on {host} port {port}: {cause_of(error)}") from error

    def __enter__(self) -> "Server":
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *failure: object) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # A phone that goes away is no fault.
            super().handle_error(request, client_address)

    def addresses(self) -> list[str]:
        host, port = self.socket.getsockname()[:2]
        hosts = [host]
        if ipaddress.ip_address(host).is_unspecified:
            every = [each for entries in psutil.net_if_addrs().values() for each in entries]
            hosts = best_first([each.address for each in every if each.family == socket.AF_INET], _routed_address())
        return [f"http://{f'[{each}]' if ':' in each else each}:{port}/{self.token}/" for each in hosts]

    def announce(self) -> None:
        first, *others = self.addresses()
        host, port = self.socket.getsockname()[:2]
        segno.make(first).terminal(sys.stderr, border=2, compact="utf" in (sys.stderr.encoding or "").lower())
        say(f"Open {first}" + "".join(f"\n  or {each}" for each in others))
        if ipaddress.ip_address(host).is_loopback:
            say(
                "Only this computer can reach that. For a phone on the same Wi-Fi, run again with --host 0.0.0.0; "
                f"over USB, run `adb reverse tcp:{port} tcp:{port}`."
            )


class _Handler(BaseHTTPRequestHandler):
    timeout = 30

    def __init__(self, site: Server, *connection: Any) -> None:
        self._site = site
        super().__init__(*connection)

    def log_message(self, *arguments: Any) -> None:
        pass

    def _name(self) -> str | None:
        """What follows the token in the address, or None without the token."""
        token, slash, name = self.path.partition("?")[0][1:].partition("/")
        return name if slash and secrets.compare_digest(token.encode(), self._site.token.encode()) else None

    def _reply(self, status: HTTPStatus, body: bytes | None = None, kind: str = "text/plain; charset=utf-8") -> None:
        body = status.phrase.encode() if body is None else body
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Referrer-Policy", "no-referrer")
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self) -> None:
        if (name := self._name()) is None:
            self._reply(HTTPStatus.FORBIDDEN, b"Open the whole address that devnet printed, with its token.")
        elif name in self._site.files:
            kind = _TYPES.get(PurePosixPath(name).suffix or name, "application/octet-stream")
            self._reply(HTTPStatus.OK, self._site.files[name], kind)
        else:
            self._reply(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if (name := self._name()) is None:
            self._reply(HTTPStatus.FORBIDDEN)
        elif name not in self._site.posts:
            self._reply(HTTPStatus.NOT_FOUND)
        elif not length.isdecimal():
            self._reply(HTTPStatus.LENGTH_REQUIRED)
        elif len(length) > 9 or int(length) > MAX_POST_BYTES:
            self._reply(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            try:
                self._site.posts[name](json.loads(self.rfile.read(int(length))))
            except (ValueError, RecursionError, DevnetError) as error:
                self._reply(HTTPStatus.BAD_REQUEST, str(error).encode(errors="replace"))
            else:
                self._reply(HTTPStatus.OK)
