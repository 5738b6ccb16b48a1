"""Pages composed from real lines, rows of digits, and a page's time and memory.

`python -m benchmarks.pages DATA_DIR` in `tests/`, with nothing else running. It needs `tesseract` with `hin`.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import cv2
import numpy as np
from composing import photographed, share_of_rows_read
from PIL import Image
from rapidfuzz.distance import Levenshtein
from support import DEVNET

from devnet import Reader
from devnet.data.selection import select
from devnet.lines.evaluation.metrics import character_error_rate
from devnet.lines.framing import scaled
from devnet.lines.strips import Normaliser

BODY = 26


def scanned_page(samples, random):
    """The lines at one size, on one paper."""
    normalise, page = Normaliser(), np.full((int(BODY * (3 * len(samples) + 6)), 60 * BODY), 255, np.uint8)
    for number, sample in enumerate(samples):
        factor = min(
            BODY / normalise(scaled(sample.pixels)).body * 64 / len(sample.pixels), 55 * BODY / sample.pixels.shape[1]
        )
        line = cv2.resize(sample.pixels, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
        line = cv2.divide(line, cv2.morphologyEx(line, cv2.MORPH_CLOSE, np.ones((15, 15))), scale=275)[: 7 * BODY]
        top, left = max(0, BODY * (3 * number + 4) - len(line) // 2), int(BODY * random.uniform(2, 4))
        place = page[top : top + len(line), left : left + line.shape[1]]
        np.minimum(place, line[: len(place)], out=place)
    return page


def composed_pages(reader, samples):
    random, found, answers = np.random.default_rng(0), 0, []
    groups = [samples[start : start + 8] for start in range(0, len(samples), 8)]
    for group in groups:
        photo = photographed(scanned_page(group, random), random.uniform(-6, 6), random)
        lines = [line.text for line in reader.read(photo).lines]
        answers.append(" ".join(lines))
        # A line is found if one that is at least half like it comes after the last one found.
        for sample in group:
            like = [n for n, line in enumerate(lines) if Levenshtein.normalized_similarity(line, sample.label) > 0.5]
            found, lines = found + bool(like), lines[like[0] + 1 :] if like else lines
    on_pages = character_error_rate([" ".join(each.label for each in group) for group in groups], answers)
    singly = character_error_rate([each.label for each in samples], [reader.read(each.pixels).text for each in samples])
    print(f"composed pages: CER {on_pages:.1%}, singly {singly:.1%}; {found} of {len(samples)} lines found in order")


def cost(*command):
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=os.environ | {"OMP_THREAD_LIMIT": "1"}
    )
    usage = os.wait4(process.pid, 0)[2]
    return f"{usage.ru_utime + usage.ru_stime:.2f} s, {usage.ru_maxrss / 1000:.0f} MB"


def costs(samples, work):
    # Evenly lit. Under a shadow, Tesseract finds no text and stops early.
    page = Image.fromarray(scanned_page(samples[:22], np.random.default_rng(1)))
    page.resize((3100, 3900)).convert("RGB").save(work / "photo.jpg", quality=90)
    print("12 megapixels: devnet", cost(*DEVNET, "read", work / "photo.jpg"))
    print("12 megapixels: tesseract", cost("tesseract", work / "photo.jpg", "-", "-l", "hin"))
    page = Image.fromarray(scanned_page(samples[:6], np.random.default_rng(1)))
    for count in (10, 100):
        page.save(work / "scan.pdf", save_all=True, append_images=[page] * (count - 1), resolution=200)
        print(f"{count} pages:", cost(*DEVNET, "read", work / "scan.pdf"))


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    every_line = select(Path(sys.argv[1], "field-lines.zip"), has_classes=False).samples("all")
    validation, reader = [each for each in every_line if int(Path(each.name).stem) % 2], Reader()
    with tempfile.TemporaryDirectory() as folder:
        costs(validation, Path(folder))
    composed_pages(reader, validation)
    digits = list(select("cmaterdb").samples("test"))
    for kind, length in (("spaced", 10), ("touching", 10), ("comb", 6), ("line", 6), ("touching", 6)):
        print(f"{length} digits, {kind}: {share_of_rows_read(reader, digits, 200, kind, length):.1%} of 200 rows")
