"""What the generator writes: sentences, syllables, strings of plain letters, numbers and the labels of forms.

A text may hold marks that are drawn and not read. `label_of` gives what a model should answer.
"""

import re
import string
from typing import NamedTuple

import numpy as np

from devnet.base.script.spelling import CONSONANTS, SYLLABLE, UNREADABLE, VOWELS
from devnet.data.synthetic import numbers
from devnet.data.synthetic.materials import Materials, pick

STRUCK = "\u0336"  # Ends a word that is crossed out.
OVERWRITTEN = "\u20d2"  # Follows a digit that is written over another.
CARET = "\u2038"  # Stands between two words, and points to a word that is inserted above them.
# Vedic.
ACCENT_ABOVE = "\u0951"
ACCENT_BELOW = "\u0952"
LEADER = "\u2504"  # A row of dots that leads to a page number, or waits for an answer.

_LANGUAGES = [*["hi"] * 9, *["mr"] * 5, *["ne"] * 4, *["sa"] * 2]
_LETTERS = [*CONSONANTS.replace("ऱ", "").replace("ऴ", ""), "क्ष", "त्र", "ज्ञ"]
_PLAIN = [*_LETTERS, *_LETTERS, *VOWELS[:7], *VOWELS[8:13], "श्र", "ऋ"]
_RARE_CORES = """
क़ ख़ ग़ ज़ फ़ ड़ ढ़ ड़ ढ़ श्र द्ध द्व द्य द्द द्म द्भ ह्म ह्य ह्न ह्व ह्ल ट्ट ट्ठ ड्ड ङ्ग ङ्क ञ्ज ञ्च क्त त्त ष्ट ष्ठ ष्ट्र
स्त्र न्त्र क्ष्म त्त्व श्व श्च ऱ्य ऱ्य ऱ्य ऱ्य ऱ्य ऱ्ह ट्र ड्र क्र द्र ह्र प्र प्र प्र ब्र ग्र भ्र फ्र म्र व्र श्र श्र
द्ध द्व ह्म त्त ळ्य ण्य च्छ ज्ज ल्ल न्न क्क ङ्क्ष ङ्म द्र्य ह्ल च्छ्व त्त्व ऴ ऴ ष्ट्य ङ्ख द्ग क्ष्य
"""
_RARE = _RARE_CORES.split()
_SIGNS = ["", "", "", "", *"ाािीुूेैोौािीुूेैोौूैौृॉॉॅ"]
_FINAL = [*[""] * 16, *"ंंँँः"]
_AFTER_WORD = [
    *"।।।।।,,,,,..??!-;::",
    " ।",
    " ।",
    " ।",
    " -",
    " ?",
    "॥",
    " ॥",
    " =",
    "॰",
    " :",
    ":-",
    " :-",
    "...",
    " →",
]
_ABBREVIATIONS = "डॉ. प्रो. श्री. सौ. कु. पं. स्व. रु. क्र. नं. दि. ता. जि. मो. पो. उदा. इ. प्र. उ. वि.सं. कि.मी. उ.प्र. बी.ए. डा."
_LIST_MARKS = ["•", "•", "•", "-", "*", "→", "→", "#", "(क)", "(ख)", "ग)", "a)", "(b)", "(i)", "ii)", "Q.", "Ans."]


class Text(NamedTuple):
    written: str
    letter_gap: float = 0.0  # In text heights, between letters that stand apart. 0 for joined words.


def label_of(written: str) -> str:
    read = re.sub(f"[{ACCENT_ABOVE}{ACCENT_BELOW}{LEADER}{CARET}]", "", written)
    words = re.sub(f".{OVERWRITTEN}", UNREADABLE, read).split()
    label = " ".join(UNREADABLE if word.endswith(STRUCK) else word for word in words)
    return label.replace("₹ ", "₹")  # The sign belongs to its amount, however much room is left after it.


def _syllable(random: np.random.Generator) -> str:
    kind = random.random()
    if kind < 0.12:
        return pick(VOWELS + VOWELS[:6] + "एऐओऔ", random) + pick(_FINAL, random)
    core = pick(_RARE if kind < 0.26 else _LETTERS, random)
    if kind > 0.87:
        core = pick("ररररररररकखगघचजणतथधनपफबभमलवशषस", random) + "्" + core
    if random.random() < 0.08:
        return core + pick(["्", "्", "्", "्", "्", "ोऽ", "ेऽ", "ॄ", "ॢ"], random) + " "
    return core + pick(_SIGNS, random) + pick(_FINAL, random)


def _latin_word(random: np.random.Generator, materials: Materials) -> str:
    word = materials.text.rare_word("en", random)
    kind = random.random()
    if kind < 0.25:  # Names follow no dictionary.
        other = materials.text.rare_word("en", random).lower()
        word = word[: random.integers(1, 6)] + pick(string.ascii_lowercase, random) + other[-random.integers(1, 6) :]
    elif kind < 0.28:
        return f"{word[:6]}{pick(['@', '&', ' & '], random)}{materials.text.rare_word('en', random)[:5]}".lower()
    return pick([word, word, word.title(), word.title(), word[:8].upper()], random)


