from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from devnet.base.console import say
from devnet.cli.batch import for_each_picture
from devnet.cli.common import SOURCE_HELP, AsJson, print_json, print_table

_FEATURES_HELP = "Draw what a feature sees: glyph, gradient[-global|-standard], hog, skeleton, stroke or cascade."

app = typer.Typer(help="List, prepare and look at data.", no_args_is_help=True)


@app.command("list")
def list_collections(as_json: AsJson = False) -> None:
    """List the named collections, and whether each is here."""
    from devnet.data.catalogue import COLLECTIONS, status

    rows = [(name, status(name), each.summary, each.terms) for name, each in COLLECTIONS.items()]
    if as_json:
        for row in rows:
            print_json(dict(zip(("name", "status", "summary", "terms"), row, strict=True)))
    else:
        print_table(rows)


@app.command()
def prepare(sources: Annotated[list[str], Argument(help=SOURCE_HELP)]) -> None:
    """Fetch, decode and normalise data now, so that training starts at once."""
    from devnet.data.selection import select

    selections = [select(source) for source in sources]
    from devnet.characters.glyphs import glyphs_of

    for source in (selection.source for selection in selections):
        for split in source.splits:
            glyphs = glyphs_of(source, split)
            for message in glyphs.broken:
                say(f"skipped {message}")
            held_out = f", {glyphs.is_validation.sum():,} of them for validation" if split == "train" else ""
            broken = f"; {len(glyphs.broken)} cannot be read" if glyphs.broken else ""
            classes = len(set(glyphs.labels))
            print(f"{source.name} {split}: {len(glyphs.labels):,} pictures in {classes} classes{held_out}{broken}")


@app.command()
def show(
    source: Annotated[str, Argument(help=SOURCE_HELP)],
    out: Annotated[Path | None, Option(help="The PNG to write. [default: SOURCE-sheet.png]")] = None,
    each: Annotated[int, Option(min=1, max=100, help="Pictures of each class.")] = 8,
    features: Annotated[str | None, Option(help=_FEATURES_HELP)] = None,
) -> None:
    """Write a labelled contact sheet."""
    from devnet.base.files import write_bytes
    from devnet.characters.sheet import labelled_sheet
    from devnet.data.selection import select

    selection = select(source)
    target = out or Path(f"{Path(selection.source.name).resolve().stem}-{features or 'sheet'}.png")
    view = None
    if features:
        from devnet.papers.features.catalogue import view_of

        view = view_of(features)
    write_bytes(target, labelled_sheet(selection, each, view))
    print(target)


@app.command("slice")
def slice_sheets(
    sheets: Annotated[list[str], Argument(help="Scanned sheets of characters in rows, or folders of them.")],
    labels: Annotated[str, Option(help='One label for each row, as in "क ख ग"; or for each character, in order.')],
    out: Annotated[Path, Option(help="The folder to add to. Overlays for checking go beside it.")],
    per_row: Annotated[int | None, Option(min=1, help="Characters in a row. [default: the commonest count]")] = None,
) -> None:
    """Cut collection sheets into a folder for each class."""
    from devnet.characters.rows.slicing import parse_labels, slice_sheet

    names, problems = parse_labels(labels), []

    def cut(sheet: Path, is_one_of_several: bool) -> None:
        sliced = slice_sheet(sheet, names, out, per_row)
        for problem in sliced.problems:
            say(f"error: {sheet}: {problem}")
        problems.extend(sliced.problems)
        print(f"{sheet}: {sliced.saved} characters saved in {out}; check {sliced.overlay}")

    for_each_picture(sheets, False, cut)
    if problems:
        raise typer.Exit(1)
