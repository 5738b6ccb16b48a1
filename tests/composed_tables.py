"""Registers on grids of several styles, filled with pictures of handwriting and photographed."""

from itertools import product
from typing import NamedTuple

import cv2
import numpy as np
from filled_forms import row_ink, word_ink
from generated_pages import SENTENCES, handwritten

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS
from devnet.data.synthetic.forms import photo_of
from devnet.data.synthetic.materials import pick

STYLES = (
    "by hand",
    "printed",
    "uprights on a notebook",
    "notebook",
    "by hand on ruled paper",
    "open sides",
    "heavy frame",
    "by hand on squared paper",
    "level rules only",
)
WITHOUT_UPRIGHTS = ("notebook", "level rules only")
SHEET = (2000, 1654)
TEXT_HEIGHT = 30


class ComposedCell(NamedTuple):
    row: int
    column: int
    column_span: int
    text: str
    inks: list  # One for each of its lines.


class ComposedTable(NamedTuple):
    rows: int
    columns: int
    cells: list


def generated_ink(text, seed=3):
    return 1 - handwritten(text, seed, 48) / np.float32(255)


def cropped(ink):
    x, y, width, height = cv2.boundingRect((ink > 0.3).astype(np.uint8))
    return ink[y : y + height, x : x + width] if width else ink


def lay(cover, ink, box, random, height):
    x, y, width, room = box
    ink = cropped(ink)
    factor = min(height / len(ink), (width - 24) / ink.shape[1])
    ink = cv2.resize(ink, [max(2, round(side * factor)) for side in ink.shape[::-1]], interpolation=cv2.INTER_AREA)
    left = round(x + 10 + random.uniform(0, min(30, width - 20 - ink.shape[1])))
    top = round(y + (room - len(ink)) / 2 + random.normal(0, 0.05 * room))
    part = cover[top : top + len(ink), left : left + ink.shape[1]]
    np.maximum(part, ink.clip(0, 1)[: len(part), : part.shape[1]], out=part)


def rule(cover, start, end, random, is_by_hand, width=2, strength=1.0):
    points = np.linspace(start, end, 30)
    if is_by_hand:
        way = (end - start) / abs(end - start)
        points = np.linspace(start - way * random.uniform(-3, 12), end + way * random.uniform(-3, 12), 30)
        wobble = np.interp(np.arange(30), np.linspace(0, 29, 5), random.normal(0, 2.2, 5))
        points = points + 1j * way * (wobble + np.linspace(*random.normal(0, 2.5, 2), 30))
    line = np.zeros(cover.shape, np.uint8)
    cv2.polylines(
        line, [(np.stack([points.real, points.imag], 1) * 16).astype(np.int32)], False, 255, width, cv2.LINE_AA, 4
    )
    rows, columns = np.nonzero(line)
    cover[rows, columns] = np.maximum(cover[rows, columns], strength * line[rows, columns] / 255)


def _entry(kind, words, digits, script, random):
    if kind == "word":
        text, pixels = words()
        return text, word_ink(pixels)
    text = str(random.integers(1, 10 ** int(random.integers(1, 5)))).translate(str.maketrans(LATIN_DIGITS, script))
    return text, row_ink(text, digits, random)