def _odd_word(language: str, random: np.random.Generator, materials: Materials) -> str:
    """A word that its neighbours do not give away."""
    kind = random.random()
    if kind < 0.08:
        return numbers.number(random, latin_only=language == "en")
    if language == "en" or kind < 0.16:
        return _latin_word(random, materials)
    if kind < 0.185:
        return pick([*_ABBREVIATIONS.split(), "ॐ", "ॐ"], random)
    if kind < 0.34:
        return "".join(_syllable(random) for _ in range(random.integers(1, 5))).strip()
    return materials.text.rare_word(language, random)


def _with_accents(text: str, random: np.random.Generator) -> str:
    marks = ["", "", "", ACCENT_ABOVE, ACCENT_BELOW]
    return SYLLABLE.sub(lambda match: match[0] + pick(marks, random) * bool(match["core"] and match[0][-1] != "्"), text)


def sentence(word_count: int, random: np.random.Generator, materials: Materials, language: str | None = None) -> str:
    language = language or ("en" if random.random() < 0.11 else pick(_LANGUAGES, random))
    # A network that saw only real sentences would learn to guess, and would misread names.
    odd_share = pick([0.06, 0.06, 0.06, 0.35, 1.0], random)
    words = materials.text.words(language, word_count, random)
    text = ""
    for word in words + [""] * (word_count - len(words)):
        if not word or random.random() < odd_share:
            word = _odd_word(language, random, materials)
        kind = random.random() if word[-1].isalnum() or word[-1] in "ािीुूेैोौं" else 1
        if kind < 0.012:
            word = pick(["({})", "({})", "'{}'", '"{}"', "[{}]"], random).format(word)
        elif kind < 0.1:
            word += pick(_AFTER_WORD if language != "en" else ".,.,:?!;", random)
        text += word + (" " if random.random() > 0.02 else pick(["-", "-", "/", " / ", " - "], random))
    text = text.strip()
    if random.random() < 0.04:
        text = f"{pick([*_LIST_MARKS, *(f'{n}.' for n in '१२३123')], random)} {text}"
    if language == "en" and random.random() < 0.1:
        text = text.upper()
    return _with_accents(text, random) if language == "sa" and random.random() < 0.15 else text


def form_label(random: np.random.Generator, materials: Materials) -> str:
    label = sentence(int(random.integers(1, 3)), random, materials).rstrip("।॥.,:- ")
    if random.random() < 0.3:
        label += f" / {_latin_word(random, materials).title()}"
    return (label + pick(["", ":", ":", " :", " -", ":-"], random)).strip() or "नाम"


def with_a_word_crossed_out(text: str, random: np.random.Generator) -> str:
    words = text.split()
    index = int(random.integers(len(words)))
    words[index] += STRUCK * (len(words[index]) > 1)
    return " ".join(words)


def with_a_caret(text: str, random: np.random.Generator) -> str:
    words = text.split()
    if len(words) > 1:
        words.insert(int(random.integers(1, len(words))), CARET)
    return " ".join(words)


def with_a_digit_overwritten(text: str, random: np.random.Generator) -> str:
    ends = [digit.end() for digit in re.finditer(r"\d", text)]
    if not ends:
        return text
    end = pick(ends, random)
    return text[:end] + OVERWRITTEN + text[end:]


def random_text(random: np.random.Generator, materials: Materials) -> Text:
    kind = random.random()
    if kind < 0.04:
        text = "".join(pick(_PLAIN, random) for _ in range(random.integers(1, 8)))
        return Text(text, random.uniform(0.25, 1.1) * (random.random() < 0.4))
    if kind < 0.055:
        groups = ("".join(pick(_PLAIN, random) for _ in range(random.integers(1, 5))) for _ in range(2))
        return Text((pick(["", "", "।", "॥", ","], random) + " ").join(groups), random.uniform(0.25, 0.8))
    if kind < 0.14:
        text = numbers.in_either_script(numbers.row(random), random)
        return Text(text, random.uniform(0.3, 1.3) * (random.random() < 0.5))
    if kind < 0.24:
        return Text(numbers.number(random), random.uniform(0.25, 0.6) * (random.random() < 0.12))
    if kind < 0.275:  # A row of a form or a bill.
        answer = numbers.number(random) if random.random() < 0.6 else sentence(1, random, materials)
        return Text(f"{form_label(random, materials)} {answer}")
    if kind < 0.315:  # One syllable, or a list of them as in a primer.
        syllables = [_syllable(random).strip() for _ in range(pick([1, 1, 1, 3, 5], random))]
        if random.random() < 0.12:
            syllables = [f"{pick(_LETTERS, random)}्" for _ in syllables]
        return Text(pick([" ", ", ", " , "], random).join(syllables))
    text = sentence(pick([1, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6], random), random, materials)
    is_apart = " " not in text and len(SYLLABLE.findall(text)) < 7 and random.random() < 0.12
    return Text(text, random.uniform(0.25, 0.8) * is_apart)
