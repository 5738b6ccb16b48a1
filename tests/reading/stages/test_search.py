"""The search, its constraint and its language model, on probabilities that are written out by hand."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import LABELS, steps

from devnet.base.script.spelling import is_well_formed
from devnet.reading.language_files import packaged_language_model
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.language import Language, WordList
from devnet.reading.stages.search import Search
from devnet.reading.stages.settings import LineSettings


def search(language="all", only=None, words=None, labels=LABELS, **changes):
    settings = replace(LineSettings(), **changes)
    helper = Language(packaged_language_model(), language, words and WordList(words), settings)
    return Search(labels, helper, Spelling(only), settings)


def decoded(probabilities, before="", **options):
    searcher = search(**options)
    start = searcher.start
    if before:
        start = start._replace(context=searcher.score_of(start.context, f"{before} ")[1])
    stretches = searcher.stretches(searcher.within_the_constraint(probabilities), start)
    return " ".join(stretch.readings[0].text for stretch in stretches)


def test_without_a_language_each_text_gets_the_sum_over_all_its_paths():
    labels, probabilities = ["<blank>", "क", "ग", " "], np.random.default_rng(0).dirichlet([1, 1, 1, 1e-9], 5)
    expected = {}
    for path in itertools.product(range(3), repeat=5):
        text = "".join(labels[label] for label, _ in itertools.groupby(path) if label)
        expected[text] = expected.get(text, 0) + probabilities[range(5), path].prod()
    searcher = search("none", labels=labels, beam=100, floor=1e-9)
    readings = searcher.readings(probabilities, range(5), searcher.start)
    assert {reading.text: reading.share for reading in readings} == pytest.approx(expected, abs=1e-6)


def test_the_language_settles_a_doubt():
    doubtful = steps({"म": 0.55, "भ": 0.45}, *"ारतीय")
    assert (decoded(doubtful), decoded(doubtful, language="none")) == ("भारतीय", "मारतीय")


@pytest.mark.parametrize("text", ["ङखझटळ", "मारतीय", "९८४१-१२३", "15/08/2031", "झुमरीतलैया", "XQZT", "₹1,25,000"])
def test_it_never_overrules_what_is_clear(text):
    assert decoded(steps(*({symbol: 0.995, "क": 0.002} for symbol in text))) == text


def test_a_crossed_out_word_is_not_traded_for_a_likelier_sentence():
    assert decoded(steps(*"इस ", {"\ufffd": 0.85, "क": 0.1}, *" लिए")) == "इस \ufffd लिए"


def test_no_digit_is_likelier_than_another():
    assert decoded(steps("2", {"0": 0.45, "6": 0.55}, "2", "4")) == "2624"


def test_the_words_before_and_the_word_after_both_help():
    doubtful = steps(*"नाम ह", {"ै": 0.4, "ो": 0.6}, "?")
    assert decoded(steps({"ह": 1}, {"ू": 0.3, "ै": 0.7}, {"ँ": 0.4, "ं": 0.5}), before="मैं जा रहा") == "हूँ"
    assert decoded(doubtful, before="उसका क्या") == "नाम है?"
    assert [decoded(steps("क", {"े": 0.5, "ो": 0.5}, *after)) for after in (" लिए", " जाना")] == ["के लिए", "को जाना"]


def test_a_chosen_language_has_its_own_spelling():
    doubtful = steps("छ", {"न": 0.5, "त": 0.5}, {"्": 0.5})
    assert (decoded(doubtful, language="ne"), decoded(doubtful, language="hi")) == ("छन्", "छत")


def test_a_users_own_words_are_favoured_and_never_forced():
    doubtful = steps({"भ": 0.9, "झ": 0.1}, *"ारती", ",")
    assert (decoded(doubtful), decoded(doubtful, words=["झारती"])) == ("भारती,", "झारती,")
    assert decoded(steps(*"भारती घर"), words=["झारती"]) == "भारती घर"


def test_a_number_keeps_to_one_set_of_digits_and_a_word_to_one_script():
    assert decoded(steps("४", "/", {"2": 0.7, "२": 0.3}, "७", " ", "5")) == "४/२७ 5"
    assert decoded(steps(*"घ", {"z": 0.9, "र": 0.1}), language="none") == "घर"
    assert decoded(steps(*"नाम/Name")) == "नाम/Name"


def test_only_digits_gives_a_look_alike_letter_to_its_digit():
    assert decoded(steps("४", {"र": 0.95, "२": 0.01}, "ा", "-", "७"), only="digits") == "४२-७"
    assert decoded(steps({"३": 0.99, "3": 0.01}, *"4857"), only="digits") == "34857"
    assert decoded(steps("घ", {"२": 0.95, "र": 0.01}), only="letters") == "घर"


@given(st.lists(st.sampled_from("कखअािुं़्ः १a"), max_size=8))
def test_no_sign_comes_without_its_letter(symbols):
    assert is_well_formed(decoded(steps(*symbols)))


def test_a_symbol_lies_at_its_likeliest_step():
    probabilities = steps({"क": 0.01}, {}, "क")[[0, 2, 4]]
    searcher = search()
    best, *_ = searcher.readings(probabilities, range(3), searcher.start)
    assert [(each.text, each.step) for each in best.symbols] == [("क", 2)]


def test_a_word_that_no_list_has_costs_a_little_and_a_clear_name_stays():
    def score(word, share):
        searcher = search(unknown_word_share=share)
        return searcher.score_of(searcher.start.context, f"{word} ")[0]

    assert score("किताब", 0.1) == score("किताब", 1)
    assert score("किताझ", 0.1) == pytest.approx(score("किताझ", 1) + np.log(0.1))
    assert decoded(steps(*"किता", {"झ": 0.9995, "ब": 0.0005})) == "किताझ"


@pytest.mark.parametrize("length", range(1, 13))
def test_the_language_drops_no_digit_to_get_a_usual_length(length):
    text = "९८४१-" + "१२३४५६७८९०१२"[:length]
    assert decoded(steps(*({symbol: 0.98} for symbol in text))) == text


def test_the_language_puts_in_no_stop_that_the_picture_doubts():
    assert decoded(steps(*"हे माझे घर आहे", {".": 0.3})) == "हे माझे घर आहे"


def test_the_text_may_leave_a_long_listed_word():
    listed = "ङखझटळ" * 3
    assert decoded(steps(*listed, "क"), words=[listed]) == f"{listed}क"
