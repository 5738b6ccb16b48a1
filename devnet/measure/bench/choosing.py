"""Which models are worth shipping."""

import re
from collections import defaultdict
from collections.abc import Sequence

from devnet.base.errors import UsageError
from devnet.measure.bench.measurement import Measurement
from devnet.measure.comparing import left_out_note


def parse_budget(text: str) -> float:
    """Microseconds."""
    match = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*(us|µs|ms|s)?\s*", text.lower().replace("μ", "µ"))
    if not match:
        raise UsageError(f"--budget must be a time such as 200us or 1.5ms, not '{text}'")
    return float(match[1]) * {"ms": 1e3, "s": 1e6}.get(match[2], 1)


def series_of(results: Sequence[Measurement]) -> dict[str, list[Measurement]]:
    """The scored results by setting, and by data too if that differs: accuracies compare only on the same pictures."""
    scored = [result for result in results if result.accuracy is not None]
    series = defaultdict(list)
    is_mixed = len({result.data for result in scored}) > 1
    for result in scored:
        counts = {other.count for other in scored if (other.setting, other.data) == (result.setting, result.data)}
        data = (
            f", on {result.count or 0:,} pictures of {result.data}"
            if len(counts) > 1
            else f", on {result.data}" * is_mixed
        )
        series[result.setting + data].append(result)
    return dict(series)


def notes_on(results: Sequence[Measurement]) -> list[str]:
    counts = dict.fromkeys((result.data, result.left_out) for result in results if result.left_out)
    stages = [
        f"{result.model}, on {result.device}: "
        + ", ".join(f"{name} {time:,.1f} ms" for name, time in result.stages_ms.items())
        for result in results
        if result.stages_ms
    ]
    return [*(f"Of {data}, {left_out_note(count)}" for data, count in counts), *stages]


def pareto_front(results: Sequence[Measurement]) -> list[Measurement]:
    """Fastest first: each result that is more accurate than every faster one."""
    front: list[Measurement] = []
    for result in sorted(results, key=lambda result: (result.median_us, -(result.accuracy or 0))):
        if not front or (result.accuracy or 0) > (front[-1].accuracy or 0):
            front.append(result)
    return front


def best_within(results: Sequence[Measurement], budget_us: float) -> dict[str, Measurement | None]:
    return {
        name: next((result for result in reversed(pareto_front(members)) if result.median_us <= budget_us), None)
        for name, members in series_of(results).items()
    }


def advice(results: Sequence[Measurement], budget_us: float) -> list[str]:
    return [
        f"Within {budget_us:g} us on {name}: "
        + (f"{best.model} ({best.score}, {best.median_us:,.1f} us)" if best else "no model is that fast")
        for name, best in best_within(results, budget_us).items()
    ]
