"""Whether a written word is the one that someone looks for, in Devanagari or by its sound in Latin letters.

The editor's `finding.js` does the same by the same tables.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import Any

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS

# Spellings that are one word.
_FOLDED = {"ँ": "ं", "़": "", "\u200c": "", "\u200d": "", **dict(zip(DIGITS, LATIN_DIGITS, strict=True))}
_POSTPOSITIONS = "ने को का की के से में पर जी ला ले ना चा ची चे च्या मा लाई बाट सँग हरू".split()  # noqa: SIM905
_CONSONANTS = dict(zip("कखगघङचछजझञटठडढणतथदधनपफबभमयरलळवशषसह", "kkggnccjjnttddnttddnppbbmyrllvsssh", strict=True))
_VOWELS = dict(
    zip("अआइईउऊऋएऐओऔऑऍॲ", ["a", "a", "i", "i", "u", "u", "ri", "e", "ai", "o", "au", "o", "e", "e"], strict=True)
)
_VOWEL_SIGNS = dict(zip("ािीुूृेैोौॉॅ्", ["a", "i", "i", "u", "u", "ri", "e", "ai", "o", "au", "o", "e", ""], strict=True))
_FINAL_SIGNS = {"ं": "N", "ः": "H"}
# A capital is a sound that people write or leave out.
_OPTIONAL = {"A": "a?", "N": "[nm]?", "H": "h?"}
_LATIN_RULES = [
    ("ee", "i"), ("oo", "u"), ("ou", "au"), ("w", "v"), ("z", "j"), ("f", "p"), ("q", "k"), ("x", "ks"),
    ("([kgcjtdpbs])h+", "$1"), ("dny|jny|gy", "jn"), ("ngh?$", "n"),
]  # fmt: skip
_RULES_FOR_BOTH = [("jn|gy", "jn"), ("Nh", "NH"), ("iy(?=[aAeou])", "i"), (r"(.)\1+", "$1")]


def rules_as_json() -> dict[str, Any]:
    return {
        "folded": _FOLDED,
        "postpositions": _POSTPOSITIONS,
        "consonants": _CONSONANTS,
        "vowels": _VOWELS | _FINAL_SIGNS,
        "vowelSigns": _VOWEL_SIGNS,
        "optional": _OPTIONAL,
        "latinRules": _LATIN_RULES,
        "rulesForBoth": _RULES_FOR_BOTH,
    }


def folded(word: str) -> str:
    """Without punctuation, accents and capitals."""
    symbols = unicodedata.normalize("NFD", word.lower().replace("ṛ", "ri"))
    kept = (
        symbol for symbol in symbols if unicodedata.category(symbol)[0] in "LMN" and not "\u0300" <= symbol <= "\u036f"
    )
    return "".join(_FOLDED.get(symbol, symbol) for symbol in kept)


def _by_rules(text: str, rules: list[tuple[str, str]]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement.replace("$", "\\"), text)
    return text


def _sounds_of(word: str) -> str:
    sounds = ""
    for symbol in word:
        if symbol in _VOWEL_SIGNS:
            sounds = sounds.removesuffix("A") + _VOWEL_SIGNS[symbol]
        elif symbol in _CONSONANTS:
            sounds += f"{_CONSONANTS[symbol]}A"
        else:
            sounds += _VOWELS.get(symbol) or _FINAL_SIGNS.get(symbol, symbol)
    return _by_rules(sounds, _RULES_FOR_BOTH)


def matcher_for(wanted: str) -> Callable[[str], bool]:
    """A word matches whole, or with a postposition joined to it."""
    spelling = folded(wanted)
    sounds = _by_rules(spelling, _LATIN_RULES + _RULES_FOR_BOTH) if re.fullmatch("[a-z]+", spelling) else None
    endings = ["", *map(folded, _POSTPOSITIONS)]

    def sounds_so(stem: str) -> bool:
        own = _sounds_of(stem)
        # Most words fail this first test, which spares them a pattern of their own.
        if not sounds or re.sub("[aAnmNhH]", "", own) != re.sub("[anmh]", "", sounds):
            return False
        return bool(re.fullmatch("".join(_OPTIONAL.get(sound, sound) for sound in own), sounds))

    @cache
    def matches(word: str) -> bool:
        whole = folded(word)
        stems = [whole.removesuffix(ending) for ending in endings if whole.endswith(ending)]
        return spelling in stems or (sounds is not None and not whole.isascii() and any(map(sounds_so, stems)))

    return matches
