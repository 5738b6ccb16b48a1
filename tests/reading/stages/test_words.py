"""Recognition, and cutting its result into words."""

import numpy as np
import pytest
from support import LABELS, printed, steps

from devnet.reading.language_files import packaged_language_model
from devnet.reading.lines.model import LineModel
from devnet.reading.stages.cropping import whole_picture
from devnet.reading.stages.line_reader import LineReader, Options
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import Recognised
from devnet.reading.stages.settings import STRIP_SIZES, LineSettings


class Given:
    """In the line model's place: these probabilities, and ink in these columns of a strip at half the crop's scale."""

    labels = LABELS
    settings = LineSettings(second_look_below=0)

    def __call__(self, given):
        probabilities, *inked = given
        strip = np.zeros((48, 4 * len(probabilities)))
        for start, end in inked:
            strip[17:35, start:end] = 150
        strip[:3] = 150  # The foot of the line above.
        return [Recognised(probabilities, strip, STRIP_SIZES["line-2"], 100, 900, np.full(99, 40.0), 36, 2)]


def words_in(probabilities, *inked, language="all"):
    return LineReader(Given(), packaged_language_model(), Options(language=language)).read((probabilities, *inked))


def test_a_word_has_the_box_of_its_own_ink_and_its_syllables_share_it():
    first, second = words_in(steps({}, *"मेरा", {}, " ", {}, *"घर", {}), (6, 38), (62, 80))
    assert (first.edges, first.baseline, second.edges) == ((108, 22, 180, 58), 58, (220, 22, 264, 58))
    assert [(each.text, *each.edges[::2]) for each in first.syllables] == [("मे", 108, 144), ("रा", 144, 180)]


def test_alternatives_share_a_words_doubt_and_never_repeat_it():
    sure, doubtful = words_in(steps(*"यह ", {"घ": 0.5, "प": 0.3, "ध": 0.2}, "र"), language="none")
    assert (sure.alternatives, doubtful.text, [other.text for other in doubtful.alternatives]) == (
        (),
        "घर",
        ["पर", "धर"],
    )
    shares = [doubtful.confidence, *(other.confidence for other in doubtful.alternatives)]
    assert shares == sorted(shares, reverse=True) and sum(shares) <= 1 + 1e-9
    assert sure.confidence > 0.9 > 0.7 > doubtful.confidence


def test_an_unusual_spelling_is_less_sure_and_what_is_crossed_out_has_no_confidence():
    usual, odd, crossed_out = (
        words_in(steps(*({each: 0.9} for each in text)))[0] for text in ("भारत", "भाठझ", "\ufffd")
    )
    assert usual.confidence > odd.confidence > crossed_out.confidence == 0


def test_nepali_gets_the_eyelash_ra_that_its_readers_type():
    texts = [words_in(steps(*"गऱ्यो"), language=each)[0].text for each in ("ne", "mr", "all")]
    assert texts == ["गर्\u200dयो", "गऱ्यो", "गऱ्यो"]


def test_one_line_is_the_context_of_the_next():
    reader = LineReader(Given(), packaged_language_model(), Options())
    doubtful = steps({"ल": 0.3, "द": 0.7}, *"िए")
    reader.read((steps(*"पढ़ने के"),))
    assert reader.read((doubtful,))[0].text == "लिए"
    reader.start_after("उसने रुपये भेज")
    assert reader.read((doubtful,))[0].text == "दिए"


@pytest.mark.parametrize("name", ["text-base", "line-base"])
def test_a_very_long_line_is_read_whole_at_the_fixed_widths(name):
    model, picture = LineModel.open(name), np.hstack([printed("भारत") for _ in range(70)])
    pieces = list(model.recogniser(whole_picture(Pyramid(picture)).pixels))
    assert len(pieces) > 3 and {len(each.probabilities) * 16 // 3 for each in pieces} <= set(LineSettings.widths)
    words = model.words(picture, Options())
    assert len(words) == 70 and sum(word.text == "भारत" for word in words) >= 68
    assert np.ptp(np.diff([word.edges.left for word in words])) < 30
