import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from browsing import QUIET, chromium_path
from playwright.sync_api import expect, sync_playwright
from support import cli, need

from devnet.apps import litertjs

expect.set_options(timeout=15_000)


@pytest.fixture(scope="module")
def browser():
    chromium = need(chromium_path(), "Chromium")
    need(litertjs.folder().exists(), "LiteRT.js")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@contextmanager
def watched_page(browser, **device):
    """It must raise no error, and ask nothing of another host."""
    context = browser.new_context(**device)
    requested = []
    failures = []
    context.on("request", lambda request: requested.append(request.url))
    context.on("weberror", lambda failure: failures.append(failure.error))
    yield context.new_page()
    context.close()
    assert failures == []
    assert all(re.match(r"(blob:)?http://127\.0\.0\.1:|data:|(blob:)?(file:|null)", url) for url in requested)


@pytest.fixture
def phone(browser):
    with watched_page(browser, viewport={"width": 360, "height": 640}, has_touch=True, is_mobile=True) as page:
        yield page


@pytest.fixture
def desktop(browser):
    with watched_page(browser, viewport={"width": 1280, "height": 800}) as page:
        yield page


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """An export of `text-base`, with an empty page and the tests' script beside it."""
    need(litertjs.folder().exists(), "LiteRT.js")
    folder = tmp_path_factory.mktemp("host") / "some" / "path"
    assert cli("export", "text-base", "--web", folder).returncode == 0
    shutil.copy(Path(__file__).with_name("golden_stages.js"), folder)
    (folder / "empty.html").write_text("<!doctype html><link rel=icon href=data:,><body>")
    return folder
