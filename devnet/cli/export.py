from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.cli.common import kilobytes, print_table, quantization_line


def export(
    run: Annotated[str, typer.Argument(help="A run folder or a released name.")],
    quantize: Annotated[str, Option(help="int8, dynamic, float16 or float32.")] = "int8",
    kind: Annotated[str, Option("--input", help="image (any picture) or glyph (already normalised).")] = "image",
    out: Annotated[Path | None, Option(help="The file to write. [default: RUN/INPUT-QUANTIZE.tflite]")] = None,
) -> None:
    """Write a run as a verified .tflite."""
    from devnet.lite.exporting import export as run_export

    exported = run_export(run, quantize, kind, out)
    notes = [("note", exported.note)] if exported.note else []
    print_table(
        [
            ("verified", quantization_line(exported)),
            *notes,
            ("size", kilobytes(exported.bytes)),
            ("model", exported.path),
        ]
    )
