from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError
from devnet.base.outputs import require_output
from devnet.base.script.romanisation import SCHEMES
from devnet.cli.common import Again, AsJson, ChosenLanguage, ChosenModel, Jobs, Only, names_a_folder
from devnet.reading.formats import SUFFIXES, Write
from devnet.reading.formats.writers import writer_for
from devnet.reading.model_files import DEFAULT_LINE_MODEL

Format = StrEnum("Format", list(SUFFIXES))  # type: ignore[misc]
Scheme = StrEnum("Scheme", SCHEMES)  # type: ignore[misc]
_FILES_HELP = "Pictures, PDFs, folders of them, or - for standard input. Or a work folder, results, PAGE or ALTO."
_OUT_HELP = "The file to write, or a folder for one file a source. [default: standard output]"
_ROMANISED = ("text", "json", "docx")


def read(
    files: Annotated[list[str], typer.Argument(help=_FILES_HELP)],
    model: ChosenModel = DEFAULT_LINE_MODEL,
    only: Only = None,
    language: ChosenLanguage = None,
    words: Annotated[Path | None, Option(help="A list of names and terms to favour, one a line.")] = None,
    language_model: Annotated[Path | None, Option(help="Another language model than the packaged one.")] = None,
    chosen: Annotated[Format | None, Option("--format", help="[default: as --out ends, or else text]")] = None,
    out: Annotated[str | None, Option(metavar="FILE|FOLDER/", help=_OUT_HELP)] = None,
    again: Again = False,
    jobs: Jobs = None,
    romanize: Annotated[Scheme | None, Option(help="Write the text in Latin letters.")] = None,
    speak: Annotated[Path | None, Option(help="Also speak the text into this WAV file, with eSpeak NG.")] = None,
    stages: Annotated[Path | None, Option(help="Also draw what each stage saw, into this folder.")] = None,
    as_json: AsJson = False,
) -> None:
    """Read handwritten and printed words, lines, pages and tables."""
    from devnet.reading.batch.journal import Journal
    from devnet.reading.batch.line_work import LineWork
    from devnet.reading.batch.running import Batch
    from devnet.reading.batch.sources import sources_in
    from devnet.reading.batch.work_folder import WorkFolder
    from devnet.reading.batch.writing import Destination, Writing
    from devnet.reading.language_files import checked_options

    target = Path(out) if out else None
    folder = WorkFolder(Path(out)) if out and names_a_folder(out) else None
    format = _format_of(chosen, as_json, None if folder else target) or (
        "json" if again and folder and folder.has_results else "text"
    )
    if romanize and format not in _ROMANISED:
        raise UsageError(f"--romanize does not go with --format {format}")
    options = checked_options(only, language, words)
    has_options = model != DEFAULT_LINE_MODEL or any([only, language, words, language_model])
    sources = sources_in(files, updates_scans=has_options)
    if has_options and not again and any(source.saved and not source.is_a_scan for source in sources):
        say("Saved results are written as they are. To read their unchecked lines with these options, give --again")
    inputs = {
        Path(model),
        *filter(None, [words, language_model]),
        *(path for source in sources for path in source.files),
    }
    if speak:
        _require_speech(speak, target, inputs)

    is_several = len(files) > 1 or len(sources) > 1 or Path(files[0]).is_dir()
    destination = Destination(format, target, bool(folder), is_several, romanize, options.language, _writer_of(format))
    journal = Journal(["read", target.resolve() if target else [str(Path(file).resolve()) for file in files]])
    batch = Batch(LineWork(model, language_model, options, stages), journal, jobs, again)
    writing = Writing(batch, destination, inputs, needs_every_page=bool(speak or stages))
    with batch.running():
        writing.write_all(sources, folder)
    if not writing.has_read and (out or format not in ("text", "json")):
        raise DevnetError("nothing was written, as no page could be read")
    if speak:
        from devnet.reading.formats import speech

        speech.speak("\n".join(writing.texts), options.language, speak)
    if batch.has_failed:
        raise typer.Exit(1)


def _format_of(chosen: str | None, as_json: bool, file: Path | None) -> str | None:
    if as_json and chosen not in (None, "text", "json"):
        raise UsageError(f"--json does not go with --format {chosen}")
    if as_json or chosen:
        return "json" if as_json else str(chosen)
    by_suffix = {suffix: name for name, suffix in SUFFIXES.items() if name != "page"}
    return by_suffix.get(file.suffix.lower()) if file else None


def _writer_of(format: str) -> Write | None:
    if format == "html":
        from devnet.apps.editor_file import write

        return write
    return None if format in ("text", "json") else writer_for(format)


def _require_speech(speech: Path, out: Path | None, inputs: set[Path]) -> None:
    from devnet.reading.formats.speech import find_espeak

    find_espeak()
    require_output(speech, [".wav"], inputs)
    if out and out.resolve() == speech.resolve():
        raise UsageError(f"--out and --speak both name {out}")
