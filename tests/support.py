import json
import os
import socket
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from devnet.base.script.spelling import SYMBOLS
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.synthetic.handwriting.characters import character_strokes, draw, write
from devnet.data.synthetic.handwriting.templates import template_forms
from devnet.reading.lines.codec import BLANK
from devnet.reading.pictures.drawing import caption

ROOT = Path(__file__).parent.parent
TINY = {"layers": "p16k4s2-24s2-32s2-g", "epochs": 3, "batch_size": 64}
LABELS = [BLANK, *SYMBOLS]
DEVNET = [sys.executable, "-m", "devnet"]


def written(text, seed=0):
    return write(text, np.random.default_rng(seed))


def write_one_form(text, random):
    """As one person would: `write` chooses among regional forms, which a few samples cannot all show."""
    return draw(character_strokes(text, random, form=0), random.uniform(2, 11), random)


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


def steps(*seen):
    """A step for each symbol, or for each dictionary of symbols and their probabilities, with a blank after it."""
    rows = np.zeros((2 * len(seen), len(LABELS)), np.float32)
    for row, shares in zip(rows[::2], seen, strict=True):
        for symbol, share in ({shares: 1} if isinstance(shares, str) else shares).items():
            row[LABELS.index(symbol)] = share
    rows[:, 0] = np.maximum(1 - rows.sum(axis=1), 0)
    return rows


def unpacked_fixture(name, folder):
    """The files that an earlier release stored, as if it had stored them in this folder."""
    with tarfile.open(ROOT / f"tests/fixtures/{name}.tar.xz") as archive:
        for member in archive:
            content = archive.extractfile(member).read()
            if ".json" in member.name:
                content = content.replace(b"FOLDER", str(folder).encode())
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(content)
    return folder


def save(picture, path, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(picture).save(path, **options)
    return path


def holds(now, then):
    """Whether every field of then is in now, with its value."""
    if isinstance(then, dict):
        return all(holds(now[name], value) for name, value in then.items())
    return len(now) == len(then) and all(map(holds, now, then)) if isinstance(then, list) else now == then


def set_line(result, place, page=0, **fields):
    """As a script corrects a line."""
    stored = json.loads(result.read_bytes())
    stored["pages"][page]["lines"][place] |= fields
    result.write_text(json.dumps(stored))


def lines_in(result, page=0):
    return json.loads(result.read_bytes())["pages"][page]["lines"]
