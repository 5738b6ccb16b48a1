"""What the line detector is taught."""

import numpy as np
import pytest

from devnet.models.detector import STRIDE
from devnet.training.detector.examples import SIDE, cut_out, maps_of


@pytest.mark.parametrize(("gap", "is_marked"), [(15, True), (35, False)])
def test_a_cut_out_line_is_parted_at_a_gap_as_wide_as_a_gutter(gap, is_marked):
    words = np.array([20, 100, 100 + gap, 220]) + 50j
    row = maps_of(cut_out(np.full((SIDE, SIDE), 255, np.uint8), words, text_height=10))[50 // STRIDE, :, 0]
    assert row[60 // STRIDE] == row[180 // STRIDE] == 1
    assert row[(100 + gap // 2) // STRIDE] == is_marked
