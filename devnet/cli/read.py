from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from devnet.base.console import say
from devnet.cli.batch import for_each_picture
from devnet.cli.common import AsJson, ChosenModel, Only, print_json
from devnet.runs.released import DEFAULT_MODEL


def read(
    images: Annotated[list[str], typer.Argument(help="Scans or photos, or folders of them.")],
    model: ChosenModel = DEFAULT_MODEL,
    only: Only = None,
    as_json: AsJson = False,
) -> None:
    """Read rows of separately written characters, such as telephone numbers."""
    from devnet.characters.recognizer import Recognizer
    from devnet.characters.rows import reading

    recognizer = Recognizer(model)

    def answer(path: Path, is_one_of_several: bool) -> None:
        found = reading.read(recognizer, path, only)
        for warning in found.warnings:
            say(f"warning: {path}: {warning}")
        if as_json:
            print_json({"path": str(path)} | asdict(found))
            return
        if not found.text:
            say(f"{path}: no ink")
        elif unsure := sum(each.unsure for each in found.characters):
            say(f"{path}: unsure of {unsure} character(s); --json says which")
        for line in found.text.splitlines():
            print(f"{path}  {line}" if is_one_of_several else line)

    for_each_picture(images, as_json, answer)
