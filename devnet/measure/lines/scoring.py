"""Run a line model over labelled pictures of one word or line each."""

import heapq
from collections.abc import Iterable

import numpy as np

from devnet.base.errors import DevnetError
from devnet.data.source import Sample
from devnet.measure.lines.metrics import LineEvaluation, ReadLine, characters_of, edits, error_rates, words_right
from devnet.measure.reports.statistics import calibration_error
from devnet.reading.language_files import checked_options
from devnet.reading.lines.framing import scaled
from devnet.reading.lines.model import LineModel
from devnet.reading.lines.sizes import INPUT_WIDTH

_WORST_KEPT = 80


def score(
    model: LineModel,
    samples: Iterable[Sample],
    data: str,
    split: str,
    only: str | None = None,
    bare: bool = False,
    language: str | None = None,
) -> LineEvaluation:
    labels = []
    answers = []
    confidences = []
    right = []
    worst: list[tuple[float, int, ReadLine]] = []
    for name, label, pixels in samples:
        if bare:
            answer = model.greedy_text(pixels)
        else:
            words = model.words(pixels, checked_options(only, language))
            answer = " ".join(word.text for word in words)
            words = [w for w in words if characters_of(w.text)]
            confidences += [word.confidence for word in words]
            right += words_right(label, [word.text for word in words])
        labels.append(label)
        answers.append(answer)
        ((distance, length),) = edits([label], [answer], characters_of)
        if distance:
            line = ReadLine(name, label, answer, scaled(pixels, INPUT_WIDTH))
            heapq.heappush(worst, (distance / (length + 3), len(labels), line))
            if len(worst) > _WORST_KEPT:
                heapq.heappop(worst)
    if not labels:
        raise DevnetError(f"the {split} split of {data} has no picture that can be read")
    is_right = np.array(right, bool)
    is_sure = np.array(confidences) >= model.recogniser.settings.unsure_below
    return LineEvaluation(
        model.name,
        data,
        split,
        len(labels),
        **error_rates(labels, answers),
        unsure=float(np.mean(~is_sure)) if right else None,
        sure_accuracy=float(is_right[is_sure].mean()) if is_sure.any() else None,
        calibration_error=calibration_error(np.array(confidences), is_right) if right else None,
        worst=[line for _, _, line in sorted(worst, reverse=True)],
        outcomes=edits(labels, answers, characters_of).tolist(),
    )
