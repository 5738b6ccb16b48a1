"""Which printed words name a place on a blank, and the name and type that they suggest."""

import math
import re
from collections.abc import Iterable

from devnet.base.script.spelling import without_punctuation
from devnet.reading.forms.places import Place
from devnet.reading.stages.results import Box, Word

# The first that matches counts.
_TYPES_BY_LABEL = {
    "text": r"name|address|नाम|नाव|थर|पता|पत्ता|ठेगाना",
    "date": r"date|\bdob\b|दिनांक|दिनाङ्क|तारी[खख़]|तिथि|मिति",
    "amount": r"amount|\bfees?\b|total|income|salary|price|₹|\brs\b"
    r"|राशि|रकम|रक्कम|शुल्क|रुपय|रुपैय|(^| )(आय|रु|कुल)( |$)|उत्पन्न|वेतन",
    "digits": r"phone|mobile|number|\b(no|pin|age|code|roll|marks|year|ward)\b|aadha+r|account"
    r"|फ़?ोन|मोबा[इई]ल|दूरध्वनी|नंबर|नम्बर"
    r"|संख्या|क्रमांक|पिन|आधार|खाता|उम्र|आयु|उमेर|(^| )(वय|नं|वडा|वर्ष|अंक)( |$)",
}
LEFT = -1
RIGHT = 1


def middle_of(box: Box) -> complex:
    x, y, width, height = box
    return complex(x + width / 2, y + height / 2)


def words_in(box: Box, words: list[Word]) -> list[Word]:
    x, y, width, height = box
    return [
        word for word in words if x < middle_of(word.box).real < x + width and y < middle_of(word.box).imag < y + height
    ]


def text_of(words: Iterable[Word]) -> str:
    return " ".join(word.text for word in words)


class Labels:
    def __init__(self, words: list[Word], places: list[Place], text_height: float) -> None:
        self._words = words
        self._boxes = [place.box for place in places]
        self._unit = text_height

    def gap(self, box: Box, other: Box, side: int) -> float:
        """Infinite unless the other lies on that side, in the box's row."""
        x, y, width, height = box
        is_in_the_row = y - self._unit / 2 < middle_of(other).imag < y + height + self._unit / 2
        gap = x - other[0] - other[2] if side == LEFT else other[0] - x - width
        return gap if is_in_the_row and gap > -self._unit and other != box else math.inf

    def beside(self, box: Box, side: int) -> list[Word]:
        """The run of words next to the box in its row, before any other field."""
        limit = min((self.gap(box, other, side) for other in self._boxes), default=math.inf)
        found: list[Word] = []
        for word in sorted(self._words, key=lambda word: self.gap(box, word.box, side)):
            gap = self.gap(box, word.box, side)
            if gap >= limit or (
                found and gap - self.gap(box, found[-1].box, side) - found[-1].box[2] > 2.5 * self._unit
            ):
                break
            if not found or abs(word.box[1] - found[0].box[1]) < 1.2 * self._unit:
                found.append(word)
        return found[::side]

    def above(self, box: Box) -> list[Word]:
        """The nearest line over it, such as the head of a table's column."""
        x, y, width, _ = box
        over = words_in((round(x - self._unit), 0, round(width + self._unit), y), self._words)
        lowest = max((middle_of(word.box).imag for word in over), default=0)
        return sorted(
            (word for word in over if middle_of(word.box).imag > lowest - self._unit), key=lambda word: word.box[0]
        )

    def side_of(self, box: Box) -> int:
        """Of a tick box: where the nearer word is."""
        return min(
            (RIGHT, LEFT), key=lambda side: min((self.gap(box, word.box, side) for word in self._words), default=0)
        )

    def of(self, place: Place) -> str:
        if place.label_box:
            return text_of(words_in(place.label_box, self._words))
        side = self.side_of(place.box) if place.kind == "square" else LEFT
        return text_of(self.beside(place.box, side) or self.above(place.box))


def name_for(label: str) -> str:
    """The English part of a label in two languages. It has no spaces, as those part the names in `unsure`."""
    label = re.sub(r"^\(?\d+[.)] *", "", label)
    words = re.findall("[A-Za-z]{2,}", label) or without_punctuation(re.sub("[₹\ufffd]|ः$", "", label)).split()
    return "_".join(words[-5:]).lower() or "field"


def type_for(label: str) -> str | None:
    return next((name for name, pattern in _TYPES_BY_LABEL.items() if re.search(pattern, label.lower())), None)
