from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from devnet.base.console import progress, say
from devnet.base.errors import DevnetError, PictureError
from devnet.cli.batch import files_in, picture_at
from devnet.cli.common import ChosenLanguage, ChosenModel
from devnet.reading.model_files import DEFAULT_LINE_MODEL

if TYPE_CHECKING:
    from devnet.reading.forms.rows import Row

app = typer.Typer(help="Read many filled copies of one form into a table.", no_args_is_help=True, rich_markup_mode=None)


@app.command()
def new(
    blank: Annotated[Path, Argument(help="A picture or a PDF of the empty form.")],
    out: Annotated[Path, Option(help="The template to write.")] = Path("form.json"),
) -> None:
    """Find a blank's fields, and write a template for you to correct."""
    from devnet.reading.forms.drafting import new_form

    pictures = new_form(blank, out)
    say(f"Look at {', '.join(map(str, pictures))}, and correct the names, types and boxes in {out}.")
    print(out)


@app.command()
def read(
    template: Annotated[Path, Argument(help="The form's template, from `devnet form new`.")],
    scans: Annotated[list[str], Argument(help="Photos, scans, PDFs, or folders of them.")],
    out: Annotated[Path | None, Option(help="The .xlsx or .csv to write. [default: CSV on standard output]")] = None,
    model: ChosenModel = DEFAULT_LINE_MODEL,
    language: ChosenLanguage = None,
) -> None:
    """Read filled forms, one row a form."""
    import sys

    from devnet.reading.forms.reader import FormReader, rows_of, template_of
    from devnet.reading.forms.table import require_table, write_csv

    reader, files = FormReader(template, model, language), list(files_in(scans))
    counts = {"forms": 0, "unsure": 0, "errors": 0, "read": 0}

    def rows() -> Iterator["Row"]:
        given = ((str(path), PictureError(fault) if fault else picture_at(path)) for path, fault in files)
        for row in progress(rows_of(reader, given), "forms", unit=" forms"):
            if row.error:
                place = "" if row.error.startswith(row.file) else f"{row.file}, page {row.page}: "
                say(f"error: {place}{row.error}")
            for name, count in zip(counts, (1, len(row.unsure), bool(row.error), bool(row.cells)), strict=True):
                counts[name] += count
            yield row
        if not counts["read"] and out and out.is_file():
            raise DevnetError(f"no form could be read, so {out} stays as it was")

    if out:
        require_table(out, [*template_of(reader).files, *(path for path, _ in files)])
        reader.write_table(rows(), out)
    else:
        write_csv(rows(), template_of(reader).fields, sys.stdout.buffer)
    say(f"{counts['forms']:,} form(s), with {counts['unsure']:,} cell(s) to check" + (f": {out}" if out else ""))
    if counts["errors"]:
        raise typer.Exit(1)
