"""The stages before the line model, each on input that is made for it."""

import cmath

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import printed, printed_page

from devnet.reading.networks import packaged_detector
from devnet.reading.stages.cropping import crop_along, whole_picture
from devnet.reading.stages.detection import Points
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.layout import blocks_of
from devnet.reading.stages.pipeline import find_lines
from devnet.reading.stages.pixels import Pyramid, halved, window
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment, trace

SETTINGS = PageSettings()


def test_halving_rounds_the_mean_and_a_window_is_filled_beyond_the_picture():
    grey = np.array([[0, 1, 255, 255, 9], [1, 0, 255, 254, 9], [7, 7, 7, 7, 7]], np.uint8)
    assert halved(grey).tolist() == [[1, 255]]
    assert window(grey, -1, 2, (2, 3), 99).tolist() == [[99, 7, 7], [99, 99, 99]]


def test_sampling_is_bilinear_and_averages_where_it_shrinks():
    ramp = Pyramid(np.tile(np.arange(0, 200, 4, dtype=np.uint8), (50, 1)))
    assert ramp.sample(np.array([10.5 + 5j, 11 + 5j, -3 + 5j]), 1).tolist() == [40, 42, ramp.paper]
    stripes = Pyramid(np.tile(np.array([0, 200], np.uint8), (64, 32)))
    assert set(stripes.sample(np.arange(2, 60, 4.0) + 0.5 + 30j, 4).tolist()) == {100}


def test_the_detector_gives_each_line_its_own_size_and_direction():
    page = np.full((900, 1300), 255, np.uint8)
    for ink, (left, top) in (
        (printed("भारत देश", 200), (30, 20)),
        (np.rot90(printed("मेरा नाम राम है", 50)), (1100, 400)),
    ):
        page[top : top + len(ink), left : left + ink.shape[1]] = ink
    points = packaged_detector().points_in(Pyramid(page))
    large, turned = (points.where((points.certainty > 0.7) & ((points.place.real > 1050) == side)) for side in (0, 1))
    assert [np.median(each.text_height) for each in (large, turned)] == pytest.approx([120, 30], rel=0.15)
    assert [np.angle(each.direction.sum(), deg=True) for each in (large, turned)] == pytest.approx([0, -90], abs=6)
    assert np.median(large.place.imag) == pytest.approx(20 + 220 - 60, abs=12)


def test_small_text_on_a_large_sheet_is_followed_down_the_pyramid():
    page, ink = np.full((3400, 2900), 255, np.uint8), printed("आज का दिन बहुत अच्छा रहा", 14)
    page[1700 : 1700 + len(ink), 1500 : 1500 + ink.shape[1]] = ink
    (line,), _ = find_lines(Pyramid(page), packaged_detector())
    assert line.segments[0].text_height == pytest.approx(8.5, rel=0.25)


def test_a_line_that_crosses_many_tiles_is_one_segment():
    (line,), _ = find_lines(Pyramid(printed(" ".join(["आज का दिन"] * 20), 24)), packaged_detector())
    assert len(line.segments) == 1 and line.segments[0].length > 1500


def points_on(*lines):
    """Each line is its start, its end, its text height, its certainty, and how sure its direction is."""
    rows = [
        (place, height, (forward := (end - start) / abs(end - start)) ** 2, sureness * forward, certainty)
        for start, end, height, certainty, sureness in lines
        for place in np.linspace(start, end, int(3 * abs(end - start) / height) + 1)
    ]
    return Points(*map(np.array, zip(*rows, strict=True)))


def ends_of(segments):
    return sorted((round(each.real, -1), round(each.imag, -1)) for segment in segments for each in segment.middle[:1])


@given(st.floats(-3.14, 3.14))
def test_close_lines_are_traced_apart_at_any_angle(angle):
    turn = cmath.rect(1, angle)
    segments = trace(points_on(*((y * 1j * turn, (300 + y * 1j) * turn, 10, 0.9, 1) for y in (0, 17, 34))), SETTINGS)
    found = sorted((each.middle[0] / turn for each in segments), key=lambda start: start.imag)
    assert found == pytest.approx([0, 17j, 34j], abs=1.5)
    assert [each.length for each in segments] == pytest.approx([300] * 3, abs=3)


def test_a_doubtful_line_follows_the_page_and_a_sure_one_keeps_its_way():
    upside_down = [(400 + y * 1j, y * 1j, 10, 0.9, 1) for y in (0, 30, 60)]
    segments = trace(points_on(*upside_down, (90j, 40 + 90j, 10, 0.9, 0.1), (120j, 100 + 120j, 10, 0.9, 1)), SETTINGS)
    assert ends_of(segments) == [(0, 120), (40, 90), (400, 0), (400, 30), (400, 60)]


def test_a_paragraph_is_not_one_huge_word_and_a_stroke_is_not_a_line():
    paragraph = [(y * 1j, 300 + y * 1j, 10, 0.9, 1) for y in (0, 20, 40)]
    assert ends_of(trace(points_on(*paragraph, (20j, 300 + 20j, 60, 0.99, 1)), SETTINGS)) == [(0, 0), (0, 20), (0, 40)]
    (heading,) = trace(points_on((0j, 400, 80, 0.9, 1), (100 + 30j, 130 + 30j, 8, 0.99, 1)), SETTINGS)
    assert heading.text_height == pytest.approx(80)


def segment(x, y, length, height=10):
    return Segment((complex(x, y), complex(x + length, y)), height)


