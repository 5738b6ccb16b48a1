"""A line model's evaluation as one self-contained page."""

from rapidfuzz.distance import Levenshtein

from devnet.base.script.spelling import SYLLABLE
from devnet.measure.lines.metrics import LineEvaluation, ReadLine
from devnet.measure.reports.curves import learning_curves
from devnet.measure.reports.markup import page
from devnet.models.runs.folder import Histories


def evaluation_page(scored: LineEvaluation, histories: Histories) -> bytes:
    curves = learning_curves(histories) if histories else None
    return page(f"{scored.model} on {scored.data}", "lines.html", scored=scored, curves=curves, aligned=_aligned)


def _aligned(line: ReadLine) -> list[tuple[str, str]]:
    """Parts of the label and of the answer. By syllable, as a vowel sign cannot be drawn apart from its letter."""
    label = [match[0] for match in SYLLABLE.finditer(line.label)]
    answer = [match[0] for match in SYLLABLE.finditer(line.answer)]
    return [
        ("".join(label[block.src_start : block.src_end]), "".join(answer[block.dest_start : block.dest_end]))
        for block in Levenshtein.opcodes(label, answer)
    ]
