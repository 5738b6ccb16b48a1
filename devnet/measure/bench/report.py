"""Benchmark results as one self-contained page."""

from collections.abc import Sequence

from devnet.measure.bench.chart import chart
from devnet.measure.bench.choosing import pareto_front, series_of
from devnet.measure.bench.measurement import Measurement
from devnet.measure.reports.markup import page

HEADER = ("model", "device", "threads", "size", "median", "p95", "load", "memory", "accuracy")


def cells(result: Measurement) -> tuple[str, ...]:
    def shown(value: float | None, unit: str) -> str:
        return "" if value is None else f"{value:,.1f} {unit}"

    accuracy = "" if result.accuracy is None else f"{result.score} of {result.count or 0:,}"
    return (
        result.model,
        result.setting,
        str(result.threads),
        shown(result.bytes / 1000, "kB"),
        shown(result.median_us, "us"),
        shown(result.p95_us, "us"),
        shown(result.load_ms, "ms"),
        shown(result.memory_mb, "MB"),
        accuracy + (" (scored on the host)" if result.accuracy_from == "host" else ""),
    )


def bench_page(results: Sequence[Measurement], advice: Sequence[str] = ()) -> bytes:
    series = series_of(results)
    front = [result for members in series.values() for result in pareto_front(members)]
    return page(
        "Accuracy against latency",
        "bench.html",
        advice=advice,
        chart=chart(results) if series else None,
        header=(*HEADER, "data", "Pareto front"),
        rows=[(*cells(result), result.data or "", "yes" if result in front else "") for result in results],
    )
