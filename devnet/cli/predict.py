from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from devnet.cli.common import AsJson, ChosenModel, Only, print_json
from devnet.console import say
from devnet.errors import DevnetError, PictureError
from devnet.released import DEFAULT_MODEL


def _pictures_in(folder: Path) -> Iterator[Path]:
    from devnet.data.trees import files_under
    from devnet.pictures.decoding import SUFFIXES, looks_like_picture

    for file in files_under(folder):
        if file.suffix.lower() in SUFFIXES:
            yield file
        elif file.is_file():
            with file.open("rb") as stream:
                if looks_like_picture(stream.read(12)):
                    yield file


def for_each_picture(paths: list[str], as_json: bool, answer: Callable[[Path, bool], None]) -> None:
    """Call `answer(file, is_one_of_several)`. A bad file is reported, the rest are read, and the exit code is 1."""
    failures = 0

    def report(path: Path, error: Exception) -> None:
        nonlocal failures
        failures += 1
        if as_json:
            print_json({"path": str(path), "error": str(error)})
        else:
            say(f"error: {error}")

    # Given as text, because typer checks each Path slowly, and would end the batch at one that it may not read.
    for path in map(Path, paths):
        is_folder = path.is_dir()
        try:
            files = list(_pictures_in(path)) if is_folder else [path]
            if not files:
                raise DevnetError(f"{path}: no pictures in this folder")
        except (DevnetError, OSError) as error:
            report(path, error)
            continue
        for file in files:
            try:
                answer(file, is_folder or len(paths) > 1)
            except PictureError as error:
                report(file, error)
    if failures:
        raise typer.Exit(1)


def predict(
    images: Annotated[list[str], typer.Argument(help="Pictures of one character each, or folders of them.")],
    model: ChosenModel = DEFAULT_MODEL,
    top: Annotated[int | None, typer.Option(min=1, help="Candidates to show. [default: 1, or 3 with --json]")] = None,
    only: Only = None,
    as_json: AsJson = False,
) -> None:
    """Read the character in each picture."""
    from devnet.runtime.recognizer import Recognizer

    recognizer = Recognizer(model)

    def answer(path: Path, is_one_of_several: bool) -> None:
        prediction = recognizer.predict(path, top or (3 if as_json else 1), only)
        if as_json:
            print_json({"path": str(path)} | asdict(prediction))
            return
        line = "   ".join(f"{each.text}  {each.name}  {each.confidence:.2f}" for each in prediction.candidates)
        line = (line or "no ink") + ("  (unsure)" if prediction.unsure else "")
        print(f"{path}  {line}" if is_one_of_several else line)

    for_each_picture(images, as_json, answer)
