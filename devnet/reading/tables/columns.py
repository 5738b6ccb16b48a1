"""A column is evidence: where its sure cells are all of one kind, the others are read with that in mind."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, digit_set_of
from devnet.reading.forms.patterns import Date, Pattern
from devnet.reading.forms.typed import Verdict
from devnet.reading.results.corrections import typed_word
from devnet.reading.stages.pipeline import MOST_ALTERNATIVES
from devnet.reading.stages.results import Alternative, Line

_LEAST_CELLS = 2
_NEARLY_ALL = 0.7
_OTHER_SET = 0.002  # The odds of a number in the other set of digits than its column's.
_SURE_FROM = 0.9


class AnyNumber(Pattern):
    marks = ",.-/"
    beginnings = re.compile(r"-?(\d[\d,]*(\.\d*)?(/-?)?)?")

    def value_of(self, text: str) -> str | None:
        return text if re.fullmatch(r"-?(\d+|\d{1,3}(,\d{2,3})+)(\.\d+)?(/-|\.)?", text) else None


class AnyDate(Pattern):
    marks = "/-."
    beginnings = re.compile(r"(\d{1,4}(([/.-])(\d\d?(\3\d{0,4})?)?)?)?")
    _ORDERS = (Date("dmy", None), Date("ymd", None))

    def value_of(self, text: str) -> str | None:
        return text if not text.isdigit() and any(order.value_of(text) for order in self._ORDERS) else None


PATTERNS = {"date": AnyDate(), "number": AnyNumber()}


class Kind(NamedTuple):
    name: str
    digits: str

    @property
    def odds(self) -> dict[str, float]:
        return {digits: 1.0 if digits == self.digits else _OTHER_SET for digits in (DIGITS, LATIN_DIGITS)}


def kind_of(text: str) -> Kind | None:
    joined = text.replace(" ", "")
    return next(
        (Kind(name, digit_set_of(text)) for name, pattern in PATTERNS.items() if pattern.value_of(joined)), None
    )


def is_sure(line: Line) -> bool:
    return not any(word.unsure for word in line.words)


def kind_of_column(lines: Sequence[Line], others: Sequence[Line]) -> Kind | None:
    """`lines` are of the cells below its head. A few digits look alike in both sets, so the `others` help to tell."""
    sure = list(filter(is_sure, lines))
    telling = sure if len(sure) >= _LEAST_CELLS else lines
    kinds = [kind_of(line.text.replace("।", "1")) for line in telling]
    names = Counter(kind.name for kind in kinds if kind)
    if not names or names.most_common(1)[0][1] < max(_LEAST_CELLS, _NEARLY_ALL * len(kinds)):
        return None
    votes: dict[str, float] = defaultdict(float)
    for own, weight in ((lines, 1.0), (others, 2 / max(len(others), 4))):
        for line in own:
            votes[digit_set_of(line.text)] += weight * min(word.confidence for word in line.words)
    return Kind(names.most_common(1)[0][0], max((DIGITS, LATIN_DIGITS), key=votes.__getitem__))


def flagged(line: Line) -> Line:
    return replace(line, words=tuple(replace(word, unsure=True) for word in line.words))


def in_its_column(line: Line, verdict: Verdict, kind: Kind) -> Line:
    """One that still does not fit is flagged."""
    if not verdict.share:
        return flagged(line)
    text, *others = verdict.values
    unsure = verdict.share < _SURE_FROM or not verdict.is_confirmed or kind_of(text) != kind
    confidence = round(min(verdict.share, 0.5) if unsure else verdict.share, 4)
    rivals = [other for other in dict.fromkeys([line.text, *others[:-1]]) if other != text][:MOST_ALTERNATIVES]
    alternatives = tuple(
        Alternative(other, round(min(confidence, 1 - confidence) / (place + 2), 4))
        for place, other in enumerate(rivals)
    )
    word = replace(typed_word(text, line.box), confidence=confidence, unsure=unsure, alternatives=alternatives)
    return replace(line, text=text, words=(word,))
