import numpy as np
import pytest
from support import written

from devnet.base.script.alphabet import CHARACTERS
from devnet.data.synthetic.handwriting.characters import character_strokes
from devnet.data.synthetic.handwriting.hand import Hand
from devnet.data.synthetic.handwriting.repertoire import template_shapes
from devnet.data.synthetic.handwriting.templates import template_forms
from devnet.data.synthetic.handwriting.writing import write_cut_out
from devnet.data.synthetic.junk import junk_ink
from devnet.data.synthetic.materials import Materials
from devnet.data.synthetic.scenes.conditions import picture_under_any
from devnet.models.characters.normalising import normalise
from devnet.reading.characters.framing import scale


@pytest.mark.parametrize("text", CHARACTERS)
def test_every_template_is_written_inside_the_unit_square(text):
    random = np.random.default_rng(0)
    assert len(template_forms()[text]) >= 2
    for number, _ in enumerate(template_forms()[text]):
        before = [each.pen.points.copy() for each in template_shapes()[text]]
        points = np.concatenate(character_strokes(text, random, number))
        assert np.abs(points - 0.5).max() == pytest.approx(0.5)
        # Shapes are cached, so a hand must not alter them.
        assert all(map(np.array_equal, before, (each.pen.points for each in template_shapes()[text])))


def test_a_headline_is_sometimes_left_out():
    random = np.random.default_rng(0)
    assert 0.03 < np.mean([len(character_strokes("ट", random, 0)) == 1 for _ in range(300)]) < 0.25


def test_a_letter_that_is_cut_from_a_word_keeps_its_own_strokes_and_none_of_its_neighbours():
    for seed in range(20):
        hand = Hand(np.random.default_rng(seed), Materials(), only_form=0)
        hand.headline, hand.letter_gap, hand.sloppiness, hand.drag = "none", 0.25, 0.1, 0
        alone, cut = write_cut_out("", "ठ", "", hand), write_cut_out("ख", "ठ", "श", hand)
        assert cut.starts.sum() == alone.starts.sum()
        assert np.ptp(cut.points.real) == pytest.approx(np.ptp(alone.points.real), rel=0.5)


def test_junk_always_has_ink():
    random = np.random.default_rng(0)
    assert all(junk_ink(random).max() > 100 for _ in range(300))


def test_the_training_mix_has_other_pens_and_small_scans():
    random = np.random.default_rng(0)
    glyph = normalise(scale(written("ठ"))[None])[0, ..., 0]
    pictures = [picture_under_any(glyph, random) for _ in range(100)]
    assert 5 < sum(max(picture.shape) <= 40 for picture in pictures) < 35
    ink = normalise(np.stack([scale(picture) for picture in pictures])).mean(axis=(1, 2, 3))
    assert np.quantile(ink, 0.85) > 1.7 * np.quantile(ink, 0.15)
