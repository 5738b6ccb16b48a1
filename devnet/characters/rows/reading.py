"""Read rows of separately written characters."""

from dataclasses import dataclass

from devnet.characters.recognizer import Recognizer
from devnet.characters.rows.segmenting import cut_into_lines
from devnet.pictures.decoding import Picture, decode


@dataclass(frozen=True)
class ReadCharacter:
    text: str
    confidence: float
    unsure: bool
    line: int
    box: tuple[int, int, int, int]


@dataclass(frozen=True)
class Reading:
    text: str
    characters: list[ReadCharacter]
    warnings: list[str]


def read(recognizer: Recognizer, image: Picture, only: str | None = None) -> Reading:
    lines, characters, warnings = [], [], []
    for number, cutouts in enumerate(cut_into_lines(decode(image))):
        line = ""
        for cutout in cutouts:
            line += " " * cutout.follows_space
            if cutout.is_dash:
                line += "-"
                continue
            found = recognizer.predict(cutout.picture, 1, only)
            if found.text is not None:
                line += found.text
                unsure = found.unsure or cutout.is_word
                characters.append(ReadCharacter(found.text, found.confidence, unsure, number, cutout.box))
        lines.append(line.strip())
        if any(cutout.is_word for cutout in cutouts):
            warnings.append(
                f"line {number + 1} looks like a word joined by a headline, and devnet does not read words yet"
            )
    return Reading("\n".join(lines), characters, warnings)