def table_into(cover, blank, top, style, pitch, row_count, words, digits, random):
    """Gives the table, and where it ends."""
    has_uprights = style not in WITHOUT_UPRIGHTS
    is_drawn = has_uprights and style != "uprights on a notebook"
    kinds = ["word", *(pick(["word", "number", "number"], random) for _ in range(random.integers(2, 5)))]
    widths = np.array([random.uniform(290, 340) if kind == "word" else random.uniform(190, 240) for kind in kinds])
    widths *= min(1.25, 1440 / widths.sum())
    xs = np.rint(np.append(0, widths.cumsum()) + random.uniform(90, 1560 - widths.sum())).astype(int)
    line_counts = [1 + (is_drawn and row > 0 and random.random() < 0.15) for row in range(row_count)]
    ys = top + pitch * np.append(0, np.cumsum(line_counts))
    merged = int(random.integers(len(kinds) - 1)) if is_drawn and random.random() < 0.35 else None
    script = pick([DIGITS, LATIN_DIGITS], random)
    cells = []
    for row, column in product(range(row_count), range(len(kinds))):
        if row == 0 and column - 1 == merged:
            continue
        span = 1 + (row == 0 and column == merged)
        kind = kinds[column] if row else "word"
        count = (line_counts[row] if kind == "word" else 1) * (row == 0 or column == 0 or random.random() > 0.15)
        entries = [_entry(kind, words, digits, script, random) for _ in range(count)]
        room = (ys[row + 1] - ys[row]) // max(count, 1)
        width = xs[column + span] - xs[column] - 55 * (not has_uprights)
        for number, (_, ink) in enumerate(entries):
            height = min(pitch * random.uniform(0.6, 0.8), TEXT_HEIGHT * (1.9 if kind == "word" else 1.35))
            lay(cover, ink, (xs[column], ys[row] + number * room, width, room), random, height)
        cells.append(
            ComposedCell(row, column, span, " ".join(text for text, _ in entries), [ink for _, ink in entries])
        )
    _rule_the_table(cover, blank, xs, ys, merged, style, random)
    return ComposedTable(row_count, len(kinds), cells), ys[-1]


def _rule_the_table(cover, blank, xs, ys, merged, style, random):
    is_by_hand = "hand" in style or "notebook" in style
    sheet = cover if is_by_hand else blank
    width = int(random.integers(1, 4))
    for number, x in enumerate(xs if style not in WITHOUT_UPRIGHTS else []):
        is_outer = number in (0, len(xs) - 1)
        if not (is_outer and style == "open sides"):
            heavy = 4 * (is_outer and style == "heavy frame")
            rule(sheet, x + 1j * ys[int(number - 1 == merged)], x + 1j * ys[-1], random, is_by_hand, width + heavy)
    for number, y in enumerate(ys if "notebook" not in style else []):
        heavy = 4 * (number in (0, 1, len(ys) - 1) and style == "heavy frame")
        rule(sheet, xs[0] + 1j * y, xs[-1] + 1j * y, random, is_by_hand, width + heavy)


def paper_of(style, pitch, random):
    blank = np.zeros(SHEET, np.float32)
    strength = random.uniform(0.15, 0.35)
    if "squared" in style:
        blank[::40] = blank[1::40] = blank[:, ::40] = blank[:, 1::40] = 0.7 * strength
    elif "notebook" in style or "ruled" in style:
        step = pitch if "notebook" in style else 64
        blank[step::step] = blank[step + 1 :: step] = strength
    return blank


def register(style, words, digits, random):
    """A photo of a page, and its tables. There may be prose above and below."""
    pitch = int(random.integers(70, 92))
    blank = paper_of(style, pitch, random)
    cover = np.zeros(SHEET, np.float32)
    tables = []
    top = 2 * pitch
    count = 1 + (random.random() < 0.2)
    for number in range(count):
        if number or random.random() < 0.6:
            lay(cover, generated_ink(pick(SENTENCES, random)), (200, top, 1200, pitch), random, 2 * TEXT_HEIGHT)
            top += pitch
        row_count = int(random.integers(4, 7 if count > 1 else 13))
        table, top = table_into(cover, blank, top + pitch, style, pitch, row_count, words, digits, random)
        tables.append(table)
        top += pitch
    if random.random() < 0.5 and top + 2 * pitch < SHEET[0]:
        lay(cover, generated_ink(pick(SENTENCES, random)), (150, top, 1200, pitch), random, 2 * TEXT_HEIGHT)
    return photo_of((255 - 245 * blank).astype(np.uint8), cover, random, (2100, 1750)), tables
