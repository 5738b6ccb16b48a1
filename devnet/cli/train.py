from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.cli.common import SOURCE_HELP, kilobytes, print_table, quantization_line
from devnet.models.runs.recipe import CHOICES
from devnet.models.runs.registry import MODELS


def _variant(name: str, meaning: str) -> str:
    choices = f": {', '.join(CHOICES[name])}" if name in CHOICES else ""
    defaults = [f"{model} {entry.defaults[name]}" for model, entry in MODELS.items() if name in entry.defaults]
    return f"{meaning}{choices}. Defaults: {'; '.join(defaults)}."


def train(
    model: Annotated[str, typer.Argument(help="One of `devnet models`. A released name replays its recipe.")],
    data: Annotated[list[str] | None, Option(help=f"{SOURCE_HELP} May be repeated. [default: dhcd]")] = None,
    unlabelled: Annotated[list[str] | None, Option(help="Pages, lines or a work folder to learn a hand from.")] = None,
    limit: Annotated[int | None, Option(help="For a quick trial, take at most so many pictures a source.")] = None,
    epochs: Annotated[int | None, Option(help="Passes over the data.")] = None,
    seed: Annotated[int | None, Option(help="The same seed gives the same run. [default: 0]")] = None,
    out: Annotated[Path | None, Option(help="The run's folder. [default: runs/MODEL-N]")] = None,
    resume: Annotated[bool, Option("--resume", help="Go on with an interrupted run.")] = False,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace the run in --out.")] = False,
    start: Annotated[str | None, Option("--from", help="Fine-tune this run or released model.")] = None,
    recipe: Annotated[Path | None, Option(help="A JSON file of settings, or another run's run.json.")] = None,
    batch_size: Annotated[int | None, Option(help="Examples a step.")] = None,
    learning_rate: Annotated[float | None, Option(help="The peak learning rate.")] = None,
    augment: Annotated[float | None, Option(help="Strength of augmentation: 0 for none, 1 for the usual.")] = None,
    layers: Annotated[str | None, Option(help=_variant("layers", "Convolution widths, kernels and strides"))] = None,
    hidden: Annotated[str | None, Option(help=_variant("hidden", "Hidden units, such as 100 or 200-100"))] = None,
    zoning: Annotated[str | None, Option(help=_variant("zoning", "Fixed or elastic zones"))] = None,
    kernel: Annotated[str | None, Option(help=_variant("kernel", "The SVM's kernel"))] = None,
    features: Annotated[str | None, Option(help=_variant("features", "The network's input"))] = None,
    resolution: Annotated[int | None, Option(help=_variant("resolution", "The side of the skeleton's grid"))] = None,
    trees: Annotated[int | None, Option(help=_variant("trees", "The forest's size"))] = None,
) -> None:
    """Train a model, and export it as a .tflite.

    \b
    Examples:
      devnet train cnn                                     single characters, from DHCD
      devnet train cnn --limit 2000 --epochs 2             a quick trial on a part of the data
      devnet train line --from text-base --data work/      learn from the lines that you checked
      devnet train line --from text-base --unlabelled scans/
    """
    from devnet.training.trainer import train as run_training

    trained = run_training(
        model,
        data,
        out=out,
        resume=resume,
        overwrite=overwrite,
        start=start,
        recipe=recipe,
        unlabelled=unlabelled,
        limit=limit,
        epochs=epochs,
        seed=seed,
        batch_size=batch_size,
        learning_rate=learning_rate,
        augment=augment,
        layers=layers,
        hidden=hidden,
        zoning=zoning,
        kernel=kernel,
        features=features,
        resolution=resolution,
        trees=trees,
    )
    if trained is None:
        return
    from devnet.measure.bench.local import measure
    from devnet.reading.opening import open_model

    (timed,) = measure([open_model(trained.export.path)], seconds=0.5)
    rows = [("verified", quantization_line(trained.export))]
    if trained.test:
        rows.append(("accuracy", trained.test.headline()))
    if trained.fell_back_on_synthetic:
        rows.append(
            ("note", "Trained and scored on SYNTHETIC handwriting, as DHCD could not be had: not a DHCD score.")
        )
    if trained.export.note:
        rows.append(("note", trained.export.note))
    rows += [
        ("size", kilobytes(trained.export.bytes)),
        ("latency", f"{timed.median_us:,.0f} us a picture, on one thread of this computer"),
        ("model", str(trained.export.path)),
    ]
    print_table(rows)
