"""Read rows of separately written characters with a character model."""

import numpy as np

from devnet.reading.characters.recognizer import Recognizer
from devnet.reading.characters.rows.segmenting import Cutout, cut_into_lines
from devnet.reading.stages.results import Character, Line, Word, box_around, corners_of


class RowReader(Recognizer):
    def read_rows(self, grey: np.ndarray, only: str | None, first_line: int) -> tuple[list[Line], list[str]]:
        """The lines, and warnings about them."""
        return _read_rows(grey, self, only, first_line)


def _read_rows(
    grey: np.ndarray, recognizer: Recognizer, only: str | None, first_line: int
) -> tuple[list[Line], list[str]]:
    lines: list[Line] = []
    warnings = []
    for cutouts in cut_into_lines(grey):
        number = first_line + len(lines)
        groups: list[list[Cutout]] = []
        for cutout in cutouts:
            if cutout.follows_space or not groups:
                groups.append([])
            groups[-1].append(cutout)
        if words := [word for group in groups if (word := _word_of(group, recognizer, only, number)).text]:
            box = box_around(tuple(corner for word in words for corner in corners_of(word.box)))
            outline = corners_of(box)
            lines.append(Line(" ".join(word.text for word in words), box, outline, outline[:1:-1], tuple(words)))
        if any(cutout.is_word for cutout in cutouts):
            warnings.append(
                f"line {number + 1} looks like a word joined by a headline: leave out --model to read words"
            )
    return lines, warnings


def _word_of(cutouts: list[Cutout], recognizer: Recognizer, only: str | None, line: int) -> Word:
    text, characters = "", []
    for cutout in cutouts:
        if cutout.is_dash:
            text += "-"
        elif (found := recognizer.predict(cutout.picture, 1, only)).text is not None:
            text += found.text
            characters.append(Character(found.text, found.confidence, found.unsure or cutout.is_word, line, cutout.box))
    box = box_around(tuple(corner for cutout in cutouts for corner in corners_of(cutout.box)))
    confidence = float(np.prod([each.confidence for each in characters]))
    return Word(text, confidence, any(each.unsure for each in characters), box, tuple(characters))
