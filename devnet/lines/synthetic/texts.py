"""What the synthetic writer writes: words, syllables, strings of plain letters, numbers and punctuation."""

from collections.abc import Sequence

import numpy as np

from devnet.lines.ngram import LANGUAGES, ngram_model
from devnet.script.handwriting.hand import Hand
from devnet.script.handwriting.writing import WrittenLine, write_in_cells, write_line
from devnet.script.spelling import CONSONANTS, DIGITS, LATIN_DIGITS, SYLLABLE, UNREADABLE, VOWELS, is_well_formed

_LETTERS = [*CONSONANTS.replace("ऱ", ""), "क्ष", "त्र", "ज्ञ"]
_PLAIN = [*_LETTERS, *_LETTERS, *VOWELS[:7], *VOWELS[8:13], "श्र", "ऋ"]
_RARE_CORES = """
क़ ख़ ग़ ज़ फ़ ड़ ढ़ ड़ ढ़ श्र द्ध द्व द्य द्द द्म द्भ ह्म ह्य ह्न ह्व ह्ल ट्ट ट्ठ ड्ड ङ्ग ङ्क ञ्ज ञ्च क्त त्त ष्ट ष्ठ ष्ट्र
स्त्र न्त्र क्ष्म त्त्व श्व श्च ऱ्य ऱ्य ऱ्य ऱ्ह ट्र ड्र क्र द्र ह्र प्र प्र प्र ब्र ग्र भ्र फ्र म्र व्र
द्ध द्व ह्म त्त ळ्य ण्य च्छ ज्ज ल्ल न्न क्क
"""
_RARE = _RARE_CORES.split()
_SIGNS = ["", "", "", "", *"ाािीुूेैोौािीुूेैोौूैौृॉॅ"]
_FINAL = [*[""] * 20, *"ंंँः"]
_AFTER_WORD = [*"।।।।,,,,,..??!-;:", " ।", " ।", " ।", " -", " ?", "॥", " ॥", " =", "॰", " +", " :"]


def _pick(choices: Sequence[str], random: np.random.Generator) -> str:
    return choices[int(random.integers(len(choices)))]


def _syllable(random: np.random.Generator) -> str:
    kind = random.random()
    if kind < 0.1:
        return _pick(VOWELS, random) + _pick(_FINAL, random)
    core = _pick(_RARE if kind < 0.22 else _LETTERS, random)
    if kind > 0.87:
        core = _pick([*"ररररररररकखगघचजणतथधनपफबभमलवशषस"], random) + "्" + core
    if random.random() < 0.07:
        return core + _pick(["्", "्", "्", "ोऽ", "ेऽ", "ॄ"], random) + " "
    return core + _pick(_SIGNS, random) + _pick(_FINAL, random)


def number(random: np.random.Generator, length: int) -> str:
    digits = DIGITS if random.random() < 0.68 else LATIN_DIGITS
    return "".join(_pick(digits, random) for _ in range(length))


def _figure(random: np.random.Generator, plain_share: float = 0.65) -> str:
    digits = number(random, 8)
    mark = _pick("/-.", random)
    date = f"{digits[:2]}{mark}{digits[2:4]}{mark}{digits[4:]}"
    plain = digits[: random.integers(1, 5)]
    others = [
        date,
        f"{digits[:2]}%",
        f"{digits[0]}.",
        f"({digits[0]})",
        f"{digits[:2]}{_pick(',.:', random)}{digits[5:]}",
    ]
    return plain if random.random() < plain_share else _pick([*others, date], random)


def _word(language: str, random: np.random.Generator) -> str:
    kind = random.random()
    if kind < 0.05:
        return _figure(random)
    if kind < 0.068:
        return UNREADABLE
    if kind < 0.07:
        return "ॐ"
    if kind < 0.22:
        return "".join(_syllable(random) for _ in range(random.integers(1, 5))).strip()
    while True:
        word = ngram_model(language).made_up_word(random)
        if 0 < len(word) < 16 and is_well_formed(word) and "़़" not in word:
            return word


def sentence(random: np.random.Generator, word_count: int) -> str:
    language = _pick([*LANGUAGES, "hi", "all"], random)
    text = ""
    for _ in range(word_count):
        word, kind = _word(language, random), random.random()
        if kind < 0.02:
            word = _pick(["({})", "'{}'", '"{}"'], random).format(word)
        elif kind < 0.14:
            word += _pick(_AFTER_WORD, random)
        text += word + (" " if random.random() > 0.02 else _pick("--/", random))
    return text.strip().replace(UNREADABLE * 2, UNREADABLE)


def random_text(random: np.random.Generator) -> tuple[str, float]:
    """A text, and the gap to leave between its letters, which is 0 for joined words."""
    kind = random.random()
    if kind < 0.07:
        text = "".join(_pick(_PLAIN, random) for _ in range(random.integers(1, 8)))
        return text, random.uniform(0.25, 1.1) * (random.random() < 0.4)
    if kind < 0.09:
        groups = ("".join(_pick(_PLAIN, random) for _ in range(random.integers(1, 5))) for _ in range(2))
        return (_pick(["", "", "।", "॥"], random) + " ").join(groups), random.uniform(0.25, 0.8)
    if kind < 0.25:
        text = number(random, int(random.integers(1, 12)))
        if kind < 0.135:
            text = _figure(random, plain_share=0)
        elif kind < 0.15:
            text = f"{text[:5]} {text[5:]}".strip()
        return text, random.uniform(0.3, 1.3) * (random.random() < 0.55)
    if kind < 0.31:
        return _syllable(random).strip(), 0.0
    text = sentence(random, int(random.choice(5, p=[0.24, 0.24, 0.26, 0.18, 0.08])) + 1)
    is_apart = " " not in text and len(SYLLABLE.findall(text)) < 7 and random.random() < 0.12
    return text, random.uniform(0.25, 0.8) * is_apart


def random_line(hand: Hand) -> tuple[WrittenLine, str]:
    text, apart = random_text(hand.random)
    is_for_a_form = apart and len(text) < 14 and UNREADABLE not in text and hand.chance(0.4)
    return write_in_cells(text, hand) if is_for_a_form else write_line(text, hand, apart), text
