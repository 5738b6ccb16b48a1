"""What each type of field may hold, as a constraint on the search, and the value that a text then has."""

import calendar
import re
from bisect import bisect_left
from collections.abc import Hashable
from datetime import date

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, clean_text
from devnet.reading.forms.template import Field

_TO_ASCII = str.maketrans(DIGITS, LATIN_DIGITS)
_FIRST_BIKRAM_YEAR = 2050  # Where a template names no calendar, a year from this one on is of the Bikram Sambat.
_BIKRAM_LEAD = 57  # Years.
_LONGEST_BIKRAM_MONTHS = (31, 32, 32, 32, 32, 31, 30, 30, 30, 30, 30, 31)  # Their lengths change from year to year.


class Pattern:
    """A `devnet.reading.stages.constraints.Constraint` whose state is the text so far. Spaces do not count."""

    start: Hashable = ""
    marks = ""  # What it allows beside digits.
    beginnings = re.compile("")  # Matches each beginning of a text that it may accept.

    def allows(self, symbol: str) -> bool:
        return symbol.isdigit() or symbol in self.marks

    def step(self, state: str, symbol: str) -> str | None:
        text = state + symbol
        is_mixed = re.search("[0-9]", text) and re.search("[०-९]", text)
        return text if not is_mixed and self.beginnings.fullmatch(text.translate(_TO_ASCII)) else None

    def accepts(self, state: str) -> bool:
        return self.value_of(state) is not None

    def value_of(self, text: str) -> str | None:
        """As the table has it. None for a text that does not fit."""
        raise NotImplementedError

    def prior(self, text: str) -> float:
        """How likely a text that fits is, before its picture is seen. A mark is about as rare as a digit."""
        return 0.1 ** len(text)

    def is_guess(self, text: str) -> bool:
        """Whether the value says more than the text does."""
        return False


class Digits(Pattern):
    marks = "-+"

    def __init__(self, length: int | None) -> None:
        self._length, self.beginnings = length, re.compile(rf"\+?(\d-?){{0,{length or ''}}}")

    def value_of(self, text: str) -> str | None:
        digits = re.sub("[-+]", "", text.translate(_TO_ASCII))
        return digits if digits and len(digits) == (self._length or len(digits)) and not text.endswith("-") else None


class Amount(Pattern):
    marks = "₹रुूRs.,/-="
    beginnings = re.compile(r"र|R|(₹|(रु|रू|Rs)\.?)?(\d[\d,]*(\.\d{0,2}|=\d{0,2})?(/[-=]?|=?-|₹|र[ुू]?|र[ुू]\.)?)?")
    _WHOLE = re.compile(
        r"(?:₹|(?:रु|रू|Rs)\.?)?(0|[1-9]\d*|[1-9]\d?(?:,\d\d)*,\d{3}|[1-9]\d{0,2}(?:,\d{3})+)(?:[.=](\d\d))?(?:/[-=]?|=?-|₹|र[ुू]\.?)?"
    )

    def value_of(self, text: str) -> str | None:
        if not (match := self._WHOLE.fullmatch(text.translate(_TO_ASCII))):
            return None
        return match[1].replace(",", "") + (f".{match[2]}" if int(match[2] or 0) else "")


class Date(Pattern):
    marks = "/-."

    def __init__(self, order: str, calendar: str | None) -> None:
        self._order, self._calendar = order, calendar
        first, _, last = ("{0,4}" if part == "y" else "{0,2}" for part in order)
        self.beginnings = re.compile(rf"\d{{0,8}}|(?=\d)\d{first}([/.-])(\d\d?(\1\d{last})?)?")

    def _parts(self, text: str) -> dict[str, str] | None:
        text = text.translate(_TO_ASCII)
        apart = [r"(\d\d|\d{4})" if part == "y" else r"(\d\d?)" for part in self._order]
        in_boxes = [r"(\d\d|\d{4})" if part == "y" else r"(\d\d)" for part in self._order]
        match = re.fullmatch("[/.-]".join(apart), text) or re.fullmatch("".join(in_boxes), text)
        return match and dict(zip(self._order, match.groups(), strict=True))

    def value_of(self, text: str) -> str | None:
        if not (parts := self._parts(text)):
            return None
        day, month, year = (int(parts[part]) for part in "dmy")
        if len(parts["y"]) == 2:
            year += 2000 if self._calendar == "bikram-sambat" or year <= date.today().year % 100 + 1 else 1900
        if not (1 <= month <= 12 and 1900 <= year <= 2120):
            return None
        is_bikram = self._calendar == "bikram-sambat" if self._calendar else year >= _FIRST_BIKRAM_YEAR
        days = _LONGEST_BIKRAM_MONTHS[month - 1] if is_bikram else calendar.monthrange(year, month)[1]
        return f"{year}-{month:02}-{day:02}" if 1 <= day <= days else None

    def prior(self, text: str) -> float:
        """Most dates are not far ahead. Unless a template says so, most are not of the Bikram Sambat."""
        year, next_year = int(str(self.value_of(text))[:4]), date.today().year + 1
        bikram_share = {"bikram-sambat": 1, None: 0.2 * (year >= _FIRST_BIKRAM_YEAR)}.get(self._calendar, 0)
        share = 1 if year <= next_year else bikram_share * (year <= next_year + _BIKRAM_LEAD)
        return max(share, 0.05) / (365 * 100)

    def is_guess(self, text: str) -> bool:
        """A short year such as 79 may be 1979, or 2079 of the Bikram Sambat."""
        parts, value = self._parts(text), self.value_of(text)
        return bool(parts and value and len(parts["y"]) == 2 and value.startswith("19") and not self._calendar)


class Choices(Pattern):
    """A prefix tree, kept as a sorted list. A stop or a danda may follow a choice."""

    def __init__(self, choices: tuple[str, ...]) -> None:
        self._choices = {self._key(each): each for each in reversed(choices)}
        self._keys = sorted(self._choices)

    def prior(self, text: str) -> float:
        return 1 / len(self._keys)

    @staticmethod
    def _key(text: str) -> str:
        return clean_text(text).replace(" ", "").lower().rstrip(".।") or text

    def allows(self, symbol: str) -> bool:
        return symbol != " "

    def step(self, state: str, symbol: str) -> str | None:
        place = bisect_left(self._keys, text := state + symbol.lower())
        is_a_beginning = place < len(self._keys) and self._keys[place].startswith(text)
        return text if is_a_beginning or (symbol in ".।" and state in self._choices) else None

    def value_of(self, text: str) -> str | None:
        return self._choices.get(self._key(text))


def pattern_for(field: Field) -> Pattern | None:
    """None for free text and for a tick."""
    if field.type == "choice":
        return Choices(field.choices)
    if field.type == "date":
        return Date(field.order, field.calendar)
    return Digits(field.length) if field.type == "digits" else Amount() if field.type == "amount" else None
