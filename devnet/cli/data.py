from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from devnet.base.console import say
from devnet.base.errors import TooManyClassesError
from devnet.cli.batch import for_each_picture
from devnet.cli.common import SOURCE_HELP, AsJson, print_json, print_table

if TYPE_CHECKING:
    from devnet.data.selection import Selection
    from devnet.data.source import Source

AsLines = Annotated[bool, Option("--lines", help="The labels are words or lines. [default: judged from them]")]
_FEATURES_HELP = "Draw what a feature sees: glyph, gradient[-global|-standard], hog, skeleton, stroke or cascade."

app = typer.Typer(help="List, prepare and look at data.", no_args_is_help=True)


@app.command("list")
def list_collections(as_json: AsJson = False) -> None:
    """List the named collections, and whether each is here."""
    from devnet.data.collections.catalogue import COLLECTIONS, status

    rows = [(name, status(name), collection.summary, collection.terms) for name, collection in COLLECTIONS.items()]
    if as_json:
        for row in rows:
            print_json(dict(zip(("name", "status", "summary", "terms"), row, strict=True)))
    else:
        print_table(rows)


def _select(argument: str, is_lines: bool) -> "Selection":
    """Without `--lines`, a user's labels count as lines if many are longer than a syllable and never repeated."""
    from devnet.base.script.spelling import SYLLABLE
    from devnet.data.selection import select
    from devnet.data.users.file_source import FileSource

    if is_lines:
        return select(argument, has_classes=False)
    try:
        selection = select(argument)
    except TooManyClassesError:
        return select(argument, has_classes=False)
    if isinstance(selection.source, FileSource) and selection.source.listing.used:
        labels = [entry.label for entry in selection.source.listing.entries]
        words = {label for label in labels if not SYLLABLE.fullmatch(label)}
        if len(words) > len(labels) / 4:
            return select(argument, has_classes=False)
    return selection


@app.command()
def prepare(sources: Annotated[list[str], Argument(help=SOURCE_HELP)], is_lines: AsLines = False) -> None:
    """Say what a source holds. Fetch, decode and normalise it now, so that training starts at once."""
    from devnet.data.source import report_description

    for source in [_select(source, is_lines).source for source in sources]:
        report_description(source, most=None)
        for split in source.splits:
            summary, broken = (_prepare_characters if source.has_classes else _prepare_lines)(source, split)
            for message in broken:
                say(f"skipped {message}")
            print(f"{source.name} {split}: {summary}" + (f"; {len(broken)} cannot be read" if broken else ""))


def _prepare_characters(source: "Source", split: str) -> tuple[str, list[str]]:
    from devnet.models.runs.registry import default_recipe
    from devnet.training.characters.glyphs import glyphs_of

    glyphs = glyphs_of(source, split, default_recipe("cnn").normaliser)
    held_out = f", {glyphs.is_validation().sum():,} of them for validation" if split == "train" else ""
    return f"{len(glyphs.labels):,} pictures in {len(set(glyphs.labels))} classes{held_out}", glyphs.broken


def _prepare_lines(source: "Source", split: str) -> tuple[str, list[str]]:
    from devnet.reading.lines.sizes import NORMALISER
    from devnet.training.lines.pools import training_pool

    broken: list[str] = []
    listed = [(sample.name, sample.label) for sample in source.read(split, broken)]
    summary = f"{len(listed):,} lines with {len({letter for _, text in listed for letter in text})} symbols"
    if split == "train":
        is_held_out = source.is_validation([name for name, _ in listed], [text for _, text in listed])
        summary = f"{summary}, {is_held_out.sum():,} of them for validation"
        broken = training_pool(source, is_held_out, NORMALISER).broken
    return summary, broken


@app.command()
def show(
    source: Annotated[str, Argument(help=SOURCE_HELP)],
    out: Annotated[Path | None, Option(help="The PNG to write. [default: SOURCE-sheet.png]")] = None,
    each: Annotated[int, Option(min=1, max=100, help="Pictures of each class. Of lines, six times as many.")] = 8,
    features: Annotated[str | None, Option(help=_FEATURES_HELP)] = None,
    is_lines: AsLines = False,
) -> None:
    """Write a labelled contact sheet."""
    from devnet.base.outputs import require_output, write_output
    from devnet.data.sheets import characters, lines

    selection = _select(source, is_lines)
    target = out or Path(f"{Path(selection.source.name).resolve().stem}-{features or 'sheet'}.png")
    require_output(target, [".png"], [Path(selection.source.name)])
    if features:
        from devnet.models.papers.features.catalogue import view_of

        sheet = characters.labelled_sheet(selection, each, view_of(features))
    elif selection.source.has_classes:
        sheet = characters.labelled_sheet(selection, each)
    else:
        sheet = lines.labelled_sheet(selection, 6 * each)
    write_output(target, sheet)
    print(target)


@app.command("slice")
def slice_sheets(
    sheets: Annotated[list[str], Argument(help="Scanned sheets of characters in rows, or folders of them.")],
    labels: Annotated[str, Option(help='One label for each row, as in "क ख ग"; or for each character, in order.')],
    out: Annotated[Path, Option(help="The folder to add to. Overlays for checking go beside it.")],
    per_row: Annotated[int | None, Option(min=1, help="Characters in a row. [default: the commonest count]")] = None,
) -> None:
    """Cut collection sheets into a folder for each class."""
    from devnet.data.slicing import parse_labels, slice_sheet

    names = parse_labels(labels)
    problems = []

    def cut(sheet: Path, is_one_of_several: bool) -> None:
        sliced = slice_sheet(sheet, names, out, per_row)
        for problem in sliced.problems:
            say(f"error: {sheet}: {problem}")
        problems.extend(sliced.problems)
        print(f"{sheet}: {sliced.saved} characters saved in {out}; check {sliced.overlay}")

    for_each_picture(sheets, False, cut)
    if problems:
        raise typer.Exit(1)
