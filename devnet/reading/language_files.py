"""The language model's file, a version 1 n-gram file, and a user's list of words."""

import json
import os
import struct
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np

from devnet.base.errors import DevnetError, require_choice
from devnet.base.files import packaged_dir, read_bytes, require_format
from devnet.base.script.alphabet import GROUPS
from devnet.base.script.spelling import clean_text
from devnet.base.text import entries_in
from devnet.base.trees import READ_ERRORS
from devnet.reading.stages.language import (
    ANY_LANGUAGE,
    FORMAT,
    LANGUAGES,
    MAGIC,
    NO_LANGUAGE,
    Language,
    LanguageModel,
    Trie,
    WordList,
)
from devnet.reading.stages.line_reader import Options
from devnet.reading.stages.settings import LineSettings

Words = str | os.PathLike[str] | Iterable[str]


def language_file() -> Path:
    return packaged_dir("export") / "language.bin"


def packed(
    symbols: str,
    tries: dict[str, bytes],
    priors: dict[str, dict[str, float]],
    switching: float,
    known_words: bytes = b"",
) -> bytes:
    nodes = {name: len(rows) // 4 for name, rows in tries.items()}
    fields = {
        "symbols": symbols,
        "nodes": nodes,
        "priors": priors,
        "switching": switching,
        "known_words": len(known_words),
    }
    header = json.dumps(fields).encode()
    return b"".join([MAGIC, struct.pack("<II", FORMAT, len(header)), header, *tries.values(), known_words])


def language_content(path: Path) -> bytes:
    """The file as `LanguageModel` takes it. Version 2 is version 3 without known words."""
    content = read_bytes(path)
    try:
        if content.startswith(b"PK"):
            return _from_version_1(path)
        if not content.startswith(MAGIC):
            raise DevnetError(f"{path} is not a language model of devnet's")
        version, header_length = struct.unpack_from("<II", content, 4)
        require_format(path, version, FORMAT)
        header = json.loads(content[12 : 12 + header_length])
        if len(content) != 12 + header_length + 4 * sum(header["nodes"].values()) + header.get("known_words", 0):
            raise ValueError("it is cut short")
    except (*READ_ERRORS, KeyError, struct.error) as error:
        raise DevnetError(f"{path} is damaged: {error}") from error
    return content


def _from_version_1(path: Path) -> bytes:
    """It has the same tries, of single words: one for each of three languages, and one for them all."""
    with np.load(path) as stored:
        require_format(path, int(stored["format"]), 1)
        tries = {name: stored[name].tobytes() for name in (ANY_LANGUAGE, *LANGUAGES) if name in stored}
        priors = {name: {name if name in tries else ANY_LANGUAGE: 1.0} for name in (ANY_LANGUAGE, *LANGUAGES)}
        return packed(str(stored["symbols"]), tries, priors, 0.0)


@cache
def packaged_language_model() -> LanguageModel:
    return LanguageModel(language_content(language_file()))


def likeliest_language(text: str) -> str:
    model = packaged_language_model()
    language = Language(model, ANY_LANGUAGE, None, LineSettings())
    context = language.start
    totals: dict[Trie, float] = defaultdict(float)
    for symbol in clean_text(text[:3000]):
        _, context = language.step(context, symbol)
        for trie, _, weight in context.voices:
            totals[trie] += weight
    return max(LANGUAGES, key=lambda name: totals[model.tries[name]])


def word_list(words: Words) -> WordList | None:
    """`words` is the path of a list, or the words themselves. None of them is the same as no list."""
    is_a_path = isinstance(words, str | os.PathLike)
    entries = entries_in(Path(words)) if isinstance(words, str | os.PathLike) else words
    listed = WordList(map(clean_text, entries))
    if is_a_path and not listed.words:
        raise DevnetError(f"{words} holds no words")
    return listed if listed.words else None


def checked_options(only: str | None = None, language: str | None = None, words: Words | None = None) -> Options:
    require_choice("group", only or GROUPS[0], GROUPS)
    require_choice("language", language or NO_LANGUAGE, (*LANGUAGES, NO_LANGUAGE))
    return Options(only, language or ANY_LANGUAGE, None if words is None else word_list(words))
