import numpy as np
import pytest
from support import LABELS, steps

from devnet.measure.lines.metrics import error_rates, words_right
from devnet.reading.lines.codec import Codec
from devnet.training.lines.calibration import logistic_regression


def test_greedy_drops_repeats_and_then_blanks():
    assert Codec(LABELS).greedy(np.repeat(steps(*"कक ा"), 2, axis=0)) == "कक ा"


def test_rates_worked_out_on_paper():
    rates = error_rates(["कमल है।", "\u0958लम"], ["कमर है", "क\u093cलम"])
    assert (rates["cer"], rates["wer"], rates["exact"]) == (1 / 10, 1 / 3, 0.5)
    assert rates["cer_with_punctuation"] == 2 / 11
    assert rates["cer_interval"] == (0, 1 / 6)
    assert words_right("यह घर है।", ["यह", "पर", "भी", "है"]) == [True, False, False, True]


def test_calibration_finds_the_weights_that_made_the_outcomes():
    random = np.random.default_rng(0)
    inputs = np.column_stack([np.ones(20_000), random.normal(size=20_000)])
    outcomes = random.random(20_000) < 1 / (1 + np.exp(-inputs @ [-0.5, 2]))
    assert logistic_regression(inputs, outcomes, (1, 0)) == pytest.approx((-0.5, 2), abs=0.08)
