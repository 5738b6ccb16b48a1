"""Forms that are filled with pictures of handwriting, whose answers are known."""

import json
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np
from composing import ink_of
from generated_pages import handwritten
from PIL import Image
from untidy_forms import write_untidily

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, in_digits
from devnet.data.synthetic.forms import write_into
from devnet.data.synthetic.materials import pick
from devnet.data.synthetic.ticks import TROUBLES, mark_into

# For each mark between digits: its stroke, in a square of the digits' height.
MARKS = {"/": [0.45 - 0.05j, 1.05j], "-": [0.5j, 0.45 + 0.5j], ".": [0.92j, 0.03 + 0.95j], ",": [0.1 + 0.85j, 1.15j]}


def word_ink(pixels):
    """From 0 to 1, without the paper."""
    pixels = cv2.resize(pixels, None, fx=(factor := 80 / len(pixels)), fy=factor, interpolation=cv2.INTER_CUBIC)
    ink = 1 - pixels / np.maximum(cv2.morphologyEx(pixels, cv2.MORPH_CLOSE, np.ones((21, 21))), 1).astype(np.float32)
    return np.clip((ink / max(np.quantile(ink, 0.98), 0.05) - 0.22) * 1.4, 0, 1)


def row_ink(text, digits, random):
    """`digits` gives a picture for a digit."""
    pieces = []
    for symbol in text:
        piece = np.zeros((84, 34), np.float32)
        if symbol in MARKS:
            ends = [(int(4 + 56 * end.real + random.normal(0, 1)), int(14 + 56 * end.imag)) for end in MARKS[symbol]]
            piece = cv2.line(piece, *ends, 1.0, 4)[:, : max(x for x, _ in ends) + 4]
        elif symbol != " ":
            ink = ink_of(digits(symbol), int(random.integers(48, 60)))
            top = int(random.integers(10, 18))
            piece = np.pad(ink, ((top, 84 - top - len(ink)), (0, 0)))
        pieces += [piece, np.zeros((84, int(random.integers(4, 16))), np.float32)]
    return np.hstack(pieces)


def number_for(question, random):
    """As it is written, and as the table should have it."""
    if question.type == "digits":
        text = "".join(map(str, random.integers(10, size=question.boxes or random.integers(2, 5))))
        return text, text
    if question.type == "date":
        day, month, year = random.integers((1, 1, 1950), (29, 13, 2027)).tolist()
        mark = "" if question.boxes else pick("//-.", random)
        return f"{day:02}{mark}{month:02}{mark}{year}", f"{year}-{month:02}-{day:02}"
    value = int(random.integers(10, 1000)) * pick([1, 10, 100], random)
    return pick([f"{value}", f"{value}/-", f"{value:,}"], random), str(value)


class Filled(NamedTuple):
    cover: np.ndarray  # Of the sheet, by the handwriting.
    values: dict
    troubles: dict


def fill(blank, random, words, digits, scripts=(DIGITS, LATIN_DIGITS), empty_share=0.08, untidy_share=0.0):
    """`words` gives a question's text and picture."""
    filled = Filled(np.zeros(blank.pixels.shape, np.float32), {}, {})
    script = pick(scripts, random)

    def ink_for(text):
        return row_ink(text, digits, random)

    for question, box in blank.fields:
        name = question.name
        is_untidy = untidy_share and random.random() < untidy_share
        if question.type == "tick":
            filled.values[name] = _tick(filled, name, box, is_untidy, random)
            continue
        if not is_untidy and random.random() < empty_share:
            filled.values[name] = ""
            continue
        if question.type in ("text", "choice"):
            value, pixels = words(question)
            text = value
            ink = word_ink(pixels)
        else:
            text, value = number_for(question, random)
            text = in_digits(text, script)
            ink = ink_for(text)
        if is_untidy:
            filled.troubles[name], value = write_untidily(
                filled.cover, question, box, (text, value, ink), ink_for, random
            )
        elif question.boxes:
            edges = pairwise(np.linspace(box[0], box[0] + box[2], question.boxes + 1).astype(int).tolist())
            for symbol, (left, right) in zip(text, edges, strict=True):
                write_into(
                    filled.cover,
                    ink_of(digits(symbol), 64),
                    (left, box[1], right - left, box[3]),
                    random,
                    is_centred=True,
                )
        else:
            write_into(filled.cover, ink, box, random)
        filled.values[name] = value
    return filled


def _tick(filled, name, box, is_untidy, random):
    if is_untidy:
        filled.troubles[name] = pick(list(TROUBLES), random)
        trouble = TROUBLES[filled.troubles[name]]
        trouble.draw(filled.cover, box, random)
        return "yes" if trouble.means_yes else "no"
    value = pick(["yes", "no"], random)
    if value == "yes":
        mark_into(filled.cover, box, random)
    return value


def answered(blank, answers, seed):
    """The cover of a sheet on which one generated hand has written these texts."""
    random, cover = np.random.default_rng(seed), np.zeros(blank.pixels.shape, np.float32)
    for (question, (x, y, width, height)), text in zip(blank.fields, answers, strict=True):
        if question.type == "tick" and text == "yes":
            mark_into(cover, (x, y, width, height), random)
        elif question.type != "tick" and text:
            step = width // (question.boxes or 1)
            for number, part in enumerate(text if question.boxes else [text]):
                ink = 1 - handwritten(part, seed, 48) / np.float32(255)
                ink = np.pad(ink, ((max(0, 72 - len(ink)) // 2,) * 2, (0, 0)))
                write_into(cover, ink, (x + number * step, y, step, height), random, is_centred=bool(question.boxes))
    return cover


def write_template(blank, folder, choices):
    folder.mkdir(parents=True, exist_ok=True)
    Image.fromarray(blank.pixels).save(folder / "blank.png", optimize=True)
    fields = [
        {"name": question.name, "type": question.type, "box": box}
        | ({"choices": choices(question)} if question.type == "choice" else {})
        | ({"length": question.boxes} if question.type == "digits" and question.boxes else {})
        for question, box in blank.fields
    ]
    rows = ",\n".join(f"  {json.dumps(each, ensure_ascii=False)}" for each in fields)
    (folder / "form.json").write_text(
        f'{{"format": 1, "blank": "blank.png", "fields": [\n{rows}\n]}}\n', encoding="utf-8"
    )
    return folder / "form.json"


def is_found(box, fields):
    """Whether one of the fields holds the middle of the box, and is about as wide."""
    x, y, width, height = box
    return any(
        left < x + width / 2 < left + wide
        and top < y + height / 2 < top + high
        and 0.7 < wide / width < 1.4
        and high < 2 * height
        for left, top, wide, high in (each.box for each in fields)
    )
