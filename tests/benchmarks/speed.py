"""Times the commands and the input pipeline: `python -m benchmarks.speed` in `tests/`, with nothing else running."""

import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image
from support import DEVNET, write_folder, written

from devnet import Recognizer


def median_seconds(action, repeats=7):
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def command_seconds(*arguments):
    return median_seconds(lambda: subprocess.run([*DEVNET, *arguments], check=True, stdout=subprocess.DEVNULL))


def pipeline_rate():
    from devnet.base.framework import tf
    from devnet.training.characters.examples import Examples, Part
    from devnet.training.characters.pipeline import Pipeline

    rows = np.arange(51_200)
    examples = Examples(
        [Part(np.random.default_rng(0).integers(0, 255, (len(rows), 32, 32, 1), np.uint8), rows, rows % 46)]
    )
    dataset = Pipeline(examples, examples, len(rows) // 128, 128, 0, 1.0).dataset(
        range(1), tf.distribute.InputContext()
    )
    return len(rows) / median_seconds(lambda: sum(1 for _ in dataset), repeats=3)


with tempfile.TemporaryDirectory() as name:
    folder = write_folder(Path(name, "small"), "कखगघ", each=1000)
    photo = np.random.default_rng(0).normal(200, 4, (3000, 4000, 3))
    photo[200:500, 3500:3800] *= np.asarray(Image.fromarray(written("क")).resize((300, 300)))[..., None] / 255
    Image.fromarray(photo.clip(0, 255).astype(np.uint8)).save(Path(name, "photo.jpg"), quality=92)
    recognizer, cold = Recognizer(), command_seconds("predict", folder / "क/0.png")
    print(f"devnet --help: {command_seconds('--help'):.2f} s")
    print(f"devnet predict, one picture: {cold:.2f} s")
    print(
        f"devnet predict, 4,000 small files, start included: {4000 / command_seconds('predict', folder):,.0f} a second"
    )
    print(f"12-megapixel JPEG: {1000 * median_seconds(lambda: recognizer.predict(Path(name, 'photo.jpg'))):.0f} ms")
    print(f"input pipeline alone: {pipeline_rate():,.0f} glyphs a second")
