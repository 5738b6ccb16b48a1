from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.base.errors import UsageError
from devnet.cli.common import kilobytes, print_table, quantization_line


def export(
    run: Annotated[str, typer.Argument(help="A run folder or a released name.")],
    quantize: Annotated[str, Option(help="int8, dynamic, float16 or float32.")] = "int8",
    kind: Annotated[str, Option("--input", help="image (any picture) or glyph (already normalised).")] = "image",
    out: Annotated[
        Path | None, Option(help="The file to write. [default: RUN/model.tflite, or else RUN/INPUT-QUANTIZE.tflite]")
    ] = None,
    android: Annotated[Path | None, Option(help="Also write the bundle for an Android app to this folder.")] = None,
    web: Annotated[Path | None, Option(help="Also write the library and the app for a browser to this folder.")] = None,
) -> None:
    """Write a run as a verified .tflite."""
    from devnet.training.exporting import export as run_export

    if (android or web) and kind != "image":
        raise UsageError(f"{'--android' if android else '--web'} needs --input image")
    model: str | Path = run
    # A file, or a released model as it is, goes into the bundle with no conversion.
    if not ((android or web) and out is None and quantize == "int8" and not Path(run).is_dir()):
        exported = run_export(run, quantize, kind, out)
        notes = [("note", exported.note)] if exported.note else []
        size = kilobytes(exported.bytes)
        model = exported.path
        print_table([("verified", quantization_line(exported)), *notes, ("size", size), ("model", model)])
    if android:
        from devnet.apps.android import write_bundle
        from devnet.reading.opening import open_model

        print(f"android   {write_bundle(open_model(model), android)}")
    if web:
        from devnet.apps.website import write_site
        from devnet.reading.opening import open_model

        print(f"web       {write_site(open_model(model), web)}")
