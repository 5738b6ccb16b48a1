"""Each feature against something independent: OpenCV, scikit-image, or a shape worked out on paper."""

import cv2
import numpy as np
import pytest
from scipy.ndimage import binary_fill_holes
from skimage.feature import hog as reference_hog
from skimage.filters import threshold_isodata
from skimage.morphology import thin as reference_thin
from support import written

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.models.lite.conversion import convert
from devnet.models.papers.features import binary, gradient, hog, numeral, skeleton
from devnet.models.papers.features.catalogue import FEATURES
from devnet.reading.lite import Graph

INK = np.stack([cv2.resize(255 - written(text, 3), (32, 32), interpolation=cv2.INTER_AREA) for text in "कखछठब४७अ"])
INK = (INK / INK.max(axis=(1, 2), keepdims=True)).astype(np.float32)
MASKS = (INK > 0.35).astype(np.float32)
NOISE = (np.random.default_rng(0).random((6, 32, 32)) > 0.45).astype(np.float32)


def test_sobel_is_opencvs():
    for ours, order in zip(ops.sobel(tf.constant(INK)), [(1, 0), (0, 1)], strict=True):
        expected = [cv2.Sobel(each, cv2.CV_32F, *order, borderType=cv2.BORDER_CONSTANT) for each in INK]
        np.testing.assert_allclose(ours, expected, atol=1e-5)


def test_the_two_sides_of_the_parallelogram_add_up_to_the_gradient():
    right, down = np.random.default_rng(0).normal(size=(2, 1, 9, 9)).astype(np.float32)
    planes = gradient.directional_planes(tf.constant(right), tf.constant(down)).numpy()
    angles = np.arange(8) * np.pi / 4
    np.testing.assert_allclose([planes @ np.cos(angles), -planes @ np.sin(angles)], [right, down], atol=1e-5)
    assert ((planes > 0).sum(axis=-1) == 2).all()


def test_elastic_zones_hold_equal_ink():
    def shares(zoning):
        weights = gradient.zone_weights(tf.constant(INK), zoning).numpy()
        np.testing.assert_allclose(weights.sum(axis=1), 1, atol=1e-5)
        held = np.einsum("bzp,bp->bz", weights, INK.reshape(len(INK), -1))
        return (held / held.sum(axis=1, keepdims=True)).reshape(-1, 3, 3)

    np.testing.assert_allclose(shares("local"), 1 / 9, atol=1e-3)
    np.testing.assert_allclose([shares("global").sum(axis=1), shares("global").sum(axis=2)], 1 / 3, atol=1e-3)
    assert np.abs(shares("standard").sum(axis=1) - 1 / 3).max() > 0.1


def test_cleaning_is_opencvs_blur_threshold_and_opening():
    smooth = [(cv2.blur(each, (3, 3)) > 0.2).astype(np.uint8) for each in np.pad(INK, ((0, 0), (2, 2), (2, 2)))]
    expected = [cv2.morphologyEx(each, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8)) for each in smooth]
    assert np.array_equal(hog.clean(tf.constant(np.pad(INK, ((0, 0), (2, 2), (2, 2))))), expected)


def test_hog_is_scikit_images_given_the_same_gradients():
    picture = np.random.default_rng(1).random((20, 20)).astype(np.float32)
    right, down = np.zeros((2, 1, 20, 20), np.float32)
    right[0, :, 1:-1], down[0, 1:-1] = picture[:, 2:] - picture[:, :-2], picture[2:] - picture[:-2]
    ours = hog.normalised_blocks(hog.cell_histograms(tf.constant(right), tf.constant(down))).numpy().ravel()
    expected = reference_hog(picture, 9, (4, 4), (2, 2), block_norm="L2")
    assert np.mean(np.abs(ours - expected) < 1e-3) > 0.9  # A gradient within 0.06 degrees of a bin's edge may differ.
    assert np.corrcoef(ours, expected)[0, 1] > 0.995


@pytest.mark.parametrize("masks", [MASKS, NOISE])
def test_thinning_is_scikit_images(masks):
    expected = [reference_thin(each, max_num_iter=binary.THINNING_PASSES) for each in masks]
    assert np.array_equal(binary.thin(tf.constant(masks)), expected)


@pytest.mark.parametrize("masks", [MASKS, NOISE])
def test_holes_are_scipys(masks):
    assert np.array_equal(binary.holes(tf.constant(masks)), [binary_fill_holes(each) - each for each in masks])


