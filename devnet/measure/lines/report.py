"""A line model's evaluation as one self-contained page."""

from rapidfuzz.distance import Levenshtein

from devnet.base.script.spelling import SYLLABLE
from devnet.measure.lines.metrics import LineEvaluation, ReadLine
from devnet.measure.reports.markup import Html, page, picture, table, tag
from devnet.models.runs.folder import Histories
from devnet.reading.pictures.drawing import png_bytes


def evaluation_page(scored: LineEvaluation, histories: Histories) -> bytes:
    parts = [table(("Figure", "Value"), scored.rows())]
    if histories:
        from devnet.measure.reports.curves import learning_curves

        parts += [tag("h2", "Learning curves"), picture(learning_curves(histories), "Loss and accuracy by epoch")]
    parts += [
        tag("h2", f"The {len(scored.worst)} worst lines"),
        tag("p", "Under each picture is its label, and under that the answer. Syllables that differ are marked."),
        *map(_comparison, scored.worst),
    ]
    return page(f"{scored.model} on {scored.data}", *parts)


def _comparison(line: ReadLine) -> Html:
    # By syllable, as a vowel sign cannot be drawn apart from its letter.
    label, answer = ([match[0] for match in SYLLABLE.finditer(text)] for text in (line.label, line.answer))
    columns = []
    for block in Levenshtein.opcodes(label, answer):
        texts = "".join(label[block.src_start : block.src_end]), "".join(answer[block.dest_start : block.dest_end])
        names = ("span", "span") if block.tag == "equal" else ("del", "ins")
        columns.append(tag("span", *(tag(name, text or " ") for name, text in zip(names, texts, strict=True))))
    aligned = tag("div", *columns, class_="aligned")
    return tag("div", picture(png_bytes(line.picture), line.label), aligned, tag("small", line.name), class_="line")
