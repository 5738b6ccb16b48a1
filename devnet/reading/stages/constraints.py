"""What the search may write. This is the one way in which a reading is restricted: nothing is corrected afterwards."""

from collections.abc import Hashable
from functools import cache
from typing import Any, Protocol

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, UNREADABLE, may_follow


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
    return "devanagari" if "ऀ" <= symbol <= "ॣ" or "ॱ" <= symbol <= "ॿ" else ""


class Spelling:
    """No sign without its letter, one script in a word, and one set of digits in a number.

    `only` is "digits", "letters" or None. A state is the last symbol, and the set of digits in use.
    """

    start: Hashable = (" ", "")

    def __init__(self, only: str | None = None, is_one_word: bool = False) -> None:
        self._only, self._is_one_word, self._steps = only, is_one_word, cache(self._step)

    def allows(self, symbol: str) -> bool:
        if symbol == " " or not self._only:
            return symbol != " " or not self._is_one_word
        return symbol.isdigit() or symbol in "-/." if self._only == "digits" else not symbol.isdigit()

    def step(self, state: tuple[str, str], symbol: str) -> Hashable | None:
        return self._steps(state, symbol)

    def _step(self, state: tuple[str, str], symbol: str) -> Hashable | None:
        before, digits = state
        own_digits = next((each for each in (DIGITS, LATIN_DIGITS) if symbol in each), "")
        if not may_follow(before, symbol) or (digits and own_digits not in ("", digits)) or before == symbol == " ":
            return None
        if {_script_of(before), _script_of(symbol)} == {"latin", "devanagari"} or before == symbol == UNREADABLE:
            return None
        return symbol, "" if symbol == " " and self._only != "digits" else own_digits or digits

    def accepts(self, state: tuple[str, str]) -> bool:
        return True
