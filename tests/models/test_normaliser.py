import cv2
import numpy as np
import pytest
from support import written

from devnet.base.framework import tf
from devnet.models.characters.normalising import normalise
from devnet.models.lite.joining import operators_in
from devnet.reading.characters.framing import scale
from devnet.reading.characters.sizes import NORMALISERS, RULE_BASED_NORMALISERS
from devnet.reading.lite import Graph
from devnet.reading.networks import normaliser_file
from devnet.training.characters.augmentation import augment
from devnet.training.characters.rule_based_files import converted_normaliser

ROWS = np.arange(96)[:, None] + np.zeros(96)


def glyph_of(picture):
    return normalise(scale(np.clip(picture, 0, 255).astype(np.uint8))[None])[0, ..., 0]


def likeness(a, b):
    return np.corrcoef(*(cv2.GaussianBlur(each.astype(np.float32), (0, 0), 1).ravel() for each in (a, b)))[0, 1]


def letter_t(left=26, right=70):
    """A headline with a stem and a bowl, in a 96-pixel picture."""
    picture = np.full((96, 96), 240, np.uint8)
    cv2.line(picture, (left, 28), (right, 28), 20, 3)
    cv2.line(picture, (50, 28), (50, 42), 20, 3)
    return cv2.ellipse(picture, (50, 56), (16, 14), 0, 40, 270, 20, 3)


@pytest.mark.parametrize("setting", RULE_BASED_NORMALISERS)
def test_the_packaged_file_is_the_layer(setting):
    pictures = np.stack([scale(written(text), NORMALISERS[setting].size) for text in "कखगघङअई०"])
    for content in (normaliser_file(setting).read_bytes(), converted_normaliser(setting)):
        graph = Graph(content)
        assert np.abs(np.stack([graph.run(each) for each in pictures]) - normalise(pictures, setting)).max() <= 2
        assert "CUSTOM" not in operators_in(content)


def test_the_ink_fills_28_pixels():
    x, y, width, height = cv2.boundingRect((glyph_of(letter_t()) > 60).astype(np.uint8))
    assert np.abs(np.array([x, y, width, height]) - [2, 2, 28, 28]).max() <= 1


@pytest.mark.parametrize(
    "change",
    {
        "inverted": lambda p: 255 - p,
        "faint": lambda p: 200 + p * 0.15,
        "small in a corner": lambda p: np.pad(p, ((0, 90), (90, 0)), constant_values=240),
        "tight": lambda p: p[26:73, 24:73],
        "shadow": lambda p: p * np.where(ROWS + 0.4 * ROWS.T > 70, 0.5, 1),
        "ruled": lambda p: np.minimum(p, np.where(ROWS % 23 == 10, 140, 255)),
        "squared": lambda p: np.minimum(p, np.where((ROWS % 17 == 3) | (ROWS.T % 17 == 3), 150, 255)),
        "framed": lambda p: cv2.rectangle(p, (5, 5), (90, 90), 20, 2),
        "table's edge": lambda p: np.where(ROWS.T < 9, 60, p),
        "speck": lambda p: np.where((ROWS == 88) & (ROWS.T == 8), 20, p),
    }.items(),
    ids=lambda item: item[0],
)
def test_a_condition_leaves_the_glyph_alike(change):
    assert likeness(glyph_of(change[1](letter_t())), glyph_of(letter_t())) > 0.85


def test_a_headline_from_edge_to_edge_is_not_a_ruled_line():
    assert glyph_of(letter_t(left=0, right=95))[1:5, 4:28].max(axis=0).min() > 100


def test_a_bar_from_edge_to_edge_is_not_a_ruled_line():
    letter = np.full((96, 96), 240, np.uint8)
    letter[1:5] = letter[:, 60:64] = 20  # A tightly cropped व, whose loop touches only the bar.
    glyph = glyph_of(cv2.ellipse(letter, (45, 50), (17, 20), 0, 0, 360, 20, 3))
    assert glyph[1:5, 4:28].max(axis=0).min() > 100 and glyph[4:28, 17:22].max(axis=1).min() > 100


@pytest.mark.parametrize(("dot", "where"), [((80, 50), np.s_[10:22, 27:]), ((50, 16), np.s_[:5, 12:22])])
def test_a_detached_dot_stays(dot, where):
    glyph = glyph_of(cv2.circle(letter_t(), dot, 2, 20, -1))
    assert glyph[where].max() > 120
    assert cv2.connectedComponents((glyph > 90).astype(np.uint8))[0] == 3


def test_thick_strokes_along_the_border_of_a_tight_crop_are_ink():
    letter = cv2.circle(np.full((96, 96), 255, np.uint8), (44, 30), 22, 0, 17)
    letter[:, 76:] = 0  # A loop and a bar, as in a marker's १.
    assert glyph_of(letter)[6:27, 26].min() > 150


def test_the_far_dot_of_a_narrow_letter_stays():
    picture = np.pad(cv2.resize(letter_t()[20:76, 22:74], (40, 84)), ((6, 6), (4, 52)), constant_values=240)
    assert cv2.connectedComponents((glyph_of(cv2.circle(picture, (80, 48), 3, 20, -1)) > 90).astype(np.uint8))[0] == 3


@pytest.mark.parametrize(
    "picture",
    [
        *(np.full((96, 96), level) for level in (0, 128, 255)),
        60 + 2 * ROWS,
        np.where(ROWS < 40, 110, 230),
        np.where(ROWS % 20 == 0, 150, 240),
        230 - ((ROWS - 48) ** 2 + (ROWS.T - 48) ** 2) / 40,
        *(np.random.default_rng(0).normal(150, sigma, (96, 96)) for sigma in (2, 6, 15)),
    ],
)
def test_a_picture_without_ink_gives_zeros(picture):
    assert not glyph_of(picture).any()


@pytest.mark.parametrize("refit", [False, True])
def test_augmentation_follows_its_seed_and_never_flips(refit):
    glyphs = np.repeat(glyph_of(letter_t())[None, ..., None], 64, axis=0).astype(np.float32)
    first, again, other = (augment(tf.constant(glyphs), tf.constant([0, step]), 1, refit).numpy() for step in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert first.min() >= 0 and first.max() <= 255
    assert (first[:, :10].sum(axis=(1, 2, 3)) > 0).all()
    upright = glyphs[0, ..., 0]
    assert likeness(first.mean(axis=0)[..., 0], upright) > 0.3 + likeness(first.mean(axis=0)[..., 0], upright[::-1])


def test_a_refitted_glyph_keeps_its_box_and_a_blank_stays_blank():
    def edges(glyphs):
        rows, columns = ((glyphs[..., 0] > 80).any(axis=axis) for axis in (2, 1))
        return np.stack([each.argmax(axis=1) for each in (rows, rows[:, ::-1], columns, columns[:, ::-1])])

    glyphs = np.repeat(glyph_of(written("क", 1))[None, ..., None], 64, axis=0).astype(np.float32)
    plain, refitted = (augment(tf.constant(glyphs), tf.constant([0, 1]), 1, refit).numpy() for refit in (False, True))
    assert np.abs(edges(refitted) - edges(glyphs)).mean() < 0.6 < np.abs(edges(plain) - edges(glyphs)).mean()
    assert np.abs(refitted - glyphs).mean() > 15
    assert not augment(tf.zeros((2, 32, 32, 1)), tf.constant([0, 1]), 1, True).numpy().any()
