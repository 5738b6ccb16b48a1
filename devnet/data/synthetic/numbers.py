"""Numbers as people write them: amounts, dates, times, phone numbers, verse numbers and list marks."""

import numpy as np

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS
from devnet.data.synthetic.materials import pick

_TO_DEVANAGARI = str.maketrans(LATIN_DIGITS, DIGITS)
# Each N is any digit.
_PATTERNS = [
    *["N", "NN", "NN", "NNN", "NNNN", "19NN", "20NN", "NNNNNN"] * 2,
    *["NN%", "N.N", "NN.NN", "N.", "NN.", "(N)", "N)", "[N]", "N/N", "NN/NNN", "NN-NN", "20NN-NN", "N+N=NN", "#NN"],
    *["-NN", "-NNN", "NN.N", "NNN.N", "NN/N", "NNNN NN", "N,NNN", "N,NN,NNN", "N N N", "N NN N"],
    *["+91 NNNNN NNNNN", "+977-98NNNNNNNN", "NNNNN NNNNN", "NNNN NNNN NNNN", "0NN-NNNNNNN", "NNN NNN", "NN NN NN"],
]
_VERSE_PATTERNS = ["॥N॥", "॥NN॥", "॥ N ॥", "॥ NN ॥", "।N।", "॥N-NN॥"]


def digits(length: int, random: np.random.Generator) -> str:
    return "".join(map(str, random.integers(10, size=length)))


def row(random: np.random.Generator) -> str:
    return digits(int(random.integers(1, 12)), random)


def in_either_script(text: str, random: np.random.Generator) -> str:
    return text.translate(_TO_DEVANAGARI) if random.random() < 0.52 else text


def date(random: np.random.Generator) -> str:
    day, month, year = random.integers((1, 1, 1940), (33, 13, 2095)).tolist()
    width = pick([1, 2, 2], random)
    parts = [f"{day:0{width}}", f"{month:0{width}}", str(year)[pick([0, 0, 2], random) :]]
    if random.random() < 0.15:
        parts = [str(year), *parts[1::-1]]
    return pick([*"/////--..", " / ", " - "], random).join(parts)


def amount(random: np.random.Generator) -> str:
    length = int(random.integers(2, 8))
    zeros = int(random.integers(length)) * (random.random() < 0.6)
    text = f"{random.integers(1, 10)}{digits(length - 1 - zeros, random)}{'0' * zeros}"
    if random.random() < 0.5:
        for place in (7, 5, 3):  # Crores, lakhs and thousands.
            text = f"{text[:-place]},{text[-place:]}" if length > place else text
    before = pick(["", "", "", "₹", "₹", "₹", "₹ ", "₹ ", "रु. ", "रु.", "रू. ", "Rs. ", "Rs "], random)
    return before + text + pick(["", "", "", "/-", "/-", "/-", ".00", f".{digits(2, random)}", " /-", "/"], random)


def number(random: np.random.Generator, latin_only: bool = False) -> str:
    kind = random.random()
    if kind < 0.2:
        text = date(random)
    elif kind < 0.44:
        text = amount(random)
    elif kind < 0.5:
        text = f"{random.integers(1, 24)}:{random.integers(60):02}"
    else:
        is_verse = kind < 0.58 and not latin_only
        pattern = pick(_VERSE_PATTERNS if is_verse else _PATTERNS, random)
        text = "".join(digits(1, random) if mark == "N" else mark for mark in pattern)
        if is_verse and random.random() < 0.8:
            return text.translate(_TO_DEVANAGARI)
    return text if latin_only or text.startswith("Rs") else in_either_script(text, random)


def lone_digit(random: np.random.Generator) -> str:
    return digits(1, random)
