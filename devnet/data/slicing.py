"""Cut scanned collection sheets into a folder for each class."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from devnet.base.checksums import digest
from devnet.base.errors import UsageError
from devnet.base.outputs import write_output
from devnet.base.script.alphabet import label_of
from devnet.reading.characters.rows.segmenting import Cutout, cut_into_lines
from devnet.reading.pictures.decoding import decode
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.pictures.ink import shrink

_SAVED = (20, 140, 60)
_SKIPPED = (220, 40, 30)


@dataclass(frozen=True)
class Sliced:
    saved: int
    problems: list[str]
    overlay: Path


def parse_labels(text: str) -> list[str]:
    labels = [label_of(word) for word in re.split(r"[\s,]+", text) if word]
    if not labels:
        raise UsageError("--labels is empty: give the labels in order, separated by spaces")
    for label in labels:
        if label.startswith(".") or re.search(r'[<>:"/\\|?*]', label):
            raise UsageError(f"the label '{label}' cannot be a folder's name")
    return labels


def slice_sheet(sheet: Path, labels: list[str], out: Path, per_row: int | None = None) -> Sliced:
    """`labels` has one for each row, or one for each character in reading order."""
    grey = decode(sheet)
    rows = [[cutout for cutout in line if not cutout.is_dash] for line in cut_into_lines(grey)]
    expected = per_row or (Counter(map(len, rows)).most_common(1)[0][0] if rows else 0)
    row_labels, problems = _assign(labels, [len(row) for row in rows], expected)
    # Named by content, so that cutting a sheet twice adds nothing and two sheets of one name do not collide.
    name = f"{sheet.stem.lstrip('.')}-{digest([grey[::7, ::7].tobytes()])[:6]}"
    for row_number, (row, names) in enumerate(zip(rows, row_labels, strict=True), 1):
        for column, (cutout, label) in enumerate(zip(row, names, strict=False), 1):
            write_output(out / label / f"{name}-r{row_number:02}c{column:02}.png", png_bytes(cutout.picture))
    folder = out.resolve()
    overlay = folder.with_name(f"{folder.name}-overlays") / f"{name}.png"
    write_output(overlay, png_bytes(_overlay(grey, rows, row_labels)))
    return Sliced(sum(map(len, row_labels)), problems, overlay)


def _assign(labels: list[str], counts: list[int], expected: int) -> tuple[list[list[str]], list[str]]:
    """The labels of each row, which are none for a row that cannot be trusted, and the reasons."""
    if len(labels) == len(counts):
        wanted = [[label] * expected for label in labels]
    elif expected and -(-len(labels) // expected) == len(counts):
        wanted = [labels[start : start + expected] for start in range(0, len(labels), expected)]
    else:
        return [[] for _ in counts], [
            f"found {len(counts)} rows of about {expected}, which {len(labels)} labels do not fit"
        ]
    problems = [
        f"row {number} ({names[0]}) has {count} characters, not {len(names)}, so it was skipped"
        for number, (names, count) in enumerate(zip(wanted, counts, strict=True), 1)
        if count != len(names)
    ]
    return [names if count == len(names) else [] for names, count in zip(wanted, counts, strict=True)], problems


def _overlay(grey: np.ndarray, rows: list[list[Cutout]], row_labels: list[list[str]]) -> np.ndarray:
    small, factor = shrink(grey, 2000)
    canvas = cv2.cvtColor(small, cv2.COLOR_GRAY2RGB)
    captions = {label: caption(label, 26) for label in {label for names in row_labels for label in names}}
    for row, names in zip(rows, row_labels, strict=True):
        for index, cutout in enumerate(row):
            x, y, width, height = (value // factor for value in cutout.box)
            cv2.rectangle(canvas, (x - 2, y - 2), (x + width + 2, y + height + 2), _SAVED if names else _SKIPPED, 2)
            if names:
                text = captions[names[index]]
                patch = canvas[y : y + text.shape[0], x + width + 2 : x + width + 2 + text.shape[1]]
                cover = text[: patch.shape[0], : patch.shape[1], None] / 255
                patch[:] = patch * (1 - cover) + np.array(_SAVED) * cover
    return canvas
