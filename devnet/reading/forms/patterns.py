"""What each type of field may hold, as a constraint on the search, and the value that a text then has."""

import calendar
import re
from bisect import bisect_left
from collections.abc import Hashable
from datetime import date
from itertools import product

from devnet.base.errors import UsageError
from devnet.base.script.spelling import LATIN_DIGITS, clean_text, digit_set_of, in_digits
from devnet.reading.forms.template import Field

_FIRST_BIKRAM_YEAR = 2050  # Where a template names no calendar, a year from this one on is of the Bikram Sambat.
_BIKRAM_LEAD = 57  # Years.
_LONGEST_BIKRAM_MONTHS = (31, 32, 32, 32, 32, 31, 30, 30, 30, 30, 30, 31)  # Their lengths change from year to year.


class Pattern:
    """A `devnet.reading.stages.constraints.Constraint` whose state is the text so far, without its spaces."""

    start: Hashable = ""
    marks = ""  # What it allows beside digits.
    beginnings = re.compile("")  # Matches each beginning of a text that it may accept.
    takes_gaps = True  # Whether a space leaves no doubt of the value.

    def allows(self, symbol: str) -> bool:
        return symbol.isdigit() or symbol in self.marks

    def step(self, state: str, symbol: str) -> str | None:
        text = state + symbol
        return text if self.beginnings.fullmatch(in_digits(text, LATIN_DIGITS)) else None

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

    def spellings(self, value: str) -> list[str]:
        """The usual ways to write a value."""
        return [value]


class InOneSet:
    """A pattern with only one set of digits."""

    def __init__(self, pattern: Pattern, digits: str) -> None:
        self.start = pattern.start
        self.step = pattern.step
        self.accepts = pattern.accepts
        self._pattern = pattern
        self._digits = digits

    def allows(self, symbol: str) -> bool:
        return self._pattern.allows(symbol) and digit_set_of(symbol) in ("", self._digits)


class Digits(Pattern):
    marks = "-+"

    def __init__(self, length: int | None) -> None:
        self._length = length
        self.takes_gaps = length is not None
        self.beginnings = re.compile(rf"\+?(\d-?){{0,{length or ''}}}")

    def value_of(self, text: str) -> str | None:
        if not re.fullmatch(r"\+?\d(-?\d)*", text):
            return None
        digits = re.sub("[-+]", "", in_digits(text, LATIN_DIGITS))
        return digits if self._length in (None, len(digits)) else None

    def is_guess(self, text: str) -> bool:
        """12-3 may be two numbers, where 0522-2345678 is one."""
        return self._length is None and "-" in text and len(text) < 8


class Amount(Pattern):
    marks = "₹रुूRs.,/-="
    takes_gaps = False
    beginnings = re.compile(r"र|R|(₹|(रु|रू|Rs)\.?)?(\d[\d,]*(\.\d{0,2}|=\d{0,2})?(/[-=]?|=?-|₹|र[ुू]?|र[ुू]\.)?)?")
    _WHOLE = re.compile(
        r"(?:₹|(?:रु|रू|Rs)\.?)?"
        r"(?P<rupees>0|[1-9]\d*|[1-9]\d?(?:,\d\d)*,\d{3}|[1-9]\d{0,2}(?:,\d{3})+)"
        r"(?:[.=](?P<paise>\d\d?))?"
        r"(?:/[-=]?|=?-|₹|र[ुू]\.?)?"
    )

    def value_of(self, text: str) -> str | None:
        match = self._WHOLE.fullmatch(in_digits(text, LATIN_DIGITS))
        if not match:
            return None
        return match["rupees"].replace(",", "") + (f".{match['paise']}" if int(match["paise"] or 0) else "")

    def spellings(self, value: str) -> list[str]:
        in_lakhs = re.sub(r"(?<=\d)(?=(\d\d)*\d{3}(\.|$))", ",", value)
        ends = ("", "/-") if "." in value else ("", "/-", ".00")
        return ["".join(parts) for parts in product(("", "₹", "रु.", "Rs."), {value, in_lakhs}, ends)]


