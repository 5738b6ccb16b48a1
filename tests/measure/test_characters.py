import numpy as np
import pytest
from scipy.stats import binomtest
from support import cli, write_folder

import devnet
from devnet.base.errors import DevnetError
from devnet.measure.characters.metrics import Answer, summarise
from devnet.measure.reports.statistics import wilson_interval


@pytest.mark.parametrize(("right", "count"), [(0, 7), (7, 7), (13_731, 13_800)])
def test_the_interval_is_wilsons(right, count):
    assert wilson_interval(right, count) == pytest.approx(
        binomtest(right, count).proportion_ci(method="wilson"), abs=1e-6
    )


def test_figures_worked_out_on_paper():
    answers = [
        *[Answer("a", "a", 1.0, 0)] * 2,
        Answer("a", "b", 0.6, 1),
        Answer("a", "no ink", 0.0, np.inf),
        Answer("b", "b", 0.6, 0),
    ]
    scored = summarise("model", "data", "test", answers, {})
    assert (scored.accuracy, scored.errors, scored.no_ink) == (0.6, 2, 1)
    assert scored.top == [0.6, 0.8, 0.8, 0.8, 0.8]
    assert scored.per_class == {"a": 0.5, "b": 1.0}
    assert (scored.false_accept_rate, scored.false_reject_rate, scored.true_accept_rate) == (0.125, 0.25, 0.75)
    assert scored.rejection[2] == {"threshold": 0.7, "rejected": 0.6, "accuracy": 1.0}
    assert scored.calibration_error == pytest.approx(0.2 / 5)
    assert scored.confused[0] == ("a", "b", 1)


def test_classes_that_the_model_lacks_are_left_out_and_named(trained, tmp_path):
    write_folder(tmp_path, "कह", each=3)
    scored = devnet.evaluate(trained.folder, tmp_path)
    assert (scored.count, scored.left_out) == (3, {"ह": 3})
    assert "3 pictures of classes the model lacks: ह" in cli("evaluate", trained.folder, "--data", tmp_path).stdout
    with pytest.raises(DevnetError, match="no picture of a class"):
        devnet.evaluate(trained.folder, f"{tmp_path}:digits")


def test_the_splits_do_not_overlap(trained, letters):
    counts = [devnet.evaluate(trained.folder, letters, split).count for split in ("train", "validation", "test", "all")]
    assert counts == [180, 20, 50, 250]
