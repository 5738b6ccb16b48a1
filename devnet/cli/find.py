from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.cli.common import AsJson, print_json

if TYPE_CHECKING:
    from devnet.reading.results.finding import Found


def find(
    word: Annotated[str, typer.Argument(help="A word or several, in Devanagari or by their sound in Latin letters.")],
    work: Annotated[list[Path], typer.Argument(help="Work folders, or saved results.")],
    as_json: AsJson = False,
) -> None:
    """Find a word in what was read, and among the other readings of unchecked lines."""
    from devnet.reading.results.finding import Query
    from devnet.reading.results.summaries import result_files, saved_in

    query = Query(word)
    found_count = 0
    has_failed = False
    for path in work:
        files = result_files(path)
        if not files:
            raise DevnetError(
                f"{path} holds no results: make them with `devnet read SCANS --out {path}/ --format json`"
            )
        for file in files:
            try:
                for found in (found for saved in saved_in(file) for found in query.in_result(saved)):
                    found_count += 1
                    _print(found, as_json)
            except DevnetError as error:
                has_failed = True
                say(f"error: {error}")
    if not found_count:
        say(f"'{word}' was not found")
    if has_failed or not found_count:
        raise typer.Exit(1)


def _print(found: "Found", as_json: bool) -> None:
    file = found.saved.head.path or str(found.saved.file)
    if as_json:
        place = {"file": file, "page": found.page, "line": found.line} | ({"field": found.field} if found.field else {})
        print_json(place | {"text": found.text, "matched": found.matched, "result": str(found.saved.file)})
        return
    doubt = "" if all(word in found.text for word in found.matched.split()) else f"  (may be {found.matched})"
    print(f"{file}  page {found.page}  {found.field or f'line {found.line}'}  {found.text}{doubt}")
