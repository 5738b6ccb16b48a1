import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.base.errors import UsageError
from devnet.base.script.romanisation import SCHEMES
from devnet.cli.common import AsJson, ChosenLanguage, ChosenModel, Only
from devnet.reading.formats import SUFFIXES
from devnet.reading.model_files import DEFAULT_LINE_MODEL

Format = StrEnum("Format", list(SUFFIXES))  # type: ignore[misc]
Scheme = StrEnum("Scheme", SCHEMES)  # type: ignore[misc]
_FILES_HELP = "Pictures, PDFs, folders of them, or - for standard input. Or PAGE or ALTO files, or saved JSON results."
_OUT_HELP = "The file to write, or a folder for one file a source. [default: standard output]"


def read(
    files: Annotated[list[str], typer.Argument(help=_FILES_HELP)],
    model: ChosenModel = DEFAULT_LINE_MODEL,
    only: Only = None,
    language: ChosenLanguage = None,
    words: Annotated[Path | None, Option(help="A list of names and terms to favour, one a line.")] = None,
    language_model: Annotated[Path | None, Option(help="Another language model than the packaged one.")] = None,
    chosen: Annotated[Format | None, Option("--format", help="[default: as --out ends, or else text]")] = None,
    out: Annotated[str | None, Option(metavar="FILE|FOLDER/", help=_OUT_HELP)] = None,
    romanize: Annotated[Scheme | None, Option(help="Write the text in Latin letters.")] = None,
    speak: Annotated[Path | None, Option(help="Also speak the text into this WAV file, with eSpeak NG.")] = None,
    stages: Annotated[Path | None, Option(help="Also draw what each stage saw, into this folder.")] = None,
    as_json: AsJson = False,
) -> None:
    """Read handwritten and printed words, lines and pages."""
    from devnet.cli.reading_job import ReadingJob
    from devnet.cli.reading_sources import Sources
    from devnet.reading.reader import Options

    is_folder = out is not None and (out.endswith(("/", os.sep)) or Path(out).is_dir())
    by_suffix = {suffix: name for name, suffix in SUFFIXES.items() if name != "page"}
    by_name = by_suffix.get(Path(out).suffix.lower()) if out and not is_folder else None
    if as_json and chosen not in (None, "text", "json"):
        raise UsageError(f"--json and --romanize do not go with --format {chosen}")
    format = "json" if as_json else str(chosen or by_name or "text")
    if romanize and format not in ("text", "json"):
        raise UsageError(f"--json and --romanize do not go with --format {format}")
    sources = Sources(files, model, language_model, Options.checked(only, language, words), stages)
    inputs = [Path(model), *filter(None, (words, language_model))]
    ReadingJob(sources, format, Path(out) if out else None, is_folder, romanize, speak, inputs).run()
