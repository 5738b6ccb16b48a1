"""Rows of validation digits, to fit the confidence of numbers: `python -m benchmarks.digit_rows OUT` in `tests/`."""

import sys
from pathlib import Path

import numpy as np
from composing import digit_row
from support import save

from devnet.data.selection import select
from devnet.data.synthetic.materials import pick

SOURCES = ("dongre:digits", "dhcd:digits", "mnist")
KINDS = ("spaced", "touching", "comb", "line")


def write_rows(folder, count=300):
    random = np.random.default_rng(0)
    sets = [list(select(source).samples("validation")) for source in SOURCES]
    for number in range(count):
        digits = [pick(sets[number % len(sets)], random) for _ in range(random.integers(2, 8))]
        row = digit_row([digit.pixels for digit in digits], pick(KINDS, random), random)
        picture = save(row, folder / f"{number}.png")
        picture.with_suffix(".gt.txt").write_text("".join(digit.label for digit in digits), encoding="utf-8")


if __name__ == "__main__":
    write_rows(Path(sys.argv[1]))
