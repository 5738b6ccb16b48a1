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


def texts_in(page):
    return page.locator("li textarea").evaluate_all("(boxes) => boxes.map((box) => box.value)")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def downloaded(page, name, folder):
    with page.expect_download() as waiting:
        press(page, name)
    path = folder / waiting.value.suggested_filename
    waiting.value.save_as(path)
    return path


def drag_on_the_picture(page, start, end):
    """Both are in the picture's own pixels."""
    overlay = page.locator("figure svg")
    page.locator(".viewer").evaluate("(viewer) => viewer.scrollIntoView({ block: 'center' })")
    box = overlay.bounding_box()
    scale = box["width"] / float(overlay.get_attribute("viewBox").split()[2])
    halfway = [(first + second) / 2 for first, second in zip(start, end, strict=True)]
    drag(page, [(box["x"] + x * scale, box["y"] + y * scale) for x, y in (start, halfway, end)])
