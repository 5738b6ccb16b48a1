"""A first template for a blank: each place for an answer, named after its printed label, with a guess at its type."""

import math
import re
from dataclasses import replace
from itertools import chain, combinations, count
from pathlib import Path
from statistics import median

import cv2
import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.files import path_from
from devnet.base.outputs import require_output, write_output
from devnet.base.script.spelling import UNREADABLE
from devnet.reading.forms.blank_lines import BlankInk, boxes_of, split_ink
from devnet.reading.forms.labels import LEFT, RIGHT, Labels, middle_of, name_for, text_of, type_for, words_in
from devnet.reading.forms.places import Place, open_space_after, places_in
from devnet.reading.forms.sheet_ink import part_of
from devnet.reading.forms.template import OWN_COLUMNS, Field, blank_pages, template_text
from devnet.reading.page_reader import PageReader, PathLike
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.line_reader import Options
from devnet.reading.stages.pipeline import find_lines, read_lines
from devnet.reading.stages.pixels import Pyramid, paper_grey
from devnet.reading.stages.results import Box, Word, box_around_boxes

_COLOUR = (20, 90, 220)
_OF_A_PLACE = 2  # In a mask in which ink is 1.


def new_form(blank: PathLike, out: PathLike) -> list[Path]:
    """Write a template to correct, and for each page a picture of its fields. Gives the paths of those pictures."""
    template = Path(out)
    require_output(template, [".json"], [Path(blank)])
    pages = blank_pages(Path(blank))
    reader = PageReader()
    fields = _named_apart([own for number, grey in enumerate(pages, 1) for own in fields_of(grey, reader, number)])
    if fields or not template.exists():
        stored = {"blank": path_from(template.parent, Path(blank)), "fields": [own.as_json() for own in fields]}
        write_output(template, template_text(stored))
    if not fields:
        raise DevnetError(
            f"{blank} has no box and no line to write on that could be found. If it is a filled form, give an empty "
            f"one. Or draw the fields with `devnet edit {template}`"
        )
    pictures = []
    for number, grey in enumerate(pages, 1):
        pictures.append(template.with_name(f"{template.stem}-fields{f'-{number}' if len(pages) > 1 else ''}.png"))
        write_output(pictures[-1], png_bytes(_drawn(grey, [own for own in fields if own.page == number])))
    return pictures


def fields_of(grey: np.ndarray, reader: PageReader, page: int = 1) -> list[Field]:
    ink = _ink_of_the_blank(grey, reader)
    without_lines = np.where(cv2.dilate(ink.print, np.ones((5, 5), np.uint8)), grey, np.uint8(paper_grey(grey)))
    words = _words_on(without_lines, reader)
    places = places_in(ink)
    places = _in_reading_order(places + _open_spaces(words, places, ink))
    labels = Labels(words, places, ink.text_height)
    fields: list[Field] = []
    for group in _with_options_together(places, labels):
        first = group[0]
        if len(group) > 1:
            fields.append(_option(group, labels, words, page))
        elif not _is_a_divider(first, labels, fields, ink):
            label = labels.of(first)
            fields.append(Field(name_for(label), _type_of(first, label), first.box, page, label=label))
            if first.kind == "boxes" and fields[-1].type == "digits":
                fields[-1] = replace(fields[-1], length=first.boxes)
    return fields


def _ink_of_the_blank(grey: np.ndarray, reader: PageReader) -> BlankInk:
    segments = [segment for line in find_lines(Pyramid(grey), reader.detector)[0] for segment in line.segments]
    text_height = median([segment.text_height for segment in segments] or [max(grey.shape) / 110])
    headlines = np.zeros(grey.shape, np.uint8)
    for segment in (segment for segment in segments if segment.text_height > 1.25 * text_height):
        cv2.fillPoly(headlines, [np.array(FoundLine((segment,)).outline)], 1)
    return split_ink(grey, text_height, headlines)


def _words_on(grey: np.ndarray, reader: PageReader) -> list[Word]:
    picture = Pyramid(grey)
    found, _ = find_lines(picture, reader.detector)
    lines, _ = read_lines(picture, found, reader.line_reader(Options()), reader.detector.settings)
    return [word for line in lines for word in line.words if re.search(r"\w|₹|:", word.text)]


def _open_spaces(words: list[Word], places: list[Place], ink: BlankInk) -> list[Place]:
    """After each label that ends in a colon, and has no place of another kind beside or under it."""
    taken = ink.print | ink.lines
    for place in places:
        part_of(taken, place.box)[:] = _OF_A_PLACE
    spaces = []
    for word in words:
        label = _up_to_its_colon(word, ink)
        is_in_a_cell = any(place.label_box and words_in(place.label_box, [word]) for place in places)
        if (
            label
            and not is_in_a_cell
            and not _has_a_place_below(label, taken, ink)
            and (space := open_space_after(label, taken, ink))
        ):
            spaces.append(space)
            part_of(taken, space.box)[:] = 1
    return spaces


