"""Search saved results for words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from devnet.base.errors import UsageError
from devnet.base.script.matching import folded, matcher_for
from devnet.base.script.spelling import clean_text
from devnet.reading.results.saved import naming_damage
from devnet.reading.results.summaries import Saved
from devnet.reading.results.to_json import Json, page_as_json


class Found(NamedTuple):
    saved: Saved
    page: int
    line: int  # From 1. On a form, the field's number.
    text: str
    matched: str  # The words that match, which may be among the alternatives.
    field: str | None = None


class Query:
    def __init__(self, words: str) -> None:
        self._matchers = [matcher_for(word) for word in _words_in(clean_text(words))]
        if not self._matchers:
            raise UsageError(f"'{words}' holds no word to look for")

    def in_result(self, saved: Saved) -> Iterator[Found]:
        stored = saved.stored()
        with naming_damage(saved.file):
            pages = stored["pages"] if "pages" in stored else map(page_as_json, saved.load().pages)
            for page in (page for page in pages if not page.get("removed")):
                for number, line in enumerate(page["lines"], 1):
                    if matched := self._in_line(line):
                        yield Found(saved, page["number"], number, line["text"], matched)
                for form in page.get("forms", ()):
                    for number, (name, cell) in enumerate(form["cells"].items(), 1):
                        if matched := self._in_cell(cell):
                            yield Found(saved, page["number"], number, cell["value"], matched, name)

    def _in_line(self, line: Json) -> str | None:
        """A checked line has no other reading."""
        words = () if line.get("checked") else line.get("words", ())
        others = {word["text"]: [other["text"] for other in word.get("alternatives", ())] for word in words}
        places = [[text, *others.get(text, ())] for text in line["text"].split()]
        texts = [[text, *_words_in(text)] for text in line["text"].split()]
        return self._in_places(texts) or self._in_places(places)

    def _in_cell(self, cell: Json) -> str | None:
        for text in [cell["value"], *(() if cell.get("checked") else cell.get("alternatives", ()))]:
            if matched := self._in_places([[word] for word in text.split()]):
                return matched
        return None

    def _in_places(self, places: list[list[str]]) -> str | None:
        """The query's words must follow each other. Each place has the texts that may stand in it."""
        for start in range(len(places) - len(self._matchers) + 1):
            matched = [
                next(filter(matches, texts), None)
                for matches, texts in zip(self._matchers, places[start:], strict=False)
            ]
            if all(matched):
                return " ".join(filter(None, matched))
        return None


def _words_in(text: str) -> list[str]:
    """A hyphen or a slash parts words too, but not numbers."""
    return [word for word in re.split(r"\s|(?<!\d)[-/,।](?!\d)", text) if folded(word)]