def order_of(segments, angle=0.0):
    """For each block, its lines; for each line, the places of its segments in the list."""
    turn = cmath.rect(1, angle)
    turned = [each._replace(middle=tuple(point * turn for point in each.middle)) for each in segments]
    starts = [each.middle[0] for each in turned]
    return [
        [[starts.index(each.middle[0]) for each in line] for line in block]
        for block in blocks_of(turned[::-1], SETTINGS)
    ]


@pytest.mark.parametrize("angle", [0, 0.25, 1.57, 3.14])
@pytest.mark.parametrize("heading", [segment(100, 0, 400, 20), segment(260, 0, 90, 20)], ids=["wide", "narrow"])
def test_a_heading_comes_before_its_columns_and_a_footer_after(heading, angle):
    columns = [segment(x, 60 + 25 * row + x / 40, 190 - 60 * (row == 3)) for x in (0, 210, 420) for row in range(4)]
    blocks = [[[0]], [[1], [2], [3], [4]], [[5], [6], [7], [8]], [[9], [10], [11], [12]], [[13]]]
    assert order_of([heading, *columns, segment(0, 200, 600)], angle) == blocks


def test_spaces_that_line_up_for_a_few_rows_are_no_gutter_but_for_many_they_are():
    def halves(rows):
        return [segment(x, 25 * row, 150) for row in range(rows) for x in (0, 162)]

    assert [len(block) for block in order_of(halves(3))] == [3]
    assert [len(block) for block in order_of(halves(12))] == [12, 12]


def test_a_table_and_a_form_go_row_by_row():
    table = [segment(x, y + x / 50, 60) for y in (0, 30, 60) for x in (0, 120, 240)]
    assert order_of(table) == [[[0, 1, 2], [3, 4, 5], [6, 7, 8]]]
    lengths = [(70, 40), (160, 130), (120, 200), (90, 60)]
    form = [
        each
        for row, (label, answer) in enumerate(lengths)
        for each in (segment(0, 45 * row, label), segment(220, 45 * row - 3, answer, 15))
    ]
    assert order_of(form) == [[[0, 1], [2, 3], [4, 5], [6, 7]]]


def test_an_answer_far_from_its_label_may_stand_a_little_higher():
    assert order_of([segment(0, 12, 100), segment(260, 0, 150), segment(0, 52, 100)]) == [[[0, 1], [2]]]
    assert order_of([segment(300, 0, 100), segment(0, 25, 60)]) == [[[0], [1]]]


def test_a_sideways_note_comes_last_and_a_gap_starts_a_block():
    lines = [segment(0, y, 300) for y in (0, 25, 50, 120, 145)]
    note = [Segment((complex(x, 150), complex(x, 20)), 10) for x in (340, 365)]
    assert order_of([*lines, *note]) == [[[0], [1], [2]], [[3], [4]], [[5], [6]]]


def test_close_segments_are_read_as_one():
    (((joined, apart),),) = blocks_of([segment(0, 0, 50), segment(65, 1, 50), segment(200, 0, 50)], SETTINGS)
    assert (joined.middle[0], joined.middle[-1], apart.middle[0]) == (0, 115 + 1j, 200)


@pytest.mark.parametrize("angle", [0, 0.4, 1.57, 3.14])
def test_a_crop_straightens_a_bent_line_and_knows_the_way_back(angle):
    x = np.linspace(-200, 200, 41)
    middle = (x + 20j * np.sin(x / 120)) * cmath.rect(1, angle) + 300 + 300j
    rows, columns = np.indices((600, 600)) + 0.5
    is_near = (np.abs((columns + 1j * rows)[..., None] - np.interp(np.arange(0, 40, 0.2), range(41), middle)) < 4).any(
        axis=2
    )
    crop = crop_along(Pyramid(np.where(is_near, 0, 255).astype(np.uint8)), Segment(tuple(middle), 40), SETTINGS)
    darkness = 255.0 - crop.pixels[:, 26:-26]
    assert (np.arange(64) + 0.5) @ darkness / darkness.sum(axis=0) == pytest.approx(33, abs=0.5)
    assert crop.to_page(SETTINGS.crop_margin * SETTINGS.crop_text_height, 33) == pytest.approx(middle[0], abs=1.5)


def test_a_whole_picture_keeps_its_proportions():
    assert whole_picture(Pyramid(np.zeros((128, 500), np.uint8))).pixels.shape == (64, 250)


def test_a_marked_line_lies_in_its_outline_whether_its_baseline_is_on_top_or_below():
    outline = [(100, 50), (500, 50), (500, 110), (100, 110)]
    lines = [
        FoundLine.in_outline(outline, baseline) for baseline in ((), [(100, 100), (500, 100)], [(90, 62), (510, 62)])
    ]
    assert {line.box for line in lines} == {(120, 50, 360, 60)}
    assert FoundLine.in_outline(outline, [(500, 60), (100, 60)]).baseline[0][0] == 480


def test_marks_that_may_be_writing_and_are_in_no_line_give_a_warning():
    detector = packaged_detector()
    found = detector.points_in(picture := Pyramid(printed_page("आज का दिन अच्छा रहा")))
    detector.points_in = lambda _: found._replace(certainty=found.certainty * 0.6)
    lines, (warning,) = find_lines(picture, detector)
    x, y, width, height = map(int, warning.split("box ")[1].split(" (")[0].split(", "))
    assert not lines and x < 80 and y < 90 and x + width > 480 and y + height > 120
