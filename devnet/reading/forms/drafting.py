"""A first template for a blank: each place for an answer, named after its printed label, with a guess at its type."""

import os
import re
from dataclasses import replace
from pathlib import Path
from statistics import median

import cv2
import numpy as np

from devnet.base.errors import DevnetError
from devnet.base.outputs import output, require_output
from devnet.base.script.spelling import without_punctuation
from devnet.reading.forms.places import Place, places_in, split_ink
from devnet.reading.forms.template import OWN_COLUMNS, Field, blank_pages, template_text
from devnet.reading.pictures.drawing import caption, png_bytes
from devnet.reading.reader import Reader
from devnet.reading.stages.results import Box, Word

_TYPES_BY_LABEL = {
    "date": r"date|\bdob\b|दिनांक|दिनाङ्क|तारी[खख़]|तिथि|मिति",
    "amount": r"amount|\bfees?\b|total|income|salary|price|₹|\brs\b"
    r"|राशि|रकम|रक्कम|शुल्क|रुपय|रुपैय|(^| )(आय|रु|कुल)( |$)|उत्पन्न|वेतन",
    "digits": r"phone|mobile|number|\b(no|pin|age|code|roll|marks|year|ward)\b|aadha+r|account"
    r"|फ़?ोन|मोबा[इई]ल|दूरध्वनी|नंबर|नम्बर"
    r"|संख्या|क्रमांक|पिन|आधार|खाता|उम्र|आयु|उमेर|(^| )(वय|नं|वडा|वर्ष|अंक)( |$)",
}
_COLOUR = (20, 90, 220)


def new_form(blank: str | os.PathLike[str], out: str | os.PathLike[str]) -> list[Path]:
    """Write a template to correct, and for each page a picture of its fields. Gives the paths of those pictures."""
    blank, out, reader = Path(blank), Path(out), Reader()
    require_output(out, [".json"], [blank])
    pages = blank_pages(blank)
    fields = _named_apart([each for number, grey in enumerate(pages, 1) for each in fields_of(grey, reader, number)])
    if not fields:
        raise DevnetError(f"{blank} has no box and no line to write on that could be found: write the template by hand")
    try:
        named = Path(os.path.relpath(blank.resolve(), out.resolve().parent)).as_posix()
    except ValueError:  # It is on another drive.
        named = str(blank.resolve())
    with output(out, may_replace=False) as stream:  # An earlier template may have been corrected.
        stream.write(template_text(named, fields).encode(errors="backslashreplace"))
    pictures = [out.with_name(f"{out.stem}-fields{f'-{n + 1}' * (len(pages) > 1)}.png") for n in range(len(pages))]
    for number, (grey, path) in enumerate(zip(pages, pictures, strict=True), 1):
        with output(path, may_replace=False) as stream:
            stream.write(png_bytes(_drawn(grey, [each for each in fields if each.page == number])))
    return pictures


def fields_of(grey: np.ndarray, reader: Reader, page: int = 1) -> list[Field]:
    heights = [segment.text_height for line in reader.find_lines(grey) for segment in line.segments]
    text_height = median(heights or [max(grey.shape) / 110])
    lines, print_ = split_ink(grey, text_height)
    places = places_in(lines, print_, text_height)
    without_lines = np.where(cv2.dilate(lines, np.ones((5, 5), np.uint8)), np.uint8(np.median(grey)), grey)
    words = [word for word in reader.read(without_lines).words if re.search(r"\w|₹", word.text)]
    fields: list[Field] = []
    for place in _in_reading_order(places):
        label = _label(place, words, [each.box for each in places], text_height)
        is_a_divider = (
            place.kind == "line"
            and place.box[2] > 0.7 * grey.shape[1]
            and not _beside(place.box, words, [], text_height)
        )
        if not is_a_divider or (
            fields
            and fields[-1].box[2] > 0.5 * grey.shape[1]
            and place.box[1] - sum(fields[-1].box[1::2]) < text_height
        ):
            fields.append(_typed(Field(_name(label), "text", place.box, page, label=label), place))
    return fields


