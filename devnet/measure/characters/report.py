"""An evaluation as one self-contained page."""

from collections import Counter

from devnet.base.script.alphabet import in_order
from devnet.measure.characters.metrics import Evaluation
from devnet.measure.reports.curves import learning_curves
from devnet.measure.reports.markup import page

_MOST_IN_MATRIX = 80


def evaluation_page(scored: Evaluation, histories: dict[str, list[dict[str, float]]]) -> bytes:
    counts = Counter({(label, answer): times for label, answer, times in scored.confused})
    for label, share in scored.per_class.items():
        counts[label, label] = round(share * scored.class_sizes[label])
    weakest = in_order(sorted(scored.per_class, key=scored.per_class.__getitem__)[:_MOST_IN_MATRIX])
    rejection = [
        (
            point["threshold"],
            f"{point['rejected']:.1%}",
            "" if point["accuracy"] is None else f"{point['accuracy']:.2%}",
        )
        for point in scored.rejection
    ]
    return page(
        f"{scored.model} on {scored.data}",
        "characters.html",
        scored=scored,
        figures=_figures(scored),
        curves=learning_curves(histories) if histories else None,
        rejection=rejection,
        counts=counts,
        rows=weakest,
        columns=in_order({*weakest, *(answer for label, answer in counts if label in weakest)}),
    )


def _figures(scored: Evaluation) -> list[tuple[str, ...]]:
    """Each with its value and its meaning."""
    low, high = scored.interval
    return [
        ("Accuracy", f"{scored.accuracy:.2%}", f"95% interval {low:.2%} to {high:.2%}"),
        ("Top 1 to 5", ", ".join(f"{share:.2%}" for share in scored.top), "The label is among that many candidates"),
        ("False accept", f"{scored.false_accept_rate:.3%}", "Other classes' pictures given a class; mean over classes"),
        ("False reject", f"{scored.false_reject_rate:.2%}", "A class's pictures not given it; mean over classes"),
        ("True accept", f"{scored.true_accept_rate:.2%}", "A class's pictures given it; mean over classes"),
        ("Calibration error", f"{scored.calibration_error:.2%}", "Mean gap between confidence and accuracy, 15 bins"),
        *((f"Piece {name}", f"{share:.2%}", "On every picture") for name, share in scored.stages.items()),
    ]