def test_the_iterative_threshold_is_isodata():
    faint = (INK * 0.6 + 0.1).astype(np.float32)
    ours = binary.iterative_threshold(tf.constant(faint)).numpy().ravel()
    np.testing.assert_allclose(ours, [threshold_isodata(each) for each in faint], atol=0.04)


@pytest.mark.parametrize("masks", [MASKS, NOISE])
def test_chain_codes_are_those_of_opencvs_contours(masks):
    masks = np.ascontiguousarray(masks[:, 1:-1, 1:-1])
    for mask, ours in zip(masks, numeral.chain_codes(tf.constant(masks)).numpy(), strict=True):
        expected = np.zeros((5, 5, 8))
        for contour in cv2.findContours(mask.astype(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]:
            points = contour[:, 0]
            for (x, y), (dx, dy) in zip(points, np.roll(points, -1, axis=0) - points, strict=True):
                if dx or dy:
                    expected[y // 6, x // 6, binary.DIRECTIONS.index((dy, dx))] += 1
        np.testing.assert_allclose(ours, expected, atol=1e-4)


def test_shadows_views_and_centroids_of_a_short_line():
    mask = np.zeros((1, 30, 30), np.float32)
    mask[0, 15, 24:30] = 1  # Just below the right half axis, out to the edge.
    shadows = numeral.shadows(tf.constant(mask)).numpy()[0]
    np.testing.assert_allclose(shadows, [6 / 15, 1 / 15, 3 / 15] + [0] * 21, atol=1e-6)
    left, right, top, bottom = numeral.views(tf.constant(mask)).numpy().reshape(4, 11)
    np.testing.assert_allclose([top, bottom], [[1] * 9 + [15 / 30] * 2, [1] * 9 + [14 / 30] * 2], atol=1e-6)
    assert (left == 1).all() and (right == 1).all()  # Row 15 is not among the eleven.
    mask[0, 3, 0:6] = 1
    centroids = numeral.centroids(tf.constant(mask)).numpy()[0]
    np.testing.assert_allclose(centroids[2, 4], np.array([27, 15.5, -12, -6]) / 30, atol=1e-4)
    assert np.count_nonzero(centroids.any(axis=-1)) == 2


def test_the_structure_of_a_headline_with_a_bar_and_a_loop():
    glyph = np.zeros((32, 32), np.uint8)
    glyph[3, 2:30] = glyph[3:29, 25] = 255
    cv2.circle(glyph, (15, 16), 4, 255)
    values = skeleton.StrokeFeatures()(glyph[None, ..., None].astype(np.float32)).numpy()[0]
    zones, headlines, bars, loops = values[:72].reshape(3, 3, 8) * 100, values[72:75], values[75:78], values[78]
    assert zones[..., 0].round().tolist() == [[1, 0, 1], [0, 0, 0], [0, 0, 1]]
    assert zones[..., 1].round().tolist() == [[0, 0, 1], [0, 0, 0], [0, 0, 0]]
    assert (headlines.argmax(), bars.argmax(), loops) == (0, 2, 1)
    assert headlines[0] == pytest.approx(28 / 30)


@pytest.mark.parametrize(
    ("name", "size"), [("gradient", 72), ("hog", 576), ("skeleton", 1024), ("stroke", 79), ("cascade", 368)]
)
def test_a_blank_or_full_glyph_gives_numbers(name, size):
    glyphs = np.stack([np.zeros((32, 32, 1), np.float32), np.full((32, 32, 1), 255, np.float32)])
    values = FEATURES[name]()(glyphs).numpy()
    assert values.shape == (2, size)
    assert np.isfinite(values).all() and np.isfinite(FEATURES[name]().draw(glyphs)).all()


@pytest.mark.parametrize("name", FEATURES)
def test_the_converter_keeps_each_feature_as_it_is(name):
    feature, glyphs = FEATURES[name](), 255 * np.concatenate([INK, NOISE])[..., None]
    graph = Graph(convert(feature.call, [tf.TensorSpec([1, 32, 32, 1])]))
    np.testing.assert_allclose([graph.run(each) for each in glyphs], feature(glyphs), rtol=1e-3, atol=1e-3)


def test_a_coarse_skeleton_gives_each_cell_the_length_of_line_in_it():
    glyph = np.zeros((1, 32, 32, 1), np.float32)
    glyph[0, 9] = 255
    cells = skeleton.SkeletonFeatures(8)(glyph).numpy().reshape(8, 8)
    assert cells[2] == pytest.approx(1) and cells.sum() == pytest.approx(8)
