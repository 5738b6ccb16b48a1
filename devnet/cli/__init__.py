"""The `devnet` command. One module a command; each imports what is heavy only when it runs."""

import atexit
import gc
import io
import os
import signal
import sys

import typer

from devnet import __version__
from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError, cause_of
from devnet.cli import bench, data, edit, evaluate, export, find, form, models, pad, papers, predict, read, train

_READING = ("predict", "read", "edit", "find", "form")

app = typer.Typer(
    help="Handwritten Devanagari recognition that runs on any phone.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (
    train.train,
    predict.predict,
    read.read,
    edit.edit,
    find.find,
    evaluate.evaluate,
    export.export,
    bench.bench,
    pad.pad,
    models.models,
    papers.papers,
):
    app.command()(command)
app.add_typer(form.app, name="form")
app.add_typer(data.app, name="data")


@app.callback(invoke_without_command=True)
def _options(
    context: typer.Context, version: bool = typer.Option(False, "--version", help="Print the version.")
) -> None:
    if context.invoked_subcommand in _READING:
        # These work in one process a core. NumPy's own threads would only cost time to start.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if version:
        print(f"devnet {__version__}")
        raise typer.Exit


def main() -> None:
    _write_utf_8()
    _spare_the_collector()
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), _end)
    try:
        app(prog_name="devnet")
    except (DevnetError, OSError) as error:
        if os.environ.get("DEVNET_DEBUG"):
            raise
        file = getattr(error, "filename", None)
        say(f"error: {file}: {cause_of(error)}" if file else f"error: {cause_of(error)}")
        sys.exit(2 if isinstance(error, UsageError) else 1)


def _spare_the_collector() -> None:
    """Imports and the search make many small objects, and hardly any cycles. Nor need any be looked for at the end."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def _write_utf_8() -> None:
    """To a file or a pipe, whatever the system's code page is. A console that cannot show a letter gets an escape."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def _end(number: int, frame: object) -> None:
    """As an exception, so that drafts and temporary files are removed."""
    sys.exit(128 + number)
