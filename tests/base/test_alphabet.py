import unicodedata

import pytest

from devnet.base.script import alphabet


def test_sixty_characters_have_distinct_names():
    characters = alphabet.CHARACTERS.values()
    assert len({each.ascii for each in characters}) == len({each.iast for each in characters}) == 60
    assert all(each.ascii.isascii() for each in characters)


def test_names_agree_with_unicode():
    for text, character in alphabet.CHARACTERS.items():
        if text.isdigit():
            assert character.ascii == str(unicodedata.digit(text))
    assert [unicodedata.name(text).split()[-1] for text in alphabet.CONSONANTS[10:17]] == [
        *("TTA", "TTHA", "DDA", "DDHA", "NNA", "TA", "THA")
    ]


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("character_12_thaa", "ठ"),
        ("character_17_tha", "थ"),
        ("character_01_ka", "क"),
        ("character_36_gya", "ज्ञ"),
        ("digit_7", "७"),
        ("character_37_x", "character_37_x"),
        ("\u0928\u093c", "\u0929"),
        ("\u0958", "\u0915\u093c"),
        (" ক ", "ক"),
    ],
)
def test_class_names_become_labels(name, label):
    assert alphabet.label_of(name) == label
