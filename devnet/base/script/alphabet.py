"""The sixty characters that devnet knows by name. Every label in the project comes from this table."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from devnet.base.errors import require_choice
from devnet.base.script.spelling import clean_text


class Character(NamedTuple):
    text: str
    iast: str
    ascii: str


def _row(texts: str, iast: str, ascii_names: str) -> tuple[Character, ...]:
    return tuple(Character(*names) for names in zip(texts.split(), iast.split(), ascii_names.split(), strict=True))


# ASCII names follow ITRANS, where a capital marks a retroflex sound, so that no two are alike.
_DIGITS = _row("० १ २ ३ ४ ५ ६ ७ ८ ९", "0 1 2 3 4 5 6 7 8 9", "0 1 2 3 4 5 6 7 8 9")
_VOWELS = _row("अ आ इ ई उ ऊ ऋ ए ऐ ओ औ अं अः", "a ā i ī u ū ṛ e ai o au aṃ aḥ", "a aa i ii u uu RRi e ai o au aM aH")
_CONSONANTS = _row(
    "क ख ग घ ङ च छ ज झ ञ ट ठ ड ढ ण त थ द ध न प फ ब भ म य र ल व श ष स ह क्ष त्र ज्ञ ळ",
    "ka kha ga gha ṅa ca cha ja jha ña ṭa ṭha ḍa ḍha ṇa ta tha da dha na pa pha ba bha ma ya ra la va śa ṣa sa ha "
    "kṣa tra jña ḷa",
    "ka kha ga gha nga cha chha ja jha nya Ta Tha Da Dha Na ta tha da dha na pa pha ba bha ma ya ra la va sha Sha sa "
    "ha kSha tra jnya La",
)

CHARACTERS = {character.text: character for character in _DIGITS + _VOWELS + _CONSONANTS}
DIGITS = tuple(character.text for character in _DIGITS)
VOWELS = tuple(character.text for character in _VOWELS)
CONSONANTS = tuple(character.text for character in _CONSONANTS)
GROUPS = ("digits", "letters")

_POSITIONS = {text: position for position, text in enumerate(CHARACTERS)}
_DHCD_CLASS = re.compile(r"character_0?([1-9]|[12]\d|3[0-6])_[a-z]+|digit_([0-9])", re.IGNORECASE)


def label_of(class_name: str) -> str:
    """The label that a folder name or table cell stands for: one character has one label in every source."""
    name = clean_text(class_name)
    if match := _DHCD_CLASS.fullmatch(name):
        # By number: DHCD's romanised names mislead ("thaa" is ठ, "tha" is थ).
        return CONSONANTS[int(match[1]) - 1] if match[1] else DIGITS[int(match[2])]
    return name


def in_order(labels: Iterable[str]) -> tuple[str, ...]:
    """Distinct labels in the table's order, with those of other scripts after them."""
    return tuple(sorted(set(labels), key=lambda label: (_POSITIONS.get(label, len(_POSITIONS)), label)))


def ascii_name(label: str) -> str:
    return CHARACTERS[label].ascii if label in CHARACTERS else label


def iast_name(label: str) -> str:
    return CHARACTERS[label].iast if label in CHARACTERS else label


def in_group(label: str, group: str | None) -> bool:
    if group is None:
        return True
    require_choice("group", group, GROUPS)
    return label.isdigit() == (group == "digits")
