from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from devnet.cli.common import MODEL_HELP, SOURCE_HELP, AsJson, Only, accuracy_line, print_json, print_table
from devnet.console import say
from devnet.errors import UsageError
from devnet.files import require_writable, write_bytes

if TYPE_CHECKING:
    from devnet.evaluation.metrics import Evaluation


def evaluate(
    model: Annotated[str, typer.Argument(help=MODEL_HELP)],
    data: Annotated[str, Option(help=SOURCE_HELP)],
    split: Annotated[str | None, Option(help="train, validation, test or all. [default: test, or else all]")] = None,
    only: Only = None,
    bare: Annotated[bool, Option("--bare", help="Only scale each picture, as the simplest app would.")] = False,
    report: Annotated[Path | None, Option(help="Also write a self-contained HTML page.")] = None,
    conditions: Annotated[bool, Option("--conditions", help="Measure formats and conditions instead.")] = False,
    as_json: AsJson = False,
) -> None:
    """Score a model on labelled pictures."""
    from devnet.evaluation.scoring import evaluate as run_evaluation

    if conditions:
        if only or bare or report:
            raise UsageError("--conditions does not go with --only, --bare or --report")
        _print_robustness(model, data, split, as_json)
        return
    if report:
        require_writable(report.parent)
    scored = run_evaluation(model, data, split, only=only, bare=bare)
    if report:
        from devnet.evaluation.report import evaluation_page
        from devnet.runs import open_run

        write_bytes(report, evaluation_page(scored, open_run(model).history if Path(model).is_dir() else {}))
        say(f"Wrote {report}")
    if as_json:
        print_json({name: value for name, value in vars(scored).items() if name != "misread"})
    else:
        _print(scored)


def _print_robustness(model: str, data: str, split: str | None, as_json: bool) -> None:
    from devnet.data.selection import select
    from devnet.evaluation.robustness import robustness
    from devnet.runtime.model import LiteModel

    selection = select(data)
    split = split or ("validation" if "train" in selection.source.splits else "test")
    rows = robustness(LiteModel.open(model), selection.samples(split))
    if as_json:
        for row in rows:
            print_json(vars(row))
    else:
        print_table([(row.kind, row.name, f"keeps {row.kept:.1%} of {row.count}") for row in rows])


def _print(scored: "Evaluation") -> None:
    rejection = [each for each in scored.rejection if each["threshold"] in (0.7, 0.9, 0.99) and each["accuracy"]]
    weakest = sorted(scored.per_class.items(), key=lambda item: item[1])[:8]
    rows = [
        ("accuracy", accuracy_line(scored)),
        ("top 1 to 5", "  ".join(f"{share:.2%}" for share in scored.top)),
        ("weakest", "  ".join(f"{label} {share:.1%}" for label, share in weakest if share < 1)),
        ("confused", "  ".join(f"{label} as {answer} ({times})" for label, answer, times in scored.confused[:8])),
        ("false accept", f"{scored.false_accept_rate:.3%} of other classes' pictures are given a class (mean)"),
        ("false reject", f"{scored.false_reject_rate:.2%} of a class's pictures are not given it (mean)"),
        ("true accept", f"{scored.true_accept_rate:.2%} of a class's pictures are given it (mean)"),
        ("calibration", f"{scored.calibration_error:.2%} between confidence and accuracy (15 bins)"),
        *(
            (f"sure >= {each['threshold']}", f"{each['accuracy']:.2%} right, {each['rejected']:.1%} rejected")
            for each in rejection
        ),
        *((f"stage {name}", f"{share:.2%}") for name, share in scored.stages.items()),
        ("no ink", f"{scored.no_ink} pictures, counted as errors" if scored.no_ink else ""),
    ]
    if scored.left_out:
        lacking = " ".join(list(scored.left_out)[:30])
        rows.append(("left out", f"{sum(scored.left_out.values()):,} pictures of classes the model lacks: {lacking}"))
    print_table([row for row in rows if row[1]])
