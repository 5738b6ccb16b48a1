"""A line's text is what counts. Its words follow it."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

from devnet.base.script.spelling import SYLLABLE, UNREADABLE
from devnet.reading.stages.results import Box, Character, Line, Word, box_around, box_around_boxes


def with_text(line: Line, text: str) -> Line:
    """Words that stay keep their boxes and doubts. New ones share the room of those that they replace."""
    texts = text.split()
    words: list[Word] = []
    matcher = SequenceMatcher(None, [word.text for word in line.words], texts, autojunk=False)
    for kind, first, last, start, end in matcher.get_opcodes():
        if kind == "equal":
            words += line.words[first:last]
        elif last - first == end - start:
            words += map(typed_word, texts[start:end], [word.box for word in line.words[first:last]])
        elif end > start:
            words += map(typed_word, texts[start:end], _shared_out(_room(line, first, last), texts[start:end], line))
    return replace(line, text=" ".join(texts), words=tuple(words))


def settled(line: Line) -> Line:
    """A checked line has no unsure word."""
    if not line.checked:
        return line

    def sure(word: Word) -> Word:
        characters = tuple(replace(character, unsure=False) for character in word.characters)
        return replace(word, unsure=False, characters=characters)

    return replace(line, words=tuple(map(sure, line.words)))


def typed_word(text: str, box: Box) -> Word:
    characters = tuple(Character(syllable[0], 1.0, False, 0, box) for syllable in SYLLABLE.finditer(text))
    return Word(text, 1.0, UNREADABLE in text, box, characters)


def _room(line: Line, first: int, last: int) -> Box:
    """That of the words from `first` to before `last`. Where there are none, it is between their neighbours."""
    if last > first:
        return box_around_boxes(word.box for word in line.words[first:last])
    if not line.words:
        return line.box
    before = line.words[max(first - 1, 0)].box
    after = line.words[min(first, len(line.words) - 1)].box
    if before == after:
        return _shared_out(before, ["-"] * 4, line)[0 if first == 0 else -1]
    return _shared_out(box_around_boxes([before, after]), ["--", "-", "--"], line)[1]


def _shared_out(box: Box, texts: Sequence[str], line: Line) -> list[Box]:
    """A part of the box for each text, by its length, in the line's direction."""
    forward = complex(*line.baseline[-1]) - complex(*line.baseline[0])
    is_upright = abs(forward.imag) > abs(forward.real)
    is_backwards = (forward.imag if is_upright else forward.real) < 0
    ends = [0, *accumulate(len(text) + 1 for text in texts)]
    shares = [1 - end / ends[-1] if is_backwards else end / ends[-1] for end in ends]
    x, y, width, height = box
    if is_upright:
        return [
            box_around([(x, round(y + a * height)), (x + width, round(y + b * height))]) for a, b in pairwise(shares)
        ]
    return [box_around([(round(x + a * width), y), (round(x + b * width), y + height)]) for a, b in pairwise(shares)]
