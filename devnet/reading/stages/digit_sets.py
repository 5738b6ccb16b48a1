"""Stage 9: a page's sure numbers tell which set of digits its doubtful ones are in. १ looks like 9, and ७ like 6."""

from collections import Counter
from dataclasses import replace

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, SYLLABLE, digit_set_of
from devnet.reading.stages.results import Alternative, Character, Line, Word
from devnet.reading.stages.settings import LineSettings

_SURE_OF_THE_SET = 0.97


def with_the_pages_digits(lines: list[Line], settings: LineSettings) -> list[Line]:
    sure_sets = Counter(_sure_set(word) for line in lines for word in line.words)
    changed = []
    for line in lines:
        words = tuple(_reweighed(word, sure_sets, settings) for word in line.words)
        changed.append(
            line if words == line.words else replace(line, words=words, text=" ".join(word.text for word in words))
        )
    return changed


def _readings(word: Word) -> list[Alternative]:
    return [Alternative(word.text, word.confidence), *word.alternatives]


def _sure_set(word: Word) -> str:
    """Empty for a word that is no number, and for one that may be of the other set."""
    digits = digit_set_of(word.text)
    if not digits or word.unsure:
        return ""
    readings = _readings(word)
    of_its_set = sum(reading.confidence for reading in readings if digit_set_of(reading.text) == digits)
    return digits if of_its_set > _SURE_OF_THE_SET * sum(reading.confidence for reading in readings) else ""


def _reweighed(word: Word, sure_sets: Counter[str], settings: LineSettings) -> Word:
    """The readings that are numbers share what they had anew, by how common their set is among the other numbers."""
    if not digit_set_of(word.text) or not word.confidence:
        return word
    own_set = _sure_set(word)
    commonness = {
        digits: sure_sets[digits] - (digits == own_set) + settings.other_digits for digits in (DIGITS, LATIN_DIGITS)
    }
    readings = _readings(word)
    numbers = [reading for reading in readings if digit_set_of(reading.text)]
    weights = {number.text: number.confidence * commonness[digit_set_of(number.text)] for number in numbers}
    scale = sum(number.confidence for number in numbers) / sum(weights.values())
    shares = [
        Alternative(reading.text, round(weights[reading.text] * scale, 4)) if reading.text in weights else reading
        for reading in readings
    ]
    best, *others = sorted(shares, key=lambda reading: -reading.confidence)
    unsure = best.confidence < settings.unsure_below
    return Word(best.text, best.confidence, unsure, word.box, _characters(word, best, unsure), tuple(others))


def _characters(word: Word, best: Alternative, unsure: bool) -> tuple[Character, ...]:
    if best.text == word.text:
        return word.characters
    last = len(word.characters) - 1
    texts = [syllable[0] for syllable in SYLLABLE.finditer(best.text)]
    return tuple(
        replace(word.characters[min(place, last)], text=text, confidence=best.confidence, unsure=unsure)
        for place, text in enumerate(texts)
    )
