"""Composed forms: generated blanks, filled with real handwriting and photographed by the scene generator.

`python -m benchmarks.forms DATA_DIR [--validation]` in `tests/`. Validation has other blanks and other handwriting.
With `--thousand`, it gives the cost of 1,000 forms in one workbook instead.
"""

import os
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
import openpyxl
from benchmarks.cost import cost
from filled_forms import fill, is_found, write_template
from PIL import Image
from support import DEVNET

import devnet
from devnet.base.script.spelling import DEVANAGARI_LETTERS
from devnet.data.selection import select
from devnet.data.synthetic.forms import STYLES, photo_of, random_blank
from devnet.data.synthetic.materials import pick
from devnet.reading.forms.drafting import fields_of

LIST_LENGTH, NOT_LISTED = 700, 0.12


def handwriting(data, is_validation):
    """Words, single vowels, and for each digit its pictures."""
    split = "validation" if is_validation else "test"
    words = [each for each in select("nepali-words").samples(split) if set(each.label) <= set(DEVANAGARI_LETTERS)]
    vowels = [] if is_validation else list(select(Path(data, "form-cells.zip")).samples("all"))
    digits = defaultdict(list)
    for source in ("dongre:digits", "dhcd:digits", "mnist") if is_validation else ("nhcd:digits", "cmaterdb", "mnist"):
        for sample in select(source).samples(split):
            digits[sample.label].append(sample.pixels)
    return words, vowels, digits


def forms(data, is_validation, work, blanks=12, copies=8):
    """For each blank: itself, its template, the lists of its choices, and its photos with their values."""
    random, (words, vowels, digits) = np.random.default_rng(int(is_validation)), handwriting(data, is_validation)
    trained_on = sorted({each.label for each in select("nepali-words").samples("train")})
    for number in range(blanks):
        blank, texts = random_blank(STYLES[number % len(STYLES)], random), sorted({each.label for each in words})
        listed = [each for each in texts if random.random() > NOT_LISTED]
        listed += [each for each in random.permutation(trained_on).tolist() if each not in texts][
            : LIST_LENGTH - len(listed)
        ]
        lists = defaultdict(listed.copy, {"work": sorted({each.label for each in vowels})} if vowels else {})

        def word_for(question):
            return pick(vowels if vowels and question.name == "work" else words, random)[1:]

        template = write_template(blank, work / str(number), lambda question: lists[question.name])  # noqa: B023
        filled = (fill(blank, random, word_for, lambda digit: pick(digits[digit], random)) for _ in range(copies))
        yield blank, template, lists, [(photo_of(blank.pixels, cover, random), values) for cover, values in filled]


def report(every_form):
    cells, seconds, found, refused, text_reader = defaultdict(list), [], [], 0, devnet.Reader()
    for blank, template, lists, photos in every_form:
        reader, drafted = devnet.FormReader(template), fields_of(blank.pixels, text_reader)
        found += [is_found(box, drafted) for _, box in blank.fields]
        for photo, values in photos:
            started = time.process_time()
            (row,) = reader.read(photo)
            seconds.append(time.process_time() - started)
            refused += bool(row.error)
            for question, _ in blank.fields:
                cell, value = row.cells.get(question.name), values[question.name]
                kind = (
                    "empty"
                    if not value
                    else "not listed"
                    if question.type == "choice" and value not in lists[question.name]
                    else question.type
                )
                outcome = (cell.value == value, cell.unsure) if cell else (False, True)
                for group in (kind, *["all but those not listed"] * (kind != "not listed")):
                    cells[group].append(outcome)
    for kind, outcomes in sorted(cells.items()):
        right, flagged = np.array(outcomes).T
        print(
            f"{kind}: {len(right)} cells, {right.mean():.1%} right, {flagged.mean():.1%} flagged, "
            f"{np.mean(~right & ~flagged):.1%} wrong and not flagged"
        )
    print(
        f"{refused} of {len(seconds)} photos refused; {np.median(seconds):.2f} s a form; "
        f"`form new` found {np.mean(found):.1%} of {len(found)} fields"
    )


def thousand(data, work, distinct=40):
    ((_, template, _, photos),) = forms(data, False, work, blanks=1, copies=distinct)
    (work / "scans").mkdir()
    for number in range(1000):
        Image.fromarray(photos[number % distinct][0]).save(work / f"scans/{number}.jpg", quality=90)
    spent = cost(*DEVNET, "form", "read", template, work / "scans", "--out", table := work / "table.xlsx")
    rows, doubtful = (sheet.max_row - 1 for sheet in openpyxl.load_workbook(table))
    print(f"{rows} rows, {doubtful} doubtful cells, a workbook of {table.stat().st_size / 1e6:.0f} MB: {spent}")


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    with tempfile.TemporaryDirectory() as folder:
        if "--thousand" in sys.argv:
            thousand(sys.argv[1], Path(folder))
        else:
            report(forms(sys.argv[1], "--validation" in sys.argv, Path(folder)))
