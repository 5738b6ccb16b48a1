"""The figures of an evaluation, from what the model answered."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from devnet.base.script.alphabet import in_order
from devnet.measure.reports.statistics import calibration_error, wilson_interval

THRESHOLDS = (0.0, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99)
NO_INK = "no ink"


class Answer(NamedTuple):
    label: str
    answer: str
    confidence: float
    rank: float  # Of the label among the candidates, from 0. Infinite for no ink.


class Misread(NamedTuple):
    name: str
    label: str
    answer: str
    confidence: float
    picture: np.ndarray


@dataclass(frozen=True)
class Evaluation:
    model: str
    data: str
    split: str
    accuracy: float
    count: int
    errors: int
    interval: tuple[float, float]  # Wilson's, at 95%.
    top: list[float]  # Top-1 to top-5 accuracy.
    no_ink: int
    left_out: dict[str, int]  # Pictures of classes that the model lacks.
    per_class: dict[str, float]
    confused: list[tuple[str, str, int]]  # Label, answer and count, most frequent first.
    false_accept_rate: float
    false_reject_rate: float
    true_accept_rate: float
    rejection: list[dict[str, float | None]]
    calibration_error: float
    stages: dict[str, float] = field(default_factory=dict)
    class_sizes: dict[str, int] = field(default_factory=dict)
    misread: list[Misread] = field(default_factory=list, repr=False)
    outcomes: list[list[int]] = field(default_factory=list, repr=False)

    def headline(self) -> str:
        low, high = self.interval
        return (
            f"{self.accuracy:.2%} on {self.data} ({self.split}): {self.errors:,} errors in {self.count:,}, "
            f"95% interval {low:.2%} to {high:.2%}"
        )

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("misread", "outcomes")}

    def rows(self) -> list[tuple[str, str]]:
        rejection = [point for point in self.rejection if point["threshold"] in (0.7, 0.9, 0.99) and point["accuracy"]]
        weakest = sorted(self.per_class.items(), key=lambda item: item[1])[:8]
        rows = [
            ("accuracy", self.headline()),
            ("top 1 to 5", "  ".join(f"{share:.2%}" for share in self.top)),
            ("weakest", "  ".join(f"{label} {share:.1%}" for label, share in weakest if share < 1)),
            ("confused", "  ".join(f"{label} as {answer} ({times})" for label, answer, times in self.confused[:8])),
            ("false accept", f"{self.false_accept_rate:.3%} of other classes' pictures are given a class (mean)"),
            ("false reject", f"{self.false_reject_rate:.2%} of a class's pictures are not given it (mean)"),
            ("true accept", f"{self.true_accept_rate:.2%} of a class's pictures are given it (mean)"),
            ("calibration", f"{self.calibration_error:.2%} between confidence and accuracy (15 bins)"),
            *(
                (f"sure >= {point['threshold']}", f"{point['accuracy']:.2%} right, {point['rejected']:.1%} rejected")
                for point in rejection
            ),
            *((f"stage {name}", f"{share:.2%}") for name, share in self.stages.items()),
            ("no ink", f"{self.no_ink} pictures, counted as errors" if self.no_ink else ""),
        ]
        if self.left_out:
            lacking = " ".join(list(self.left_out)[:30])
            rows.append(("left out", f"{sum(self.left_out.values()):,} pictures of classes the model lacks: {lacking}"))
        return [row for row in rows if row[1]]


def summarise(model: str, data: str, split: str, answers: list[Answer], left_out: dict[str, int]) -> Evaluation:
    count = len(answers)
    right = np.array([answer.label == answer.answer for answer in answers])
    confidences = np.array([answer.confidence for answer in answers])
    ranks = np.array([answer.rank for answer in answers])
    sizes = Counter(answer.label for answer in answers)
    given = Counter(answer.answer for answer in answers)
    hits = Counter(answer.label for answer in answers if answer.label == answer.answer)
    per_class = {label: hits[label] / sizes[label] for label in in_order(sizes)}
    confused = Counter((answer.label, answer.answer) for answer in answers if answer.label != answer.answer)
    true_accept_rate = float(np.mean(list(per_class.values())))
    return Evaluation(
        model=model,
        data=data,
        split=split,
        accuracy=float(right.mean()),
        count=count,
        errors=int(np.sum(~right)),
        interval=wilson_interval(int(right.sum()), count),
        top=[float(np.mean(ranks < k)) for k in range(1, 6)],
        no_ink=given[NO_INK],
        left_out=left_out,
        per_class=per_class,
        confused=[(label, answer, times) for (label, answer), times in confused.most_common()],
        false_accept_rate=float(np.mean([(given[c] - hits[c]) / max(count - sizes[c], 1) for c in sizes])),
        false_reject_rate=1 - true_accept_rate,
        true_accept_rate=true_accept_rate,
        rejection=[_above(threshold, confidences, right) for threshold in THRESHOLDS],
        calibration_error=calibration_error(confidences, right),
        class_sizes=dict(sizes),
        outcomes=[[int(not is_right), 1] for is_right in right],
    )


def _above(threshold: float, confidences: np.ndarray, right: np.ndarray) -> dict[str, float | None]:
    kept = confidences >= threshold
    accuracy = float(right[kept].mean()) if kept.any() else None
    return {"threshold": threshold, "rejected": float(1 - kept.mean()), "accuracy": accuracy}
