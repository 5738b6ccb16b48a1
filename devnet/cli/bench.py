from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError
from devnet.base.outputs import require_output, write_output
from devnet.cli.common import MODEL_HELP, SOURCE_HELP, AsJson, Host, Port, print_json, print_table

if TYPE_CHECKING:
    from devnet.measure.bench.measurement import Measurement


def bench(
    models: Annotated[list[str], typer.Argument(help=f"{MODEL_HELP} Or a .json of saved results, to merge.")],
    device: Annotated[str, Option(help="local, browser, adb or adb:SERIAL.")] = "local",
    data: Annotated[str | None, Option(help=f"Also score on this. {SOURCE_HELP}")] = None,
    report: Annotated[Path | None, Option(help="Write a self-contained .html page, or the chart as .svg.")] = None,
    budget: Annotated[str | None, Option(help="Name the most accurate model within a latency, such as 200us.")] = None,
    quantize: Annotated[list[str] | None, Option(help="Export runs so, or as all. May be repeated.")] = None,
    kind: Annotated[str | None, Option("--input", help="Export runs as image or as glyph.")] = None,
    threads: Annotated[list[int] | None, Option(min=1, max=256, help="May be repeated. [default: 1]")] = None,
    delegate: Annotated[list[str] | None, Option(help="For adb: xnnpack, gpu or nnapi. May be repeated.")] = None,
    benchmark_binary: Annotated[Path | None, Option(help="For adb: your own benchmark_model.")] = None,
    samples: Annotated[int, Option(min=1, max=5000, help="For a browser: pictures to score.")] = 500,
    reader: Annotated[bool, Option("--reader", help="Time the whole reader, on the pages in --data.")] = False,
    host: Host = "127.0.0.1",
    port: Port = 0,
    as_json: AsJson = False,
) -> None:
    """Measure latency, and accuracy against it."""
    from devnet.measure.bench.benchmark import Bench
    from devnet.measure.bench.choosing import parse_budget
    from devnet.training.exporting import ExportVariants

    variants = ExportVariants(quantize or (), kind)
    budget_us = None if budget is None else parse_budget(budget)
    needs_scores = budget or (report and report.suffix == ".svg")
    if needs_scores and not data and not any(model.lower().endswith((".json", ".jsonl")) for model in models):
        raise UsageError("--budget and a chart need accuracies: give --data")
    if report:
        require_output(report, [".html", ".svg"], map(Path, [*models, *filter(None, [data])]))
    benchmark = Bench(
        device,
        data,
        threads or (1,),
        delegate or ("xnnpack",),
        benchmark_binary,
        host,
        port,
        samples,
        reader,
    )
    results: list[Measurement] = []
    try:
        for result in benchmark.run(models, variants.of):
            results.append(result)
    finally:  # Whatever went wrong, finished measurements are kept.
        if results:
            _present(results, budget_us, report, as_json)
    if not results:
        raise DevnetError("nothing could be timed")


def _present(results: list["Measurement"], budget_us: float | None, report: Path | None, as_json: bool) -> None:
    from devnet.measure.bench.chart import chart
    from devnet.measure.bench.choosing import advice, best_within, notes_on, series_of
    from devnet.measure.bench.report import HEADER, bench_page, cells

    lines = [] if budget_us is None else advice(results, budget_us) or ["No result has an accuracy: give --data"]
    lines = [*notes_on(results), *lines]
    if as_json:
        for result in results:
            choice = {} if budget_us is None else {"best_in_budget": result in best_within(results, budget_us).values()}
            print_json(result.as_json() | choice)
    else:
        columns = [column for column in zip(HEADER, *map(cells, results), strict=True) if any(column[1:])]
        print_table(list(zip(*columns, strict=True)))
    for line in lines:
        (say if as_json else print)(line)
    if report:
        if report.suffix == ".svg" and not series_of(results):
            raise UsageError("a chart needs accuracies: give --data")
        write_output(report, chart(results).encode() if report.suffix == ".svg" else bench_page(results, lines))
        say(f"Wrote {report}")
