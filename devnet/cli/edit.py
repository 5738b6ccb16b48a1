import os
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError
from devnet.cli.common import ChosenLanguage, ChosenModel, Host, Jobs, Port
from devnet.reading.model_files import DEFAULT_LINE_MODEL

if TYPE_CHECKING:
    from devnet.apps.server import Server

_FILES_HELP = "Scans to read, with --out. Or one work folder, one result, or a form's template."


def edit(
    files: Annotated[list[str], typer.Argument(help=_FILES_HELP)],
    out: Annotated[
        Path | None, Option(metavar="WORK/", help="The work folder, which gets a result for each scan.")
    ] = None,
    model: ChosenModel = DEFAULT_LINE_MODEL,
    language: ChosenLanguage = None,
    jobs: Jobs = None,
    host: Host = "127.0.0.1",
    port: Port = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the editor's address.")] = False,
) -> None:
    """Read what is new, and correct it in a browser. Every change is saved at once."""
    if out:
        _read_what_is_new(files, out, model, language, jobs)
    with _server(out or _only_one(files), model, language, host, port) as server:
        server.announce()
        say("Every change is saved as you make it. Press Ctrl-C when you are done.")
        if not no_browser:
            _open_a_browser(server.addresses()[0])
        server.wait_for_ctrl_c()


def _only_one(files: list[str]) -> Path:
    path = Path(files[0])
    if not path.exists():
        raise DevnetError(f"{path}: no such file or folder")
    if len(files) > 1 or not (path.is_dir() or path.suffix.lower() in (".json", ".jsonl")):
        raise UsageError("scans need a work folder for their results: add --out work/")
    return path


def _read_what_is_new(files: list[str], out: Path, model: str, language: str | None, jobs: int | None) -> None:
    from devnet.reading.batch.journal import Journal
    from devnet.reading.batch.line_work import LineWork
    from devnet.reading.batch.running import Batch
    from devnet.reading.batch.sources import sources_in
    from devnet.reading.batch.work_folder import WorkFolder
    from devnet.reading.batch.writing import Destination, Writing
    from devnet.reading.language_files import checked_options

    if out.is_file():
        raise UsageError(f"{out} is a file, where a work folder is wanted")
    sources = sources_in(files, updates_scans=True)
    if any(source.is_a_stream for source in sources):
        raise UsageError("the editor shows each scan, so it must be a file")
    work = LineWork(model, None, checked_options(language=language))
    batch = Batch(work, Journal(["read", out.resolve()]), jobs, keeps_readings=True)
    with batch.running():
        Writing(batch, Destination("json", out, is_folder=True), ()).write_all(sources, WorkFolder(out))


def _server(path: Path, model: str, language: str | None, host: str, port: int) -> "Server":
    from devnet.apps.editing.serving import editor_server
    from devnet.reading.model_files import model_file

    model_file(model)
    return editor_server(path, model, language, host, port)


def _open_a_browser(address: str) -> None:
    import webbrowser

    # Without a desktop, a text browser would take over the terminal.
    if sys.platform != "linux" or any(name in os.environ for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")):
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
