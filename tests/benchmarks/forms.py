"""Composed forms: generated blanks, filled with real handwriting and photographed by the scene generator.

`python -m benchmarks.forms DATA_DIR [--validation]` in `tests/`. Validation has other blanks and other handwriting.
With `--thousand`, it gives the cost of 1,000 forms in one workbook instead, and with `--calibrate`, the weights of
a cell's confidence. In untidy forms, a third of the cells have some trouble.
"""

import os
import sys
import tempfile
import time
from collections import defaultdict
from itertools import chain
from pathlib import Path

import numpy as np
import openpyxl
from benchmarks.cost import cost
from filled_forms import fill, write_template
from PIL import Image
from sklearn.linear_model import LogisticRegression
from support import DEVNET

import devnet
from devnet.base.script.spelling import DEVANAGARI_LETTERS
from devnet.data.selection import select
from devnet.data.synthetic.forms import STYLES, photo_of, random_blank
from devnet.data.synthetic.materials import pick
from devnet.reading.forms.alignment import Scan
from devnet.reading.forms.cells import weights_name
from devnet.reading.forms.page_forms import PageForms
from devnet.reading.forms.template import OTHER_INK

LIST_LENGTH = 700
NOT_LISTED = 0.12
ALL = "all but those not listed"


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


def forms(data, is_validation, work, blanks=12, copies=8, untidy_share=0.0):
    """For each blank: itself, its template, the lists of its choices, and its photos with what was written."""
    random = np.random.default_rng([int(is_validation), untidy_share > 0])
    words, vowels, digits = handwriting(data, is_validation)
    trained_on = sorted({sample.label for sample in select("nepali-words").samples("train")})
    texts = sorted({sample.label for sample in words})

    def word_for(question):
        return pick(vowels if vowels and question.name == "work" else words, random)[1:]

    for number in range(blanks):
        blank = random_blank(STYLES[number % len(STYLES)], random)
        listed = [text for text in texts if random.random() > NOT_LISTED]
        listed += [text for text in random.permutation(trained_on).tolist() if text not in texts][
            : LIST_LENGTH - len(listed)
        ]
        lists = defaultdict(listed.copy, {"work": sorted({sample.label for sample in vowels})} if vowels else {})
        template = write_template(blank, work / str(number), lambda question: lists[question.name])  # noqa: B023
        filled = (
            fill(blank, random, word_for, lambda digit: pick(digits[digit], random), untidy_share=untidy_share)
            for _ in range(copies)
        )
        yield (
            blank,
            template,
            lists,
            [(photo_of(blank.pixels, own.cover, random), own._replace(cover=None)) for own in filled],
        )


def groups_of(question, filled, lists):
    value = filled.values[question.name]
    if question.name in filled.troubles:
        return [f"untidy: {filled.troubles[question.name]}", ALL]
    if value and question.type == "choice" and value not in lists[question.name]:
        return ["not listed"]
    return [question.type if value else "empty", ALL]


def report(every_form):
    cells = defaultdict(list)
    seconds = []
    rows = []
    for blank, template, lists, photos in every_form:
        reader = devnet.FormReader(template)
        for photo, filled in photos:
            started = time.process_time()
            row, *_ = reader.read(photo)
            seconds.append(time.process_time() - started)
            rows.append(row)
            for question, _ in blank.fields:
                cell = row.cells.get(question.name)
                outcome = (cell.value == filled.values[question.name], cell.unsure) if cell else (False, True)
                for group in groups_of(question, filled, lists):
                    cells[group].append(outcome)
    for kind, outcomes in sorted(cells.items()):
        right, flagged = np.array(outcomes).T
        print(
            f"{kind}: {len(right)} cells, {right.mean():.1%} right, {flagged.mean():.1%} flagged, "
            f"{np.mean(~right & ~flagged):.1%} wrong and not flagged"
        )
    refused = sum(bool(row.error) for row in rows)
    stray = sum(OTHER_INK in row.unsure for row in rows)
    print(f"Of {len(rows)} photos, {refused} are refused and {stray} have other ink; {np.median(seconds):.2f} s a form")


def calibrate(every_form):
    """Prints the weights for `devnet.reading.forms.cells`."""
    examples = defaultdict(list)
    for blank, template, _, photos in every_form:
        (page,) = PageForms(template, None, None).pages
        for photo, filled in photos:
            alignment = page.blank.align(Scan(photo))
            judged = page.judged(photo, alignment)[1] if alignment and alignment.fits else {}
            for question, _ in blank.fields:
                if question.name in judged and judged[question.name].evidence:
                    cell, evidence = judged[question.name]
                    examples[weights_name(question.type)].append(
                        (*evidence, cell.value == filled.values[question.name])
                    )
    for name, rows in examples.items():
        table = np.array(rows)
        fitted = LogisticRegression(fit_intercept=False).fit(table[:, :-1], table[:, -1])
        # A sign of trouble must never make a cell surer.
        weights = fitted.coef_[0].clip(
            [-np.inf, 0, 0, -np.inf, -np.inf, -np.inf], [np.inf, np.inf, np.inf, 0, 0, np.inf]
        )
        print(f'"{name}": {tuple(weights.round(2).tolist())},  # {len(rows)} cells')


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
        options = sys.argv[1], "--validation" in sys.argv or "--calibrate" in sys.argv, Path(folder)
        if "--thousand" in sys.argv:
            thousand(sys.argv[1], Path(folder))
        elif "--calibrate" in sys.argv:
            calibrate(chain(forms(*options), forms(*options, untidy_share=1 / 3)))
        else:
            for title, share in (("Tidy", 0), ("Untidy", 1 / 3)):
                print(f"{title} forms")
                report(forms(*options, untidy_share=share))
