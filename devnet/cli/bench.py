from typing import Annotated

import typer
from typer import Option

from devnet.cli.common import MODEL_HELP, AsJson, kilobytes, print_json, print_table


def bench(
    models: Annotated[list[str], typer.Argument(help=MODEL_HELP)],
    threads: Annotated[int, Option(min=1, help="Threads to run with.")] = 1,
    as_json: AsJson = False,
) -> None:
    """Measure latency."""
    from devnet.bench.local import measure
    from devnet.runtime.model import LiteModel

    results = measure([LiteModel.open(model) for model in models], threads)
    if as_json:
        for result in results:
            print_json(result.as_json())
        return
    rows = [
        (r.model, kilobytes(r.bytes), f"{r.median_us:.1f} us", f"{r.p95_us:.1f} us", f"{r.load_ms:.1f} ms", r.threads)
        for r in results
    ]
    print_table([("model", "size", "median", "p95", "load", "threads"), *rows])
