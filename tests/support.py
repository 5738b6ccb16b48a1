import json
import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from devnet.characters.synthetic.hand import handwritten_strokes
from devnet.characters.synthetic.writing import draw, write
from devnet.data.catalogue import COLLECTIONS
from devnet.pictures.drawing import caption
from devnet.script.templates import template_forms

ROOT = Path(__file__).parent.parent
TINY = {"layers": "p16k4s2-24s2-32s2-g", "epochs": 3, "batch_size": 64}
DEVNET = [sys.executable, "-m", "devnet"]


def written(text, seed=0):
    return write(text, np.random.default_rng(seed))


def write_one_form(text, random):
    """As one person would: `write` chooses among regional forms, which a few samples cannot all show."""
    return draw(handwritten_strokes(template_forms()[text][0], random), random.uniform(2, 11), random)


def write_folder(root, labels, each, seed=0, writer=write):
    random = np.random.default_rng(seed)
    for label in labels:
        (root / label).mkdir(parents=True, exist_ok=True)
        for number in range(each):
            Image.fromarray(writer(label, random)).save(root / label / f"{number}.png")
    return root


def cli(*arguments, **environment):
    command = [*DEVNET, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment, timeout=600)
    assert "Traceback" not in result.stderr, result.stderr
    return result


def json_lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def need_collection(name):
    if not all(archive.at_hand() for archive in COLLECTIONS[name].archives):
        pytest.skip(f"{name} is not under DEVNET_DATA_DIR")


def need(found, what):
    """CI installs every tool, so there a missing one is a failure."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}; .ci/run sets it up")
    return found


def printed(text, size=60):
    """A line in a font, dark on light."""
    return 255 - caption(text, size * 3 // 2)


def printed_page(*lines, pitch=110, width=900):
    """Each line is a text, or pairs of a left edge and a text."""
    page = np.full((pitch * (len(lines) + 1), width), 255, np.uint8)
    for number, line in enumerate(lines):
        for left, text in [(40, line)] if isinstance(line, str) else line:
            ink, top = printed(text), pitch // 2 + number * pitch
            page[top : top + len(ink), left : left + ink.shape[1]] &= ink
    return page


def write_lines(root, texts):
    """Pictures with their .gt.txt files."""
    root.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(texts):
        Image.fromarray(printed(text)).save(root / f"{number}.png")
        (root / f"{number}.gt.txt").write_text(text, encoding="utf-8")
    return root


@contextmanager
def serving(*arguments):
    process = subprocess.Popen(
        [*DEVNET, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )
    try:
        yield process, next(line.split()[1] for line in process.stderr if line.startswith("Open "))
    finally:
        process.kill()


def strokes_of_word(word):
    """Plain letters under one headline, a unit high."""
    strokes, x = [], 0
    for letter in word:
        form = template_forms()[letter][0]
        strokes += [stroke + np.array([x, 0]) for stroke in form.strokes]
        x += form.headline[1]
    return [*strokes, np.linspace((0, 0), (x, 0), 12)]


def train_on_two_workers(out, *arguments):
    """Worker 0 is given `out/run0`, and worker 1 `out/run1`."""
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        cluster = {"worker": [f"127.0.0.1:{each.getsockname()[1]}" for each in (first, second)]}
    workers = [
        subprocess.Popen(
            [*DEVNET, "train", *arguments, "--out", out / f"run{index}"],
            env=os.environ
            | {"TF_CONFIG": json.dumps({"cluster": cluster, "task": {"type": "worker", "index": index}})},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        for index in (0, 1)
    ]
    try:
        outputs = [worker.communicate(timeout=400)[0] for worker in workers]
    finally:
        for worker in workers:
            worker.kill()
    assert [worker.returncode for worker in workers] == [0, 0], outputs
