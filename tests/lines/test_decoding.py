import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from devnet.lines.beam_search import BeamSearch, Symbol, probability_of
from devnet.lines.codec import BLANK, Codec
from devnet.lines.confidence import calibrated
from devnet.lines.evaluation.metrics import error_rates, words_right
from devnet.lines.ngram import ngram_model
from devnet.lines.numbers import spaced_by_distance, without_doubles
from devnet.lines.restricting import restricted
from devnet.lines.words import Span
from devnet.script.spelling import SYMBOLS, is_well_formed

CODEC = Codec([BLANK, *SYMBOLS])


def steps(*seen):
    """A step for each symbol, or for each dictionary of symbols and their probabilities, with a blank after it."""
    rows = np.zeros((2 * len(seen), len(CODEC.labels)), np.float32)
    for row, shares in zip(rows[::2], seen, strict=True):
        for symbol, share in ({shares: 1} if isinstance(shares, str) else shares).items():
            row[CODEC.numbers[symbol]] = share
    rows[:, 0] = np.maximum(1 - rows.sum(axis=1), 0)
    return rows


def decoded(probabilities, language="all", only=None):
    probabilities = restricted(probabilities, CODEC.labels, only) if only else probabilities
    return "".join(each.text for each in BeamSearch(CODEC.labels, language).decode(probabilities)).strip()


def test_greedy_drops_repeats_and_then_blanks():
    assert CODEC.greedy(np.repeat(steps(*"कक ा"), 2, axis=0)) == "कक ा"


def test_the_language_settles_a_doubt_and_never_overrules_what_is_clear():
    doubtful = steps({"म": 0.55, "भ": 0.45}, *"ारतीय")
    assert (decoded(doubtful), decoded(doubtful, "none")) == ("भारतीय", "मारतीय")
    for text in ("ङखझटळ", "मारतीय", "९८४१-१२३", "15/08/2031"):
        assert decoded(steps(*({symbol: 0.97, "क": 0.015} for symbol in text))) == text


def test_a_number_keeps_to_one_set_of_digits():
    assert decoded(steps("४", {"2": 0.7, "२": 0.3}, "७")) == "४२७"


def test_only_digits_gives_a_look_alike_letter_to_its_digit():
    assert decoded(steps("४", {"र": 0.95, "२": 0.01}, "ा", "-", "७"), only="digits") == "४२-७"


def test_a_row_keeps_to_one_set_of_digits():
    assert decoded(steps({"3": 0.9, "३": 0.01}, " ", "४", "७"), only="digits") == "३ ४७"
    assert decoded(steps({"३": 0.9, "3": 0.01}, *"4857"), only="digits") == "34857"


def test_two_guesses_at_one_digit_give_the_likelier():
    rows = steps({"८": 0.6}, {"५": 0.8}, "१")[[0, 2, 3, 4]]
    assert without_doubles([Symbol("८", 0), Symbol("५", 1), Symbol("१", 3)], rows, CODEC) == [("५", 1), ("१", 3)]


@given(st.lists(st.sampled_from("कखअािुं़्ः १"), max_size=8))
def test_no_sign_comes_without_its_letter(symbols):
    assert is_well_formed(decoded(steps(*symbols)))


def test_the_forward_sum_is_the_sum_over_all_paths():
    probabilities = np.random.default_rng(0).dirichlet(np.ones(3), 5)
    for labels in ([1], [1, 1], [2, 1, 2]):
        paths = itertools.product(range(3), repeat=5)
        spelling = [path for path in paths if [label for label, _ in itertools.groupby(path) if label] == labels]
        expected = sum(probabilities[range(5), path].prod() for path in spelling)
        assert probability_of(labels, probabilities) == pytest.approx(expected)


@pytest.mark.parametrize("language", ["all", "hi", "mr", "ne"])
def test_the_ngram_models_probabilities_sum_to_one(language):
    model = ngram_model(language)
    state = model.start
    for symbol in "प्रकाझळ":
        assert sum(np.exp(model.step(state, each)[0]) for each in model.symbols) == pytest.approx(1, abs=0.12)
        state = model.step(state, symbol)[1]


def test_only_a_wide_gap_between_digits_is_a_space():
    seen = [Symbol(text, step) for text, step in zip("१२ ३४ ५", (0, 6, 9, 13, 19, 25, 34), strict=True)]
    assert "".join(each.text for each in spaced_by_distance(seen)) == "१२३४ ५"


def test_rates_worked_out_on_paper():
    rates = error_rates(["कमल है।", "\u0958लम"], ["कमर है", "क\u093cलम"])
    assert (rates["cer"], rates["wer"], rates["exact"]) == (1 / 10, 1 / 3, 0.5)
    assert rates["cer_with_punctuation"] == 2 / 11
    assert rates["cer_interval"] == (0, 1 / 6)
    assert words_right("यह घर है।", ["यह", "पर", "भी", "है"]) == [True, False, False, True]


def test_confidence_grows_with_the_networks_and_with_a_usual_spelling():
    def confidence(text, share, language="all"):
        return calibrated(Span(text, share, (0, 0, 1, 1), 1), language).confidence

    assert 1 > confidence("भारत", 1.0) > confidence("भारत", 0.6) > 0.7 > confidence("भाठझ", 0.6) > 0
    assert confidence("भारत", 0.6, "none") == confidence("भाठझ", 0.6, "none")
    assert confidence("\ufffd", 0.0) == 0
