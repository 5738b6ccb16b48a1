"""Load a result from its JSON."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from devnet.base.errors import DevnetError, cause_of
from devnet.base.files import require_format
from devnet.reading.stages.results import FORMAT, Alternative, Character, Line, Page, Word, box_around, corners_of

_BLANKS = " \t\r\n"


class Saved(NamedTuple):
    source: str | None  # The file that was read, as it was named then.
    pages: tuple[Page, ...]
    error: str | None = None  # Why that file could not be read.


def saved_results(path: Path) -> list[Saved]:
    """One object for each source, on a line of its own or laid out in any way."""
    try:
        content = path.read_bytes()
        return [_saved(path, each) for each in _objects(content.decode(json.detect_encoding(content)))]
    except OSError as error:
        raise DevnetError(f"cannot read {path}: {cause_of(error)}") from error
    except KeyError as error:
        raise DevnetError(f"{path} is not a result of `devnet read`: it lacks the field {error}") from error
    except (AttributeError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise DevnetError(f"{path} is damaged, or is not a result of `devnet read`: {error}") from error


def _objects(text: str) -> Iterator[Any]:
    text, place = text.strip(_BLANKS), 0
    while not place or place < len(text):
        value, place = json.JSONDecoder().raw_decode(text, place)
        yield value
        while place < len(text) and text[place] in _BLANKS:
            place += 1


def _saved(path: Path, stored: dict[str, Any]) -> Saved:
    require_format(path, stored.get("format", 1), FORMAT)
    source = None if stored.get("path") is None else _text(stored["path"])
    if "error" in stored and "pages" not in stored:
        return Saved(source, (), _text(stored["error"]))
    by_line: dict[int, list[Character]] = {}
    for each in stored["characters"]:
        character = Character(
            _text(each["text"]), float(each["confidence"]), bool(each["unsure"]), int(each["line"]), _box(each["box"])
        )
        by_line.setdefault(character.line, []).append(character)
    pages, count = [], 0
    for page in stored["pages"] if "pages" in stored else [_page_of_rows(stored, by_line)]:
        lines = tuple(_line(line, by_line.get(count + number, [])) for number, line in enumerate(page["lines"]))
        size, warnings = (
            (int(page[name]) for name in ("number", "width", "height")),
            tuple(map(_text, page["warnings"])),
        )
        pages.append(Page(*size, float(page["angle"]), lines, warnings, page["error"] and _text(page["error"])))  # type: ignore[call-arg,arg-type]
        count += len(lines)
    return Saved(source, tuple(pages))


def _page_of_rows(stored: dict[str, Any], by_line: dict[int, list[Character]]) -> dict[str, Any]:
    """The first release read rows of characters, and stored only their text and the characters."""
    lines = []
    for number, text in enumerate(stored["text"].split("\n") if stored["text"] else []):
        box = box_around([corner for each in by_line.get(number, []) for corner in corners_of(each.box)] or [(0, 0)])
        sure = min((each.confidence for each in by_line.get(number, [])), default=0)
        word = {
            "text": text,
            "confidence": sure,
            "unsure": any(each.unsure for each in by_line.get(number, [])),
            "box": box,
        }
        lines.append(
            {"text": text, "box": box, "outline": corners_of(box), "baseline": corners_of(box)[:1:-1], "words": [word]}
        )
    width, height = (max((each["box"][n] + each["box"][n + 2] for each in lines), default=0) for n in (0, 1))
    return {
        "number": 1,
        "width": width,
        "height": height,
        "angle": 0,
        "lines": lines,
        "warnings": stored["warnings"],
        "error": None,
    }


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{value!r} stands where a text belongs")
    return value


def _box(values: Any) -> tuple[int, int, int, int]:
    x, y, width, height = map(int, values)
    return x, y, width, height


def _line(stored: dict[str, Any], characters: list[Character]) -> Line:
    words, waiting = [], list(characters)
    for number, each in enumerate(stored["words"], 1):
        text, own, place = _text(each["text"]), [], 0
        while waiting and ((found := text.find(waiting[0].text, place)) >= 0 or number == len(stored["words"])):
            own.append(waiting.pop(0))
            place = found + len(own[-1].text)
        alternatives = tuple(
            Alternative(_text(other["text"]), float(other["confidence"])) for other in each.get("alternatives", ())
        )
        words.append(
            Word(text, float(each["confidence"]), bool(each["unsure"]), _box(each["box"]), tuple(own), alternatives)
        )
    outline, baseline = (tuple((int(x), int(y)) for x, y in stored[name]) for name in ("outline", "baseline"))
    if not (words and outline and baseline):
        raise ValueError(f"the line '{stored['text']}' lacks its words, outline or baseline")
    line = Line(
        _text(stored["text"]), _box(stored["box"]), outline, baseline, tuple(words), int(stored.get("block", 0))
    )
    return line if line.text == " ".join(word.text for word in words) else _corrected(line)


def _corrected(line: Line) -> Line:
    """Someone has changed the line's text. That counts, as in PAGE, and the words follow it."""
    texts = line.text.split()
    if len(texts) != len(line.words):
        characters = tuple(each for word in line.words for each in word.characters)
        return replace(line, words=(Word(line.text, 1.0, False, line.box, characters),))
    pairs = zip(line.words, texts, strict=True)
    return replace(
        line,
        words=tuple(
            word if word.text == text else Word(text, 1.0, False, word.box, word.characters) for word, text in pairs
        ),
    )
