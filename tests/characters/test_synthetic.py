import numpy as np
import pytest
from support import written

from devnet.characters.framing import scale
from devnet.characters.glyphs import normalise
from devnet.characters.synthetic.conditions import picture_under_any
from devnet.characters.synthetic.hand import handwritten_strokes
from devnet.script.alphabet import CHARACTERS
from devnet.script.forms import Form
from devnet.script.templates import template_forms


@pytest.mark.parametrize("text", CHARACTERS)
def test_every_template_is_written_inside_the_unit_square(text):
    random = np.random.default_rng(0)
    assert len(template_forms()[text]) >= 2
    for form in template_forms()[text]:
        before = np.concatenate(form.strokes)
        points = np.concatenate(handwritten_strokes(form, random))
        assert np.abs(points - 0.5).max() == pytest.approx(0.5)
        assert np.array_equal(np.concatenate(form.strokes), before)  # Forms are cached, so a hand must not alter them.


def test_a_headline_is_sometimes_left_out():
    random, form = np.random.default_rng(0), Form([np.linspace((0.5, 0), (0.5, 1), 12)], (0, 1))
    assert 0.05 < np.mean([len(handwritten_strokes(form, random)) == 1 for _ in range(300)]) < 0.25


def test_the_training_mix_has_other_pens_and_small_scans():
    random = np.random.default_rng(0)
    glyph = normalise(scale(written("ठ"))[None])[0, ..., 0]
    pictures = [picture_under_any(glyph, random) for _ in range(100)]
    assert 5 < sum(max(picture.shape) <= 40 for picture in pictures) < 35
    ink = normalise(np.stack([scale(picture) for picture in pictures])).mean(axis=(1, 2, 3))
    assert np.quantile(ink, 0.85) > 1.7 * np.quantile(ink, 0.15)