def _in_reading_order(places: list[Place]) -> list[Place]:
    rows: list[list[Place]] = []
    for place in sorted(places, key=lambda each: each.box[1] + each.box[3] / 2):
        if not rows or place.box[1] + place.box[3] / 2 > sum(rows[-1][0].box[1::2]):
            rows.append([])
        rows[-1].append(place)
    return [place for row in rows for place in sorted(row)]


def _beside(box: Box, words: list[Word], boxes: list[Box], text_height: float, side: int = -1) -> list[Word]:
    """The run of words next to the box in its row, to its left or its right, before any other field."""

    def distance(other: Box) -> float:
        is_in_the_row = box[1] - text_height / 2 < other[1] + other[3] / 2 < box[1] + box[3] + text_height / 2
        gap = box[0] - other[0] - other[2] if side < 0 else other[0] - box[0] - box[2]
        return gap if is_in_the_row and gap > -text_height and other != box else np.inf

    found: list[Word] = []
    limit = min(map(distance, boxes), default=np.inf)
    for word in sorted(words, key=lambda each: distance(each.box)):
        if distance(word.box) >= limit or (
            found and distance(word.box) - distance(found[-1].box) - found[-1].box[2] > 2.5 * text_height
        ):
            break
        if not found or abs(word.box[1] - found[0].box[1]) < 1.2 * text_height:
            found.append(word)
    return found[::side]


def _label(place: Place, words: list[Word], boxes: list[Box], text_height: float) -> str:
    x, y, width, _ = place.box
    found = _beside(place.box, words, boxes, text_height)
    if place.kind == "square" and (after := _beside(place.box, words, boxes, text_height, 1)):
        found = after if not found or after[0].box[0] - x - width < x - sum(found[-1].box[::2]) else found
    above = [
        each
        for each in words
        if x - text_height < each.box[0] + each.box[2] / 2 < x + width and sum(each.box[1::2]) < y + text_height
    ]
    if not found and above:  # Such as the head of a table's column.
        lowest = max(each.box[1] + each.box[3] / 2 for each in above)
        found = sorted(
            (each for each in above if each.box[1] + each.box[3] / 2 > lowest - text_height),
            key=lambda each: each.box[0],
        )
    return " ".join(word.text for word in found)


def _name(label: str) -> str:
    """The English part of a label in two languages. It has no spaces, as those part the names in `unsure`."""
    label = re.sub(r"^\(?\d+[.)] *", "", label)
    words = re.findall("[A-Za-z]{2,}", label) or without_punctuation(re.sub("[₹\ufffd]", "", label)).split()
    return "_".join(words[-5:]).lower() or "field"


def _typed(field: Field, place: Place) -> Field:
    if place.kind == "square":
        return replace(field, type="tick")
    kind = next((name for name, pattern in _TYPES_BY_LABEL.items() if re.search(pattern, field.label.lower())), "text")
    if place.kind == "boxes" and kind in ("text", "digits") and not re.search("name|नाम|नाव", field.label.lower()):
        return replace(field, type="digits", length=place.boxes)
    return replace(field, type=kind)


def _named_apart(fields: list[Field]) -> list[Field]:
    taken, named = set(OWN_COLUMNS), []
    for each in fields:
        name = next(name for n in range(1, len(fields) + 3) if (name := each.name + f"_{n}" * (n > 1)) not in taken)
        taken.add(name)
        named.append(replace(each, name=name))
    return named


def _drawn(grey: np.ndarray, fields: list[Field]) -> np.ndarray:
    picture, size = cv2.cvtColor(grey, cv2.COLOR_GRAY2RGB), max(20, max(grey.shape) // 55)
    for each in fields:
        x, y, width, height = each.box
        cv2.rectangle(picture, (x, y), (x + width, y + height), _COLOUR, max(2, size // 14))
        text = caption(f"{each.name}: {each.type} {each.length or ''}", size)
        part = picture[max(0, y + (height - size) // 2 if height > size else y - size) :, x:][
            : len(text), : text.shape[1]
        ]
        cover = text[: len(part), : part.shape[1], None] / 255
        part[:] = (part * 0.25 + 190) * (1 - cover) + np.array(_COLOUR) * cover
    return picture