class Date(Pattern):
    marks = "/-."

    def __init__(self, order: str, calendar: str | None) -> None:
        self._order = order
        self._calendar = calendar
        first, _, last = ("{0,4}" if part == "y" else "{0,2}" for part in order)
        self.beginnings = re.compile(rf"\d{{0,8}}|(?=\d)\d{first}([/.-])(\d\d?(\1\d{last})?)?")

    def _parts(self, text: str) -> dict[str, str] | None:
        text = in_digits(text, LATIN_DIGITS)
        apart = [r"(\d\d|\d{4})" if part == "y" else r"(\d\d?)" for part in self._order]
        in_boxes = [r"(\d\d|\d{4})" if part == "y" else r"(\d\d)" for part in self._order]
        match = re.fullmatch("[/.-]".join(apart), text) or re.fullmatch("".join(in_boxes), text)
        return match and dict(zip(self._order, match.groups(), strict=True))

    def _year_of(self, written: str) -> int:
        """A short year is of this century, unless that would be more than a year ahead."""
        if len(written) > 2:
            return int(written)
        next_year = date.today().year + 1 + (_BIKRAM_LEAD if self._calendar == "bikram-sambat" else 0)
        return int(written) + (2000 if 2000 + int(written) <= next_year else 1900)

    def value_of(self, text: str) -> str | None:
        parts = self._parts(text)
        if not parts:
            return None
        day = int(parts["d"])
        month = int(parts["m"])
        year = self._year_of(parts["y"])
        if not (1 <= month <= 12 and 1900 <= year <= 2120):
            return None
        is_bikram = self._calendar == "bikram-sambat" if self._calendar else year >= _FIRST_BIKRAM_YEAR
        days = _LONGEST_BIKRAM_MONTHS[month - 1] if is_bikram else calendar.monthrange(year, month)[1]
        return f"{year}-{month:02}-{day:02}" if 1 <= day <= days else None

    def prior(self, text: str) -> float:
        """Most dates are not far ahead. Unless a template says so, most are not of the Bikram Sambat."""
        year = int(str(self.value_of(text))[:4])
        next_year = date.today().year + 1
        bikram_share = {"bikram-sambat": 1, None: 0.2 * (year >= _FIRST_BIKRAM_YEAR)}.get(self._calendar, 0)
        share = 1 if year <= next_year else bikram_share * (year <= next_year + _BIKRAM_LEAD)
        return max(share, 0.05) / (365 * 100)

    def is_guess(self, text: str) -> bool:
        """A short year such as 79 may be 1979, or 2079 of the Bikram Sambat. In that calendar, 1995 is long ago."""
        parts = self._parts(text)
        is_of_the_last_century = bool(parts and len(parts["y"]) == 2 and self._year_of(parts["y"]) < 2000)
        return is_of_the_last_century and self._calendar != "gregorian"

    def spellings(self, value: str) -> list[str]:
        year, month, day = value.split("-")
        spellings = []
        for own_year, width, mark in product((year, year[2:]), (1, 2), ("/", "-", ".", "")):
            parts = {"y": own_year, "m": f"{int(month):0{width}}", "d": f"{int(day):0{width}}"}
            spellings.append(mark.join(parts[part] for part in self._order))
        return [spelling for spelling in spellings if self._parts(spelling)]


class Choices(Pattern):
    """A prefix tree, kept as a sorted list. A stop may follow a choice, whose digits may be of either set."""

    def __init__(self, choices: tuple[str, ...]) -> None:
        self.choices = choices
        self._by_key = {self._key(choice): choice for choice in reversed(choices)}
        self._keys = sorted(self._by_key)

    def prior(self, text: str) -> float:
        return 1 / len(self._keys)

    @staticmethod
    def _key(text: str) -> str:
        return in_digits(clean_text(text), LATIN_DIGITS).replace(" ", "").lower().rstrip(".।") or text

    def allows(self, symbol: str) -> bool:
        return symbol != " "

    def step(self, state: str, symbol: str) -> str | None:
        text = state + in_digits(symbol.lower(), LATIN_DIGITS)
        place = bisect_left(self._keys, text)
        is_a_beginning = place < len(self._keys) and self._keys[place].startswith(text)
        return text if is_a_beginning or (symbol in ".।" and state in self._by_key) else None

    def value_of(self, text: str) -> str | None:
        return self._by_key.get(self._key(text))


def pattern_for(own: Field) -> Pattern | None:
    """None for free text and for marks."""
    match own.type:
        case "choice":
            return Choices(own.choices)
        case "date":
            return Date(own.order, own.calendar)
        case "digits":
            return Digits(own.length)
        case "amount":
            return Amount()
    return None


def typed_value(own: Field, text: str) -> str:
    """What a person has typed, as the table has it. An empty text empties the cell."""
    text = clean_text(text)
    if own.is_marked:
        return _marked_value(own, text)
    pattern = pattern_for(own)
    if not text or pattern is None:
        return text
    sign = "-" if own.type == "amount" and text.startswith("-") else ""
    written = text.replace(" ", "").removeprefix(sign)
    if own.type == "date" and re.fullmatch(r"\d{4}-\d\d-\d\d", written):
        pattern = Date("ymd", own.calendar)
    value = pattern.value_of(written)
    if value is None:
        raise UsageError(f"'{text}' is not {_wanted_in(own)}")
    return sign + value


def _marked_value(own: Field, text: str) -> str:
    names = list(own.options) or ["yes", "no"]
    given = [part.strip() for part in text.split(";") if part.strip()]
    chosen = [name for name in names if clean_text(name) in given]
    if len(chosen) != len(given) or (len(chosen) > 1 and not own.many):
        raise UsageError(f"'{text}' is not one of: {', '.join(names)}")
    return "; ".join(chosen)


def _wanted_in(own: Field) -> str:
    return {
        "choice": "in the list",
        "date": f"a date that exists, written in the order {own.order}",
        "digits": f"{own.length} digits" if own.length else "a row of digits",
        "amount": "an amount",
    }[own.type]
