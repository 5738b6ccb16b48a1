"""A page reads as well as its lines do singly, whatever its layout, size or angle."""

from functools import cache

import pytest
from generated_pages import CHANGES, LAYOUTS, SENTENCES, hand_of, handwritten, side_by_side, stacked, with_margin
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from devnet.measure.lines.metrics import character_error_rate

WITHOUT_HEADLINES = [seed for seed in range(31) if hand_of(seed).headline == "none"]
SEEDS = st.lists(st.sampled_from(sorted(set(range(31)) - set(WITHOUT_HEADLINES))), min_size=3, max_size=3, unique=True)


@cache
def lines_by(seed):
    return [handwritten(text, seed, 28) for text in SENTENCES]


def error_rate(texts):
    return character_error_rate([" ".join(SENTENCES)] * len(texts), texts)


@pytest.fixture(scope="module")
def singly(reader):
    return cache(lambda seed: " ".join(reader.read(with_margin(each, 12)).text for each in lines_by(seed)))


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=2, phases=[Phase.generate])
@given(SEEDS)
def test_a_layout_costs_under_two_points(reader, singly, layout, seeds):
    documents = [reader.read(with_margin(LAYOUTS[layout](lines_by(seed)))) for seed in seeds]
    assert error_rate([each.text for each in documents]) < error_rate(list(map(singly, seeds))) + 0.02
    assert {len(each.lines) for each in documents} == {6 if layout == "a form" else 12}


@pytest.mark.parametrize("change", CHANGES)
@settings(max_examples=2, phases=[Phase.generate])
@given(SEEDS)
def test_a_changed_page_gives_the_same_lines_within_one_point(reader, change, seeds):
    pages = [with_margin(stacked(lines_by(seed))) for seed in seeds]
    before, after = ([reader.read(each) for each in group] for group in (pages, map(CHANGES[change], pages)))
    assert [len(each.lines) for each in after] == [12] * 3
    assert error_rate([each.text for each in after]) < error_rate([each.text for each in before]) + 0.01


def test_a_page_without_headlines_may_be_upside_down_too(reader):
    pages = [CHANGES["turned by 180"](with_margin(stacked(lines_by(seed)))) for seed in WITHOUT_HEADLINES]
    assert error_rate([reader.read(each).text for each in pages]) < 0.05


def test_small_print_beside_a_large_heading_is_not_lost(reader):
    heading = handwritten("मेला", 3, 130)
    small = stacked([handwritten(text, 3, 12) for text in SENTENCES[:4]], 8)
    document = reader.read(with_margin(side_by_side([heading, small], 130)))
    assert sorted(document.text.split()) == sorted(" ".join(["मेला", *SENTENCES[:4]]).split())
