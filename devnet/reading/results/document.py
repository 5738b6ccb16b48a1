"""The top of the result tree."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from devnet.reading.results.pages import Page, Table, with_lines_numbered
from devnet.reading.results.saved import results_in
from devnet.reading.results.to_json import document_as_json
from devnet.reading.stages.results import Block, Character, Line, Word


@dataclass(frozen=True)
class Document:
    pages: tuple[Page, ...]

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Document":
        """Open what `devnet read --json`, or `as_json`, wrote in this release or an earlier one.

        It has the pages of all the results in the file. A source that could not be read is a page with that error.
        """
        pages: list[Page] = []
        for result in results_in(Path(path)):
            pages += [Page.broken(1, result.error)] if result.error else result.pages
        return Document(with_lines_numbered(page for page in pages if not page.removed))

    @property
    def blocks(self) -> list[Block]:
        return [block for page in self.pages for block in page.blocks]

    @property
    def tables(self) -> list[Table]:
        return [table for page in self.pages for table in page.tables]

    @property
    def text(self) -> str:
        return "\n".join(page.text for page in self.pages if page.text)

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
        return [warning for page in self.pages for warning in (*page.warnings, page.error) if warning]

    def as_json(self) -> dict[str, Any]:
        return document_as_json(self.pages)
