"""How Devanagari is spelt in Unicode: the symbols of a line, its syllables, and which symbol may follow which."""

import re
import string
import unicodedata
from collections.abc import Collection
from functools import lru_cache

CONSONANTS = "कखगघङचछजझञटठडढणतथदधनपफबभमयरऱलळऴवशषसह"
VOWELS = "अआइईउऊऋॠऌएऐओऔऑऍॲॡ"
VOWEL_SIGNS = "ािीुूृॄेैोौॉॅॢ"
NUKTA = "़"
VIRAMA = "्"
FINAL_SIGNS = "ँंः"
DIGITS = "०१२३४५६७८९"
LATIN_DIGITS = "0123456789"
PUNCTUATION = "।॥॰,.-?!:;()/'\"%=+₹•→@&*#[]"
UNREADABLE = "\ufffd"  # Stands for a word that is crossed out, or in a script that the model lacks.
DEVANAGARI_LETTERS = f"{CONSONANTS}{VOWELS}{VOWEL_SIGNS}{NUKTA}{VIRAMA}{FINAL_SIGNS}ऽॐ"
SYMBOLS = f" {DEVANAGARI_LETTERS}{DIGITS}{LATIN_DIGITS}{PUNCTUATION}{UNREADABLE}{string.ascii_letters}"

_TO_DIGITS = {DIGITS: str.maketrans(LATIN_DIGITS, DIGITS), LATIN_DIGITS: str.maketrans(DIGITS, LATIN_DIGITS)}
_CONSONANT = "[क-हॸ-ॿ]"
_VOWEL = "[ऄ-औॠॡॲ-ॷ]"
_VOWEL_SIGN = "[ऺऻा-ौॎॏॕ-ॗॢॣ]"
SYLLABLE = re.compile(
    f"(?P<core>(?:{_CONSONANT}़?्)*{_CONSONANT}़?|{_VOWEL})(?P<signs>(?:्|{_VOWEL_SIGN})?[ँंः]*)|(?P<other>.)", re.DOTALL
)
# For each kind of sign, what it must come after.
_AFTER = [
    (re.compile(NUKTA), re.compile(_CONSONANT)),
    (re.compile(f"{VIRAMA}|{_VOWEL_SIGN}"), re.compile(f"{_CONSONANT}|{NUKTA}")),
    (re.compile("[ऀँं]"), re.compile(f"{_CONSONANT}|{NUKTA}|{_VOWEL}|{_VOWEL_SIGN}")),
    (re.compile("ः"), re.compile(f"{_CONSONANT}|{NUKTA}|{_VOWEL}|{_VOWEL_SIGN}|[ँं]")),
]
# Sequences that look like one symbol, and are typed for it.
_LOOK_ALIKES = {
    "अाे": "ओ", "अाै": "औ", "आे": "ओ", "आै": "औ", "अा": "आ", "अो": "ओ", "अौ": "औ", "अॉ": "ऑ", "आॅ": "ऑ", "अॅ": "ॲ",
    "एे": "ऐ", "एॅ": "ऍ", "ाे": "ो", "ाै": "ौ", "ाॅ": "ॉ", "ॅं": "ँ", "र्\u200d": "ऱ्",
}  # fmt: skip
_LOOK_ALIKE = re.compile("|".join(_LOOK_ALIKES))
_FILLERS = re.compile("[\u034f\u115f\u1160\u2800\u3164\ufe00-\ufe0f\uffa0]")  # Invisible, though not format characters.


@lru_cache(20_000)
def may_follow(before: str, symbol: str) -> bool:
    """False for a sign that would have no letter to carry it. `before` is empty at the start of a line."""
    return all(allowed.fullmatch(before) for sign, allowed in _AFTER if sign.fullmatch(symbol))


def is_well_formed(text: str) -> bool:
    return all(may_follow(before, symbol) for before, symbol in zip(["", *text], text, strict=False))


def clean_text(text: str) -> str:
    """NFC with single spaces and no invisible characters, and one spelling for what looks the same."""
    text = text.encode(errors="backslashreplace").decode()  # A file name need not be valid Unicode.
    text = " ".join(_LOOK_ALIKE.sub(lambda match: _LOOK_ALIKES[match[0]], text).split())
    visible = "".join(symbol for symbol in text if unicodedata.category(symbol) not in ("Cf", "Cc"))
    cleaned = " ".join(unicodedata.normalize("NFC", _FILLERS.sub("", visible)).split())
    # Taking a character out can bring two look-alikes together.
    return clean_text(cleaned) if _LOOK_ALIKE.search(cleaned) else cleaned


def without_punctuation(text: str) -> str:
    kept = "".join(symbol for symbol in text if unicodedata.category(symbol)[0] != "P" and symbol not in "|=+°")
    return " ".join(kept.split())


def within_alphabet(text: str, symbols: Collection[str]) -> str:
    """A word with any other symbol becomes the mark for an unreadable word."""
    return " ".join(word if all(symbol in symbols for symbol in word) else UNREADABLE for word in text.split())


def is_devanagari_letter(symbol: str) -> bool:
    """Or one of a letter's signs."""
    return "ऀ" <= symbol <= "ॣ" or "ॱ" <= symbol <= "ॿ"


def digit_set_of(text: str) -> str:
    """The ten digits that the text's first digit is among. Empty if it has none."""
    return next((digits for symbol in text for digits in (DIGITS, LATIN_DIGITS) if symbol in digits), "")


def in_digits(text: str, digits: str) -> str:
    """With every digit in this set."""
    return text.translate(_TO_DIGITS[digits])
