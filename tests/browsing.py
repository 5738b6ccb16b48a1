"""Real Chromium, and a plain static host on loopback."""

import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


def chromium_path():
    return shutil.which("chromium") or shutil.which("google-chrome")


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def send_head(self):
        del self.headers["If-Modified-Since"]  # Its dates are in whole seconds, and tests change files faster.
        self.server.asked.append(self.path)
        return super().send_head()


@contextmanager
def hosting(folder):
    """The server, with the folder's `address`, which is two folders below the root, and all that was `asked` for."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder.parent.parent)) as server:
        server.address = f"http://127.0.0.1:{server.server_port}/{folder.parent.name}/{folder.name}/"
        server.asked, server.handle_error = [], lambda *_: None
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def drag(page, points):
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points:
        page.mouse.move(*point)
    page.mouse.up()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)
