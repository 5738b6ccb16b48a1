"""Devanagari in Latin letters."""

import re
import unicodedata

from devnet.base.errors import require_choice
from devnet.base.script.spelling import CONSONANTS, NUKTA, VIRAMA, VOWEL_SIGNS

SCHEMES = ("iast", "iso", "itrans")
_CIRCUMFLEX = "\u0302"
# The library leaves some modern letters in Devanagari, so they are first spelt with letters that it knows.
_RESPELT = {
    "iast": {"ऑ": f"ओ{_CIRCUMFLEX}", "ॉ": f"ो{_CIRCUMFLEX}", "ँ": "म्\u0310"}
    | {"ऍ": f"ए{_CIRCUMFLEX}", "ॲ": f"ए{_CIRCUMFLEX}", "ॅ": f"े{_CIRCUMFLEX}"},
    "iso": {"ॲ": "ऍ"},
    "itrans": {"ऑ": "आ.c", "ॉ": "ा.c", "ऍ": "ए.c", "ॲ": "अ.c", "ऩ": "न"},
}
# What is still left after that: signs that the library knows only on some letters, and rare letters.
_LEFT_OVER = {"़": "\u0323", "्": "", "ॅ": _CIRCUMFLEX, "ँ": "m\u0310", "ऀ": "m\u0310", "ॱ": ".", "॑": "\u030d", "॒": "\u0331"}
_ODD_NUKTA = re.compile("(?![कखगजडढफयरनळ])([क-ह])़([ा-्]?)")
_NUKTA_MARK = "\ue000"
_DEVANAGARI = re.compile("[\u0900-\u097f]+")


def romanised(text: str, scheme: str) -> str:
    """Whatever is not Devanagari stays as it is."""
    from indic_transliteration import sanscript

    require_choice("scheme", scheme, SCHEMES)

    def in_latin(match: re.Match[str]) -> str:
        respelt = match[0].replace("॰", ".").translate(str.maketrans(_RESPELT[scheme]))
        respelt = _ODD_NUKTA.sub(_without_nukta, respelt)
        latin = sanscript.transliterate(respelt, sanscript.DEVANAGARI, scheme)
        latin = re.sub(f"([aāiīuūeēoōAIU]*){_NUKTA_MARK}", ("." if scheme == "itrans" else "\u0323") + r"\1", latin)
        return "".join(_by_name(symbol, scheme) if _DEVANAGARI.match(symbol) else symbol for symbol in latin)

    return unicodedata.normalize("NFC", _DEVANAGARI.sub(in_latin, text.replace("र्\u200d", "ऱ्")))


def latin_table() -> dict[str, str]:
    """IAST for each symbol, and for each consonant with a nukta or a sign. A web page takes the longest match."""
    letters = [letter + dot for letter in CONSONANTS for dot in ("", NUKTA)]
    pieces = [
        *map(chr, range(0x900, 0x980)),
        *(letter + sign for letter in letters for sign in ("", VIRAMA, *VOWEL_SIGNS)),
    ]
    return {piece: romanised(piece, "iast") for piece in pieces}


def _without_nukta(match: re.Match[str]) -> str:
    """The library would take the letter for one with no vowel sign. So the nukta waits behind its sign."""
    return f"{match[1]}{match[2]}{_NUKTA_MARK}"


def _by_name(symbol: str, scheme: str) -> str:
    """The last word of a symbol's Unicode name is its sound, as in DEVANAGARI LETTER ZHA."""
    latin = _LEFT_OVER.get(symbol, unicodedata.name(symbol, "?").split()[-1].lower())
    return latin.encode("ascii", "ignore").decode() if scheme == "itrans" else latin
