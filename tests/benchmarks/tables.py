"""Composed tables, filled with real handwriting: `python -m benchmarks.tables DATA_DIR [--validation]` in `tests/`.

Validation has other handwriting and other grids, in the same styles.
"""

import os
import sys
import time
from collections import defaultdict
from itertools import product
from pathlib import Path

import numpy as np
from benchmarks.forms import handwriting
from composed_tables import STYLES, WITHOUT_UPRIGHTS, cropped, generated_ink, lay, register, rule
from generated_pages import SENTENCES, with_margin

import devnet
from devnet.data.synthetic.materials import pick
from devnet.measure.lines.metrics import character_error_rate


def registers(data, is_validation, count):
    words, _, digits = handwriting(data, is_validation)

    def numbered(number):
        random = np.random.default_rng([int(is_validation), number])
        style = STYLES[number % len(STYLES)]
        return style, *register(
            style, lambda: pick(words, random)[1:], lambda digit: pick(digits[digit], random), random
        )

    return map(numbered, range(count))


def read_alone(reader, inks):
    return " ".join(reader.read(with_margin((255 - 220 * cropped(ink)).astype(np.uint8), 14)).text for ink in inks)


def structure_and_cells(reader, every_register):
    shapes = defaultdict(list)
    pairs = []
    for style, photo, tables in every_register:
        found = reader.read(photo).tables
        for number, table in enumerate(tables):
            is_right = len(found) == len(tables) and (found[number].rows, found[number].columns) == table[:2]
            shapes[style].append(is_right)
            by_place = {(cell.row, cell.column): cell for cell in found[number].cells} if is_right else {}
            pairs += [(cell, by_place.get(cell[:2])) for cell in table.cells if is_right]
    for style, outcomes in shapes.items():
        print(f"{style}: {sum(outcomes)} of {len(outcomes)} tables have the right rows and columns")
    for title, has_uprights in (("ruled", True), ("without upright rules", False)):
        own = [right for style in shapes if (style not in WITHOUT_UPRIGHTS) == has_uprights for right in shapes[style]]
        print(f"{title}: {np.mean(own):.1%} of {len(own)}")
    empty = [not (cell and cell.text) for truth, cell in pairs if not truth.text]
    written = [(truth, cell) for truth, cell in pairs if truth.text]
    lost = sum(not cell or not (cell.text or cell.unsure) for _, cell in written)
    print(f"empty cells left empty: {np.mean(empty):.1%} of {len(empty)}")
    print(f"cells with ink that are lost: {lost} of {len(written)}")
    labels = [truth.text for truth, _ in written]
    in_cells = character_error_rate(labels, [cell.text if cell else "" for _, cell in written])
    alone = character_error_rate(labels, [read_alone(reader, truth.inks) for truth, _ in written])
    print(f"CER {in_cells:.1%} in the cells, and {alone:.1%} for the same writing alone")


def in_prose(reader, data):
    for name in ("validation-pages", "field-pages"):
        pictures = [path for path in sorted(Path(data, name).iterdir()) if path.suffix in (".jpg", ".png")]
        print(
            f"{name}: a table is found in {sum(bool(reader.read(path).tables) for path in pictures)} of {len(pictures)}"
        )


def time_of_150_cells(reader):
    random = np.random.default_rng(0)
    words = [word for sentence in SENTENCES for word in sentence.split() if len(word) > 2]
    table = np.zeros((2339, 1654), np.float32)
    for row, column in product(range(25), range(6)):
        lay(
            table,
            generated_ink(words[(6 * row + column) % len(words)]),
            (100 + 240 * column, 100 + 84 * row, 240, 84),
            random,
            48,
        )
    for place in range(26):
        rule(table, 100 + (100 + 84 * place) * 1j, 1540 + (100 + 84 * place) * 1j, random, True)
    for place in range(7):
        rule(table, 100 + 240 * place + 100j, 100 + 240 * place + 2200j, random, True)
    prose = np.zeros_like(table)
    for row in range(25):
        text = " ".join(words[(6 * row + column) % len(words)] for column in range(6))
        lay(prose, generated_ink(text), (100, 100 + 84 * row, 1440, 84), random, 58)
    seconds = [
        min(_seconds(reader, (250 - 220 * cover).astype(np.uint8)) for _ in range(3)) for cover in (table, prose)
    ]
    print(
        f"150 cells take {seconds[0]:.2f} s, which is {seconds[0] / seconds[1]:.2f} times as long as 150 words of prose"
    )


def _seconds(reader, picture):
    started = time.process_time()
    reader.read(picture)
    return time.process_time() - started


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    text_reader = devnet.Reader()
    structure_and_cells(text_reader, registers(sys.argv[1], "--validation" in sys.argv, 90))
    in_prose(text_reader, sys.argv[1])
    time_of_150_cells(text_reader)