def _up_to_its_colon(word: Word, ink: BlankInk) -> Box | None:
    """By its two dots, which the line model may take for a visarga, or leave out."""
    x, y, width, height = word.box
    unit = ink.text_height
    reach = round(1.2 * unit)
    left = max(x, x + width - reach)
    marks = [
        (left + own[0], *own[1:])
        for own in boxes_of(part_of(ink.print, (left, y - 3, x + width + reach - left, height + 6)))
    ]
    dots = [mark for mark in marks if max(mark[2:]) < 0.4 * unit and mark[0] > left]
    for upper, lower in combinations(dots, 2):
        if abs(upper[0] - lower[0]) < 0.15 * unit and 0.25 * unit < abs(upper[1] - lower[1]) < 0.9 * unit:
            end = max(mark[0] + mark[2] for mark in marks if mark[0] < upper[0] + 0.8 * unit)
            return x, y, end - x, height
    return None


def _has_a_place_below(label: Box, taken: np.ndarray, ink: BlankInk) -> bool:
    x, y, width, height = label
    return bool((part_of(taken, (x, y + height, width, round(1.3 * ink.text_height))) == _OF_A_PLACE).mean() > 0.15)


def _in_reading_order(places: list[Place]) -> list[Place]:
    rows: list[list[Place]] = []
    for place in sorted(places, key=lambda place: middle_of(place.box).imag):
        if not rows or middle_of(place.box).imag > rows[-1][0].box[1] + rows[-1][0].box[3]:
            rows.append([])
        rows[-1].append(place)
    return [place for row in rows for place in sorted(row, key=lambda place: place.box)]


def _with_options_together(places: list[Place], labels: Labels) -> list[list[Place]]:
    """Tick boxes or bubbles in one row are the options of one question, until another question stands between."""
    groups: list[list[Place]] = []
    for place in places:
        before = groups[-1][-1] if groups else None
        is_next = (
            before and before.kind == place.kind == "square" and labels.gap(before.box, place.box, RIGHT) < math.inf
        )
        if before and is_next and not _is_parted(before.box, place.box, labels):
            groups[-1].append(place)
        else:
            groups.append([place])
    return groups


def _is_parted(before: Box, after: Box, labels: Labels) -> bool:
    between = labels.beside(after, LEFT)
    is_a_question = bool(re.match(r"\d+[.)]", text_of(between))) or text_of(between).endswith((":", "?"))
    is_two_labels = bool(between) and labels.beside(before, RIGHT)[:1] not in ([], between[:1])
    return is_a_question or is_two_labels or labels.gap(before, after, RIGHT) > 12 * before[2]


def _option(group: list[Place], labels: Labels, words: list[Word], page: int) -> Field:
    boxes = [place.box for place in group]
    following = labels.beside(boxes[-1], RIGHT)
    side = RIGHT if following and labels.gap(boxes[-1], following[0].box, RIGHT) < 2 * boxes[-1][2] else LEFT
    leading = labels.beside(boxes[0], LEFT)
    names = [text_of(words_in(box, words) or labels.beside(box, side)) for box in boxes]
    if side == LEFT and names[1]:
        names[0] = text_of(leading[-1:])
        leading = leading[:-1]
    if not all(names) or len(set(names)) < len(names) or UNREADABLE in "".join(names):
        names = [str(number) for number in range(1, len(boxes) + 1)]
    label = text_of(leading or labels.above(box_around_boxes(boxes)))
    return Field(
        name_for(label),
        "option",
        box_around_boxes(boxes),
        page,
        label=label,
        options=dict(zip(names, boxes, strict=True)),
    )


def _is_a_divider(place: Place, labels: Labels, fields: list[Field], ink: BlankInk) -> bool:
    """A long line with no label, unless it goes on from the field above."""
    _, y, width, _ = place.box
    page_width = ink.lines.shape[1]
    if place.kind != "line" or width < 0.7 * page_width or labels.beside(place.box, LEFT):
        return False
    before = fields[-1].box if fields else (0, 0, 0, 0)
    return not (before[2] > 0.5 * page_width and y - before[1] - before[3] < ink.text_height)


def _type_of(place: Place, label: str) -> str:
    if place.kind == "square":
        return "tick"
    return type_for(label) or ("digits" if place.kind == "boxes" else "text")


def _named_apart(fields: list[Field]) -> list[Field]:
    taken = set(OWN_COLUMNS)
    named = []
    for own in fields:
        candidates = chain([own.name], (f"{own.name}_{number}" for number in count(2)))
        named.append(replace(own, name=next(name for name in candidates if name not in taken)))
        taken.add(named[-1].name)
    return named


def _drawn(grey: np.ndarray, fields: list[Field]) -> np.ndarray:
    picture = cv2.cvtColor(grey, cv2.COLOR_GRAY2RGB)
    size = max(20, max(grey.shape) // 70)
    for own in fields:
        for box in own.boxes:
            cv2.rectangle(picture, box, _COLOUR, max(2, size // 14))
        x, y, _, height = own.box
        text = caption(f"{own.name}: {own.type} {own.length or ''}", size)
        top = y - size if own.is_marked or height < size else y + (height - size) // 2
        part = part_of(picture, (x, max(0, top), text.shape[1], len(text)))
        cover = text[: len(part), : part.shape[1], None] / 255
        part[:] = (part * 0.25 + 190) * (1 - cover) + np.array(_COLOUR) * cover
    return picture
