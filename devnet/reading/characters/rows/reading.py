"""Read rows of separately written characters with a character model."""

import math

import numpy as np

from devnet.reading.characters.recognizer import Recognizer
from devnet.reading.characters.rows.segmenting import Cutout, cut_into_lines
from devnet.reading.stages.results import Character, Line, Word, box_around_boxes, corners_of


class RowReader(Recognizer):
    def read_rows(self, grey: np.ndarray, only: str | None) -> tuple[list[Line], list[str]]:
        """The lines, and warnings about them."""
        lines: list[Line] = []
        warnings = []
        for cutouts in cut_into_lines(grey):
            number = len(lines)
            words = [self._word_of(group, only, number) for group in _parted_at_spaces(cutouts)]
            if words := [word for word in words if word.text]:
                box = box_around_boxes(word.box for word in words)
                outline = corners_of(box)
                lines.append(Line(" ".join(word.text for word in words), box, outline, outline[:1:-1], tuple(words)))
            if any(cutout.is_word for cutout in cutouts):
                warnings.append(
                    f"line {number + 1} looks like a word joined by a headline: leave out --model to read words"
                )
        return lines, warnings

    def _word_of(self, cutouts: list[Cutout], only: str | None, line: int) -> Word:
        text = ""
        characters = []
        for cutout in cutouts:
            if cutout.is_dash:
                text += "-"
                continue
            found = self.predict(cutout.picture, 1, only)
            if found.text is not None:
                text += found.text
                characters.append(
                    Character(found.text, found.confidence, found.unsure or cutout.is_word, line, cutout.box)
                )
        box = box_around_boxes(cutout.box for cutout in cutouts)
        confidence = float(math.prod(character.confidence for character in characters))
        return Word(text, confidence, any(character.unsure for character in characters), box, tuple(characters))


def _parted_at_spaces(cutouts: list[Cutout]) -> list[list[Cutout]]:
    groups: list[list[Cutout]] = []
    for cutout in cutouts:
        if cutout.follows_space or not groups:
            groups.append([])
        groups[-1].append(cutout)
    return groups
