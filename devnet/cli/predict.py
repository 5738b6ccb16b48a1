import warnings
from dataclasses import asdict
from pathlib import Path
from queue import SimpleQueue
from typing import Annotated

import typer

from devnet.cli.batch import for_each_picture, picture_at
from devnet.cli.common import AsJson, ChosenModel, Only, json_line
from devnet.reading.model_files import DEFAULT_MODEL


def predict(
    images: Annotated[list[str], typer.Argument(help="Pictures of one character each, or folders of them.")],
    model: ChosenModel = DEFAULT_MODEL,
    top: Annotated[int | None, typer.Option(min=1, help="Candidates to show. [default: 1, or 3 with --json]")] = None,
    only: Only = None,
    as_json: AsJson = False,
) -> None:
    """Read the character in each picture."""
    from devnet.reading.characters.recognizer import Recognizer

    # LiteRT runs outside Python's lock, so a second recognizer works while the first one's next picture is decoded.
    threads = 2 if len(images) > 1 or Path(images[0]).is_dir() else 1
    idle: SimpleQueue[Recognizer] = SimpleQueue()
    for _ in range(threads):
        idle.put(Recognizer(model))
    warnings.filterwarnings("ignore", module="PIL")  # The decoder's own filter does not hold across threads.

    def answer(path: Path, is_one_of_several: bool) -> str:
        recognizer = idle.get()
        try:
            prediction = recognizer.predict(picture_at(path), top or (3 if as_json else 1), only)
        finally:
            idle.put(recognizer)
        if as_json:
            return json_line({"path": str(path)} | asdict(prediction))
        line = "   ".join(
            f"{candidate.text}  {candidate.name}  {candidate.confidence:.2f}" for candidate in prediction.candidates
        )
        line = (line or "no ink") + ("  (unsure)" if prediction.unsure else "")
        line += f"  {prediction.hint}" if prediction.hint else ""
        return f"{path}  {line}" if is_one_of_several else line

    for_each_picture(images, as_json, answer, threads)
