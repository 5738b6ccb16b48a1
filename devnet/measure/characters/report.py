"""An evaluation as one self-contained page."""

from collections import Counter

from devnet.base.script.alphabet import in_order
from devnet.measure.characters.metrics import Evaluation
from devnet.measure.reports.curves import learning_curves
from devnet.measure.reports.markup import Html, page, picture, table, tag
from devnet.reading.pictures.drawing import png_bytes

_MOST_IN_MATRIX = 80


def evaluation_page(scored: Evaluation, histories: dict[str, list[dict[str, float]]]) -> bytes:
    parts = [
        tag("p", f"The {scored.split} split. {scored.errors:,} errors in {scored.count:,} pictures."),
        _figures(scored),
    ]
    if scored.left_out:
        lacking = " ".join(scored.left_out)
        parts.append(
            tag("p", f"Left out: {sum(scored.left_out.values()):,} pictures of classes the model lacks: {lacking}")
        )
    if histories:
        parts += [tag("h2", "Learning curves"), picture(learning_curves(histories), "Loss and accuracy by epoch")]
    rejection = [
        (each["threshold"], f"{each['rejected']:.1%}", "" if each["accuracy"] is None else f"{each['accuracy']:.2%}")
        for each in scored.rejection
    ]
    per_class = [
        tag("figure", label, tag("small", f"{share:.1%} of {scored.class_sizes[label]}"))
        for label, share in scored.per_class.items()
    ]
    parts += [
        tag("h2", "Accuracy against rejection"),
        table(("Least confidence", "Rejected", "Accuracy of the rest"), rejection),
        tag("h2", "Accuracy by class"),
        tag("div", *per_class, class_="cards"),
        tag("h2", "Confusion matrix"),
        *_matrix(scored),
        tag("h2", f"Misread pictures ({len(scored.misread)} of {scored.errors})"),
        _gallery(scored),
    ]
    return page(f"{scored.model} on {scored.data}", *parts)


def _figures(scored: Evaluation) -> Html:
    low, high = scored.interval
    rows = [
        ("Accuracy", f"{scored.accuracy:.2%}", f"95% interval {low:.2%} to {high:.2%}"),
        ("Top 1 to 5", ", ".join(f"{share:.2%}" for share in scored.top), "The label is among that many candidates"),
        ("False accept", f"{scored.false_accept_rate:.3%}", "Other classes' pictures given a class; mean over classes"),
        ("False reject", f"{scored.false_reject_rate:.2%}", "A class's pictures not given it; mean over classes"),
        ("True accept", f"{scored.true_accept_rate:.2%}", "A class's pictures given it; mean over classes"),
        ("Calibration error", f"{scored.calibration_error:.2%}", "Mean gap between confidence and accuracy, 15 bins"),
        *((f"Piece {name}", f"{share:.2%}", "On every picture") for name, share in scored.stages.items()),
    ]
    return table(("Figure", "Value", "Meaning"), rows)


def _matrix(scored: Evaluation) -> list[Html]:
    counts = Counter({(label, answer): times for label, answer, times in scored.confused})
    counts.update(
        {(label, label): round(share * scored.class_sizes[label]) for label, share in scored.per_class.items()}
    )
    rows = in_order(sorted(scored.per_class, key=scored.per_class.__getitem__)[:_MOST_IN_MATRIX])
    columns = in_order({*rows, *(answer for label, answer in counts if label in rows)})

    def cell(label: str, answer: str) -> Html:
        if not (times := counts[label, answer]):
            return tag("td")
        colour = "46 125 80" if label == answer else "214 69 44"
        depth = 0.12 + 0.4 * (times / scored.class_sizes[label]) ** 0.4
        return tag("td", times, title=f"{label} read as {answer}", style=f"background: rgb({colour} / {depth:.2f})")

    lines = [tag("tr", tag("th", label), *(cell(label, answer) for answer in columns)) for label in rows]
    matrix = tag("table", tag("tr", tag("th"), *(tag("th", answer) for answer in columns)), *lines, class_="matrix")
    limit = f" Only the {len(rows)} weakest classes are shown." if len(rows) < len(scored.per_class) else ""
    return [tag("p", f"A row for each label, a column for each answer.{limit}"), tag("div", matrix, class_="scroll")]


def _gallery(scored: Evaluation) -> Html:
    figures = [
        tag(
            "figure",
            picture(png_bytes(each.picture), each.label),
            tag("figcaption", f"{each.label} as {each.answer}, {each.confidence:.2f}", tag("small", each.name)),
        )
        for each in scored.misread
    ]
    return tag("div", *figures, class_="cards")
