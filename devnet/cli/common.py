"""Options and ways of printing that several commands share."""

import json
import os
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from devnet.base.console import printable_json

if TYPE_CHECKING:
    from devnet.training.exporting import Export


class Group(StrEnum):
    digits = "digits"
    letters = "letters"


class Language(StrEnum):
    hi = "hi"
    mr = "mr"
    ne = "ne"
    sa = "sa"
    en = "en"
    none = "none"


SOURCE_HELP = "A collection, a folder, an archive or a table. Add :digits or :letters to take those alone."
MODEL_HELP = "A run folder, a .tflite or a released name."

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
Only = Annotated[Group | None, typer.Option(help="Answer with digits or with letters only.")]
ChosenLanguage = Annotated[Language | None, typer.Option(help="The language of the text. [default: any of the five]")]
ChosenModel = Annotated[str, typer.Option(help=MODEL_HELP)]
Again = Annotated[
    bool, typer.Option("--again", help="Read saved results again, but for what a person checked or typed.")
]
Jobs = Annotated[int | None, typer.Option(min=1, max=1024, help="Pages to read at once. [default: one for each core]")]
Host = Annotated[str, typer.Option(help="The address to serve on. 0.0.0.0 lets a phone on the same network in.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to serve on. 0 takes a free one.")]


def names_a_folder(out: str) -> bool:
    return out.endswith(("/", os.sep)) or Path(out).is_dir()


def json_line(value: dict[str, Any]) -> str:
    return printable_json(json.dumps(value, ensure_ascii=False))


def print_json(value: dict[str, Any]) -> None:
    print(json_line(value))


def print_table(rows: Sequence[Sequence[object]]) -> None:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def kilobytes(count: int) -> str:
    return f"{count / 1000:,.1f} kB"


def quantization_line(exported: "Export") -> str:
    cost = (exported.keras_accuracy - exported.accuracy) * 100
    return (
        f"{exported.accuracy:.2%} on {exported.count:,} {exported.verified_on} pictures; Keras "
        f"{exported.keras_accuracy:.2%}, cost {cost:+.2f} points, same answer on {exported.agreement:.2%}"
    )
