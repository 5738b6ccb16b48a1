"""The top of the result tree, and its JSON."""

import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from devnet.reading.saved import saved_results
from devnet.reading.stages.results import FORMAT, Block, Character, Line, Page, Word


@dataclass(frozen=True)
class Document:
    pages: tuple[Page, ...]

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Document":
        """Open what `devnet read --json`, or `as_json`, wrote in this release or an earlier one.

        It has the pages of all the results in the file. A source that could not be read is a page with that error.
        """
        saved, failed = saved_results(Path(path)), Page(1, 0, 0, 0.0, ())
        return Document(
            tuple(page for _, pages, error in saved for page in ([replace(failed, error=error)] if error else pages))
        )

    @property
    def blocks(self) -> list[Block]:
        return [block for page in self.pages for block in page.blocks]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def lines(self) -> list[Line]:
        return [line for page in self.pages for line in page.lines]

    @property
    def words(self) -> list[Word]:
        return [word for line in self.lines for word in line.words]

    @property
    def characters(self) -> list[Character]:
        return [character for word in self.words for character in word.characters]

    @property
    def warnings(self) -> list[str]:
        return [warning for page in self.pages for warning in (*page.warnings, *filter(None, [page.error]))]

    def as_json(self) -> dict[str, Any]:
        pages: list[dict[str, Any]] = [
            asdict(page) | {"text": page.text, "blocks": _blocks(page)} for page in self.pages
        ]
        words = [word for page in pages for line in page["lines"] for word in line["words"]]
        characters = [character for word in words for character in word.pop("characters")]
        return {
            "format": FORMAT,
            "text": self.text,
            "warnings": self.warnings,
            "characters": characters,
            "pages": pages,
        }


def _blocks(page: Page) -> list[dict[str, Any]]:
    """A block names its lines by their places in the page's list, so that each line's text is stored once."""
    places = iter(range(len(page.lines)))
    return [{"box": each.box, "text": each.text, "lines": [next(places) for _ in each.lines]} for each in page.blocks]
