"""Pages composed from real lines, empty pictures, unseen fonts, and a page's time and memory.

`python -m benchmarks.pages DATA_DIR` in `tests/`, with nothing else running. It needs `tesseract` with `hin`, and npm.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np
from benchmarks.cost import cost
from generated_pages import CHANGES, LAYOUTS, stacked, with_margin
from PIL import Image
from rapidfuzz.distance import Levenshtein
from support import DEVNET

from devnet import Reader
from devnet.data.selection import select
from devnet.data.synthetic.materials import RUNNING_TEXT, Materials, pick
from devnet.data.synthetic.scenes.paper import desk, draw_ink, on_paper, photographed
from devnet.data.synthetic.typefaces import fetched_families
from devnet.data.synthetic.typesetting import Compositor
from devnet.measure.lines.metrics import character_error_rate


def on_white(pixels):
    """A photographed line as a scan, 72 pixels high."""
    line = cv2.resize(pixels, None, fx=72 / len(pixels), fy=72 / len(pixels), interpolation=cv2.INTER_AREA)
    return cv2.divide(line, cv2.morphologyEx(line, cv2.MORPH_CLOSE, np.ones((15, 15))), scale=275)


def composed_pages(reader, samples):
    groups = [samples[start : start + 12] for start in range(0, len(samples) - 11, 12)]
    pictures = [[on_white(each.pixels) for each in group] for group in groups]
    labels = [" ".join(each.label for each in group) for group in groups]
    singly = [" ".join(reader.read(each).text for each in group) for group in pictures]
    print(f"hindi-lines singly: CER {character_error_rate(labels, singly):.1%}")

    def report(name, pages):
        documents = [reader.read(each) for each in pages]
        rate, count = (
            character_error_rate(labels, [each.text for each in documents]),
            sum(len(each.lines) for each in documents),
        )
        print(f"{name}: CER {rate:.1%}, {count} lines", flush=True)

    for name, layout in LAYOUTS.items():
        report(name, [with_margin(layout(group)) for group in pictures])
    for name, change in ({"a plain page": lambda page: page} | CHANGES).items():
        report(name, [change(with_margin(stacked(group))) for group in pictures])


def real_pages(reader, folder):
    """A line is found if one that is at least half like it comes after the last one found."""
    labels, answers, found, count = [], [], 0, 0
    for picture in sorted(path for path in folder.iterdir() if path.suffix in (".jpg", ".png")):
        labels.append(picture.with_suffix(".gt.txt").read_text(encoding="utf-8"))
        answers.append(reader.read(picture).text)
        lines = answers[-1].splitlines()
        for label in filter(str.strip, labels[-1].splitlines()):
            like = [n for n, line in enumerate(lines) if Levenshtein.normalized_similarity(line, label) > 0.5]
            found, count, lines = found + bool(like), count + 1, lines[like[0] + 1 :] if like else lines
    print(f"{folder.name}: CER {character_error_rate(labels, answers):.1%}; {found} of {count} lines found in order")


def empty_pictures(reader, count=120):
    random, shape = np.random.default_rng(7), (900, 1200)
    greys = (
        desk(shape, 30, random) if n % 3 else on_paper(np.zeros(shape, np.float32), random, 30) for n in range(count)
    )
    print(
        f"empty pictures with text: "
        f"{sum(bool(reader.read(photographed(each, random, 24)).text) for each in greys)} of {count}"
    )


def unseen_fonts(reader, count=200):
    random, materials, labels, answers = np.random.default_rng(0), Materials(extras=[RUNNING_TEXT]), [], []
    materials.families = fetched_families("test")
    for number in range(count):
        language = ("hi", "mr", "ne", "sa", "en")[number % 5]
        labels.append(" ".join(materials.text.words(language, 7, random)))
        line, size = Compositor(random, materials, language == "en").set_line(labels[-1]), pick([18, 24, 32], random)
        canvas = np.zeros((4 * size, int((line.length + 3) * size)), np.uint8)
        draw_ink(canvas, line.ink.mapped(lambda points: (points + 1.5 + 1.5j) * size), 1)  # noqa: B023
        answers.append(reader.read(255 - canvas).text)
    print(f"print in fonts that training never saw: CER {character_error_rate(labels, answers):.1%} on {count} lines")


def costs(samples, work):
    # Evenly lit. Under a shadow, Tesseract finds no text and stops early.
    lines = [np.hstack([on_white(each.pixels) for each in samples[n : n + 2]]) for n in range(0, 44, 2)]
    Image.fromarray(with_margin(stacked(lines, 0))).resize((3100, 3900)).convert("RGB").save(
        work / "photo.jpg", quality=90
    )
    for model in ("text-base", "line-base"):
        print(f"12 megapixels: {model}", cost(*DEVNET, "read", work / "photo.jpg", "--model", model))
    print("12 megapixels: tesseract", cost("tesseract", work / "photo.jpg", "-", "-l", "hin"))
    page = Image.fromarray(with_margin(stacked(lines[:2]), 300))
    page.save(work / "scan.pdf", save_all=True, append_images=[page] * 299, resolution=200)
    for jobs in "12":
        started = time.perf_counter()
        spent = cost(*DEVNET, "read", work / "scan.pdf", "--out", work / f"{jobs}.pdf", "--jobs", jobs)
        print(
            f"300 pages to a searchable PDF, {jobs} job(s): {time.perf_counter() - started:.1f} s by the clock; {spent}"
        )


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    hindi_lines = list(select(Path(sys.argv[1], "hindi-lines.zip"), has_classes=False).samples("all"))
    with tempfile.TemporaryDirectory() as folder:
        costs(hindi_lines, Path(folder))
    reader = Reader()
    composed_pages(reader, hindi_lines)
    for name in ("validation-pages", "field-pages"):
        real_pages(reader, Path(sys.argv[1], name))
    empty_pictures(reader)
    unseen_fonts(reader)
