"""The language model's file, a version 1 n-gram file, and a user's list of words."""

import codecs
import json
import os
import struct
import zipfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

import numpy as np

from devnet.base.errors import DevnetError, cause_of
from devnet.base.files import packaged_dir, require_format
from devnet.base.script.spelling import clean_text
from devnet.reading.stages.language import ANY_LANGUAGE, FORMAT, LANGUAGES, MAGIC, Language, LanguageModel, WordList

Words = str | os.PathLike[str] | Iterable[str]


def language_file() -> Path:
    return packaged_dir("export") / "language.bin"


def packed(symbols: str, tries: dict[str, bytes], priors: dict[str, dict[str, float]], switching: float) -> bytes:
    nodes = {name: len(rows) // 4 for name, rows in tries.items()}
    header = json.dumps({"symbols": symbols, "nodes": nodes, "priors": priors, "switching": switching}).encode()
    return b"".join([MAGIC, struct.pack("<II", FORMAT, len(header)), header, *tries.values()])


def _bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error


def language_content(path: Path) -> bytes:
    """The file in today's format."""
    content = _bytes_of(path)
    try:
        if content.startswith(b"PK"):
            return _from_version_1(path)
        if not content.startswith(MAGIC):
            raise DevnetError(f"{path} is not a language model of devnet's")
        version, length = struct.unpack_from("<II", content, 4)
        require_format(path, version, FORMAT)
        if len(content) != 12 + length + 4 * sum(json.loads(content[12 : 12 + length])["nodes"].values()):
            raise ValueError("it is cut short")
    except (EOFError, KeyError, ValueError, struct.error, zipfile.BadZipFile) as error:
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
    language = Language(packaged_language_model(), ANY_LANGUAGE, None, 0)
    context, totals = language.start, np.zeros(len(LANGUAGES))
    for symbol in clean_text(text[:3000]):
        context = language.step(context, symbol, 1.0, 1e-4)[1]
        totals += context.weights[: len(LANGUAGES)]
    return LANGUAGES[int(totals.argmax())]


def lines_in(path: Path, clean: Callable[[str], str] = clean_text) -> list[str]:
    """As people save a list: UTF-8 or UTF-16, with or without a byte-order mark, and with any line ending."""
    content = _bytes_of(path)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        # In UTF-16, the high byte of a Latin letter is 0, and that of a Devanagari one is 9.
        first, second = (sum(byte in (0, 9) for byte in content[start::2]) for start in (0, 1))
        is_wide = max(first, second) > 0.35 * len(content)
        encoding = "utf-8" if not is_wide else "utf-16-be" if first > second else "utf-16-le"
    try:
        return [clean(each) for each in content.decode(encoding).lstrip("\ufeff").splitlines() if clean_text(each)]
    except UnicodeError as error:
        raise DevnetError(f"{path} is not Unicode text: save it as UTF-8") from error


def word_list(words: Words) -> WordList:
    """`words` is the path of a list, or the words themselves."""
    if not isinstance(words, str | os.PathLike):
        return WordList(map(clean_text, words))
    if not (lines := lines_in(Path(words))):
        raise DevnetError(f"{os.fspath(words)} holds no words")
    return WordList(lines)
