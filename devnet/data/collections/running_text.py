"""Plain text in five languages, for the language model and the generator. `datasets/running-text.md` is its card."""

import re
from functools import cache

from devnet.base.errors import DevnetError
from devnet.base.script.spelling import clean_text
from devnet.base.trees import ZipTree, read_member
from devnet.data.collections.catalogue import Archive

ARCHIVE = Archive("running-text.zip", "the repositories that export/language.md lists")
_MEMBER = re.compile(r"(?:^|/)(hi|mr|ne|sa|en)/([\w-]+)\.txt$")
_PLAIN_MARKS = str.maketrans({"‘": "'", "’": "'", "“": '"', "”": '"', "–": "-", "—": "-", "|": "।", "…": "..."})
# Keyboards lack the visarga, so people type a colon. These are the words of daily use that have one.
_TYPED_VISARGA = re.compile(r"((?<![ऀ-ॿ])(?:अत|पुन|प्रात|नम|छ|दु|नि|अंत|अन्त|स्वत|प्राय|क्रमश|अक्षरश)|[णयलवष]त):")


@cache
def documents() -> dict[str, dict[str, list[str]]]:
    """For each language, the lines of each of its files, as they are stored. `cleaned` is for the lines in use."""
    archive = ARCHIVE.fetch()
    tree = ZipTree(archive)
    found: dict[str, dict[str, list[str]]] = {}
    for member in sorted(tree.names()):
        if match := _MEMBER.search(member):
            found.setdefault(match[1], {})[match[2]] = read_member(tree, member).decode().splitlines()
    if not found:
        raise DevnetError(f"{archive} holds no running text: it needs folders such as hi/ with .txt files")
    return found


def cleaned(line: str, language: str) -> str:
    """In the spelling and the punctuation of a model's labels."""
    if language not in ("mr", "ne"):  # Only these two have the eyelash ra, so elsewhere the joiner is a slip.
        line = line.replace("\u200d", "")
    line = clean_text(line.translate(_PLAIN_MARKS)).replace("।।", "॥")
    return re.sub("(?<=[ऀ-ॣ]):", "ः", line) if language == "sa" else _TYPED_VISARGA.sub(r"\1ः", line)
