from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from devnet.base.console import say
from devnet.cli.common import Again, ChosenLanguage, ChosenModel, Jobs, names_a_folder
from devnet.reading.model_files import DEFAULT_LINE_MODEL

_OUT_HELP = "The .xlsx or .csv to write, or a work folder for `devnet edit`. [default: CSV on standard output]"

app = typer.Typer(help="Read many filled copies of one form into a table.", no_args_is_help=True, rich_markup_mode=None)


@app.command()
def new(
    blank: Annotated[Path, Argument(help="A picture or a PDF of the empty form.")],
    out: Annotated[Path, Option(help="The template to write.")] = Path("form.json"),
) -> None:
    """Find a blank's fields, and write a template for you to correct."""
    from devnet.reading.forms.drafting import new_form

    pictures = new_form(blank, out)
    say(f"Look at {', '.join(map(str, pictures))}, and correct the fields with: devnet edit {out}")
    print(out)


@app.command()
def read(
    template: Annotated[Path, Argument(help="The form's template, from `devnet form new`.")],
    scans: Annotated[list[str], Argument(help="Photos, scans, PDFs, folders of them, or a work folder.")],
    out: Annotated[str | None, Option(metavar="FILE|WORK/", help=_OUT_HELP)] = None,
    model: ChosenModel = DEFAULT_LINE_MODEL,
    language: ChosenLanguage = None,
    again: Again = False,
    jobs: Jobs = None,
) -> None:
    """Read filled forms, one row a form."""
    from devnet.reading.batch.journal import Journal
    from devnet.reading.batch.running import Batch
    from devnet.reading.batch.sources import sources_in
    from devnet.reading.forms.form_work import FormWork
    from devnet.reading.forms.table_job import TableJob, report

    work = FormWork(template, model, language)
    sources = list(map(work.with_this_template, sources_in(scans)))
    target = Path(out) if out else None
    journal = Journal(["form", target.resolve() if target else [str(Path(scan).resolve()) for scan in scans]])
    batch = Batch(work, journal, jobs, again)
    job = TableJob(work, batch)
    with batch.running():
        rows = (
            job.into_a_folder(sources, Path(out)) if out and names_a_folder(out) else job.into_a_table(sources, target)
        )
    report(rows)
    unsure = sum(len(row.unsure) for row in rows)
    say(f"{len(rows):,} form(s), with {unsure:,} cell(s) to check" + (f": {out}" if out else ""))
    if unsure and out and names_a_folder(out):
        say(f"Check them with: devnet edit {out}")
    if batch.has_failed or any(row.error for row in rows):
        raise typer.Exit(1)
