from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.base.console import say
from devnet.base.errors import UsageError
from devnet.base.outputs import require_output, write_output
from devnet.cli.common import MODEL_HELP, SOURCE_HELP, AsJson, ChosenLanguage, Only, print_json, print_table


def evaluate(
    models: Annotated[list[str], typer.Argument(help=f"{MODEL_HELP} Several are compared.")],
    data: Annotated[str | None, Option(help=f"{SOURCE_HELP} [default: what the run trained on]")] = None,
    split: Annotated[str | None, Option(help="train, validation, test or all. [default: test, or else all]")] = None,
    only: Only = None,
    language: ChosenLanguage = None,
    bare: Annotated[bool, Option("--bare", help="Only scale each picture, as the simplest app would.")] = False,
    report: Annotated[Path | None, Option(help="Also write a self-contained HTML page.")] = None,
    conditions: Annotated[bool, Option("--conditions", help="Measure formats and conditions instead.")] = False,
    as_json: AsJson = False,
) -> None:
    """Score a model on labelled pictures, or compare several."""
    from devnet.measure.scoring import evaluate as run_evaluation

    model, *others = models
    if data is None and (others or conditions):
        raise UsageError("--conditions, and a comparison of several models, need --data")
    if data and others:
        if report or conditions:
            raise UsageError("--report and --conditions take one model")
        _print_comparison(models, data, split, as_json, only=only, bare=bare, language=language)
        return
    if data and conditions:
        if only or bare or report:
            raise UsageError("--conditions does not go with --only, --bare or --report")
        _print_robustness(model, data, split, as_json)
        return
    if report:
        require_output(report, [".html"], map(Path, filter(None, [model, data])))
    scored = run_evaluation(model, data, split, only=only, bare=bare, language=language)
    if report:
        from devnet.measure.scoring import report_page
        from devnet.models.runs.folder import open_run

        history = open_run(model).history if Path(model).is_dir() else {}
        write_output(report, report_page(scored, history))
        say(f"Wrote {report}")
    if as_json:
        print_json(scored.as_json())
    else:
        print_table(scored.rows())


def _print_comparison(names: list[str], data: str, split: str | None, as_json: bool, **options: object) -> None:
    from devnet.data.selection import select_for
    from devnet.measure.comparing import SharedPictures, left_out_note, pairs_of
    from devnet.reading.opening import open_model

    models = list(map(open_model, names))
    pictures = SharedPictures(models, select_for(models[0].task, data), split)
    scores = [pictures.score(model, **options) for model in models]
    pairs = list(pairs_of(models, scores))
    if as_json:
        results = {"models": [score.as_json() for score in scores], "pairs": list(map(vars, pairs))}
        print_json(results | {"left_out": pictures.left_out})
        return
    print_table([(model.name, score.headline()) for model, score in zip(models, scores, strict=True)])
    print(f"{left_out_note(pictures.left_out)}\n" if pictures.left_out else "")
    header = ("A", "B", "only A right", "only B right", "A's error rate less B's", f"p ({pairs[0].test})")
    rows = [
        (
            *(pair.first, pair.second, f"{pair.only_first_right:,}", f"{pair.only_second_right:,}"),
            f"{pair.difference:+.2%} ({pair.interval[0]:+.2%} to {pair.interval[1]:+.2%})",
            f"{pair.p:.2g}",
        )
        for pair in pairs
    ]
    print_table([header, *rows])


def _print_robustness(model: str, data: str, split: str | None, as_json: bool) -> None:
    from devnet.data.selection import select
    from devnet.measure.characters.robustness import robustness
    from devnet.reading.characters.model import CharacterModel

    selection = select(data)
    split = split or ("validation" if "train" in selection.source.splits else "test")
    rows = robustness(CharacterModel.open(model), selection.samples(split))
    if as_json:
        for row in rows:
            print_json(vars(row))
    else:
        print_table([(row.kind, row.name, f"keeps {row.kept:.1%} of {row.count}") for row in rows])
