"""The pad in WebKit, which is what an iPhone runs."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import golden
import pytest
import requests
from support import need, serving, strokes_of_word

from devnet.apps import litertjs


def eventually(look, wanted):
    deadline, seen = time.monotonic() + 90, None
    while time.monotonic() < deadline and (seen := look()) != wanted:
        time.sleep(0.2)
    assert seen == wanted


@pytest.fixture
def webkit():
    """A function that sends one WebDriver command."""
    driver = need(shutil.which("Xvfb") and shutil.which("WebKitWebDriver"), "WebKitWebDriver and Xvfb")
    need(litertjs.folder().exists(), "LiteRT.js")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with ExitStack() as stack:
        screen = subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE, text=True)
        stack.callback(screen.terminate)
        environment = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}"}
        stack.callback(subprocess.Popen([driver, f"--port={port}"], env=environment).terminate)

        def is_listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        eventually(is_listening, True)
        options = {"binary": str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"))), "args": ["--automation"]}
        wanted = {"capabilities": {"alwaysMatch": {"webkitgtk:browserOptions": options}}}
        root = f"http://127.0.0.1:{port}/session"
        session = f"{root}/{requests.post(root, json=wanted, timeout=90).json()['value']['sessionId']}"
        stack.callback(requests.delete, session, timeout=30)
        yield lambda command, **body: requests.post(f"{session}/{command}", json=body, timeout=90).json()["value"]


def test_the_app_reads_a_character_a_word_and_a_photo(webkit):
    def value(expression):
        return webkit("execute/sync", script=f"return {expression}", args=[])

    def write(word):
        corner = value("document.querySelector('main:not([hidden]) canvas').getBoundingClientRect().toJSON()")
        for stroke in strokes_of_word(word):
            points = (stroke * 110 + (corner["x"] + 60, corner["y"] + 60)).astype(int).tolist()
            first, *rest = ({"type": "pointerMove", "x": x, "y": y, "duration": 0} for x, y in points)
            actions = [first, {"type": "pointerDown", "button": 0}, *rest, {"type": "pointerUp", "button": 0}]
            webkit("actions", actions=[{"type": "pointer", "id": "mouse", "actions": actions}])

    with serving("pad") as (_, address):
        webkit("url", url=address)
        eventually(lambda: value("document.querySelector('#status').textContent"), "Draw one character.")
        write("क")
        eventually(lambda: value("document.querySelector('li b')?.textContent"), "क")
        value("document.querySelector('#lines').click()")
        write("कमल")
        eventually(lambda: value("document.querySelector('#text').value"), "कमल")
        picker = webkit("element", using="css selector", value="#files")
        value("document.querySelector('#photos').click()")
        webkit(f"element/{next(iter(picker.values()))}/value", text=str(golden.FOLDER / "letter.png"))
        lines = "[...document.querySelectorAll('li textarea')].map((each) => each.value).join('\\n')"
        eventually(lambda: value(lines), golden.stored("letter")["text"])
