"""Devanagari in Latin letters."""

import unicodedata

from devnet.base.errors import require_choice

SCHEMES = ("iast", "iso", "itrans")
_CIRCUMFLEX = "\u0302"
# The library leaves some modern letters in Devanagari, so they are first spelt with letters that it knows.
_RESPELT = {
    "iast": {"ऑ": f"ओ{_CIRCUMFLEX}", "ॉ": f"ो{_CIRCUMFLEX}", "ँ": "म्\u0310"}
    | {"ऍ": f"ए{_CIRCUMFLEX}", "ॲ": f"ए{_CIRCUMFLEX}", "ॅ": f"े{_CIRCUMFLEX}"},
    "iso": {"ॲ": "ऍ"},
    "itrans": {"ऑ": "आ.c", "ॉ": "ा.c", "ऍ": "ए.c", "ॲ": "अ.c", "ऩ": "न"},
}


def romanised(text: str, scheme: str) -> str:
    from indic_transliteration import sanscript

    require_choice("scheme", scheme, SCHEMES)
    respelt = text.replace("॰", ".").translate(str.maketrans(_RESPELT[scheme]))
    return unicodedata.normalize("NFC", sanscript.transliterate(respelt, sanscript.DEVANAGARI, scheme))
