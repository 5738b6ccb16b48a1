from pathlib import Path
from typing import Annotated

import typer


def papers(
    out: Annotated[Path, typer.Option(help="Where the runs are kept. Finished ones are used again.")] = Path(
        "runs/papers"
    ),
) -> None:
    """Train every paper's method, and print the comparison as Markdown."""
    from devnet.training.papers import compare

    print(compare(out))
