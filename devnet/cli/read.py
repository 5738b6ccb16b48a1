from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.base.errors import UsageError
from devnet.cli.common import AsJson, ChosenLanguage, ChosenModel, Only
from devnet.pages.formats import SUFFIXES
from devnet.runs.released import DEFAULT_LINE_MODEL
from devnet.script.romanisation import SCHEMES

Format = StrEnum("Format", list(SUFFIXES))  # type: ignore[misc]
Scheme = StrEnum("Scheme", SCHEMES)  # type: ignore[misc]


def read(
    files: Annotated[list[str], typer.Argument(help="Pictures, PDFs, folders of them, or - for standard input.")],
    model: ChosenModel = DEFAULT_LINE_MODEL,
    only: Only = None,
    language: ChosenLanguage = None,
    chosen: Annotated[Format | None, Option("--format", help="[default: as --out ends, or else text]")] = None,
    out: Annotated[Path | None, Option(help="The file to write. [default: standard output]")] = None,
    romanize: Annotated[Scheme | None, Option(help="Write the text in Latin letters.")] = None,
    speak: Annotated[Path | None, Option(help="Also speak the text into this WAV file, with eSpeak NG.")] = None,
    as_json: AsJson = False,
) -> None:
    """Read handwritten words, lines and pages."""
    from devnet.cli.reading_job import ReadingJob

    by_suffix = {suffix: name for name, suffix in SUFFIXES.items() if name != "page"}
    format = chosen or (by_suffix.get(out.suffix.lower()) if out and not as_json else None) or "text"
    if format != "text" and (as_json or romanize):
        raise UsageError(f"--json and --romanize do not go with --format {format}")
    ReadingJob(files, model, only, language, str(format), out, romanize, speak, as_json).run()
