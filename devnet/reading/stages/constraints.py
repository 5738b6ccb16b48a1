"""What the search may write. This is the one way in which a reading is restricted: nothing is corrected afterwards."""

from collections.abc import Hashable
from functools import cache
from typing import Any, NamedTuple, Protocol

from devnet.base.script.spelling import UNREADABLE, digit_set_of, is_devanagari_letter, may_follow


class Constraint(Protocol):
    """A finite automaton over symbols."""

    start: Hashable

    def allows(self, symbol: str) -> bool:
        """Whether the symbol can stand anywhere at all."""

    def step(self, state: Any, symbol: str) -> Hashable | None:
        """The state after the symbol, or None if it cannot stand here."""

    def accepts(self, state: Any) -> bool:
        """Whether the text may end here."""


def _script_of(symbol: str) -> str:
    if symbol.isascii() and symbol.isalpha():
        return "latin"
    return "devanagari" if is_devanagari_letter(symbol) else ""


class _Spelt(NamedTuple):
    last: str  # Symbol.
    digits: str  # The set that the number so far is written in, if there is one.


class Spelling:
    """No sign without its letter, one script in a word, and one set of digits in a number.

    `only` is "digits", "letters" or None.
    """

    start: Hashable = _Spelt(" ", "")

    def __init__(self, only: str | None = None, is_one_word: bool = False) -> None:
        self.only = only
        self._is_one_word = is_one_word

    def allows(self, symbol: str) -> bool:
        if symbol == " ":
            return not self._is_one_word
        if self.only == "digits":
            return symbol.isdigit() or symbol in "-/."
        return not (self.only == "letters" and symbol.isdigit())

    def step(self, state: _Spelt, symbol: str) -> Hashable | None:
        return _spelt_after(state, symbol, self.only == "digits")

    def accepts(self, state: _Spelt) -> bool:
        return True


@cache
def _spelt_after(state: _Spelt, symbol: str, is_one_number: bool) -> _Spelt | None:
    digits = digit_set_of(symbol)
    is_doubled = symbol == state.last and symbol in (" ", UNREADABLE)
    mixes_digits = digits and state.digits and digits != state.digits
    mixes_scripts = {_script_of(state.last), _script_of(symbol)} == {"latin", "devanagari"}
    if is_doubled or mixes_digits or mixes_scripts or not may_follow(state.last, symbol):
        return None
    if symbol == " " and not is_one_number:
        return _Spelt(symbol, "")
    return _Spelt(symbol, digits or state.digits)
