"""Each stage is given the stored output of the one before. Only the networks may round differently."""

import golden
import numpy as np
import pytest

from devnet.lines.model import LineModel
from devnet.pictures.decoding import decode
from devnet.reading.constraints import Spelling
from devnet.reading.cropping import crop_along
from devnet.reading.detection import Points
from devnet.reading.document import Document
from devnet.reading.found_lines import FoundLine
from devnet.reading.language_files import packaged_language_model
from devnet.reading.layout import blocks_of
from devnet.reading.line_reader import LineReader
from devnet.reading.models import packaged_detector
from devnet.reading.pipeline import read_lines
from devnet.reading.pixels import Pyramid
from devnet.reading.recognition import STRIP_SIZES, Recognised
from devnet.reading.results import Page
from devnet.reading.tracing import Segment, trace

DETECTOR, MODEL = packaged_detector(), LineModel.open("text-base")
pytestmark = pytest.mark.parametrize("name", golden.NAMES)


def picture(name):
    return Pyramid(decode(golden.FOLDER / f"{name}.png"))


def segments_in(stored):
    return [
        Segment(tuple(complex(*point) for point in each["middle"]), each["text_height"], each["certainty"])
        for each in stored
    ]


def numbers_of(segments):
    return [number for each in segments for number in (*each.middle, each.text_height, each.certainty)]


def points_in(name):
    x, y, height, *pairs, certainty = np.array(golden.stored(name)["points"]).T
    return Points(x + 1j * y, height, pairs[0] + 1j * pairs[1], pairs[2] + 1j * pairs[3], certainty)


def pieces_of(crop):
    for piece in crop["pieces"]:
        probabilities = np.zeros((piece["steps"], len(MODEL.labels)))
        for step, label, share in piece["probabilities"]:
            probabilities[step, label] = share
        geometry = piece["left"], np.array(piece["middles"]), piece["text_height"], piece["spacing"]
        yield Recognised(probabilities, 255 * golden.unpacked(piece["ink"]), STRIP_SIZES["line-2"], *geometry)


def test_detection(name):
    found, expected = DETECTOR.points_in(picture(name)), points_in(name)
    sure = expected.where(expected.certainty > 0.6)
    nearest = np.abs(sure.place[:, None] - found.place).argmin(axis=1)
    assert len(found.place) == pytest.approx(len(expected.place), rel=0.04, abs=3)
    for ours, theirs, limit in zip(found.where(nearest), sure, (0.5, 0.5, 0.03, 0.03, 0.02), strict=True):
        assert np.abs(ours - theirs).mean() < limit


def test_tracing(name):
    expected = segments_in(golden.stored(name)["segments"])
    assert numbers_of(trace(points_in(name), DETECTOR.settings)) == pytest.approx(numbers_of(expected), abs=0.01)


def test_layout(name):
    stored = golden.stored(name)
    sure = [each for each in segments_in(stored["segments"]) if each.certainty >= DETECTOR.settings.line_certainty]
    found = [(number, line) for number, block in enumerate(blocks_of(sure, DETECTOR.settings)) for line in block]
    for (block, line), expected in zip(found, stored["lines"], strict=True):
        assert [block, *numbers_of(line)] == pytest.approx(
            [expected["block"], *numbers_of(segments_in(expected["segments"]))], abs=0.01
        )


def test_cropping_and_recognition(name):
    stored = golden.stored(name)
    for line, crops in zip(stored["lines"], stored["crops"], strict=True):
        for segment, crop in zip(segments_in(line["segments"]), crops, strict=True):
            pixels = golden.unpacked(crop["pixels"])
            assert (
                np.abs(crop_along(picture(name), segment, DETECTOR.settings).pixels - pixels.astype(int)).mean() < 0.01
            )
            for found, expected in zip(MODEL.recogniser(pixels), pieces_of(crop), strict=True):
                assert np.abs(found.probabilities - expected.probabilities).sum(axis=1).mean() < 0.02
                assert found.spacing == pytest.approx(expected.spacing, rel=0.01)


def test_search_words_and_result(name):
    stored = golden.stored(name)
    crops = (crop for line in stored["crops"] for crop in line)

    def recognise(_):
        return pieces_of(next(crops))

    recognise.labels, recognise.settings = MODEL.labels, MODEL.recogniser.settings
    reader = LineReader(recognise, packaged_language_model(), "all", Spelling())
    lines = [FoundLine(tuple(segments_in(each["segments"])), each["block"]) for each in stored["lines"]]
    found = Document((Page(1, 0, 0, 0, tuple(read_lines(picture(name), lines, reader, DETECTOR.settings, 0))),))
    expected = [word for line in stored["result"]["pages"][0]["lines"] for word in line["words"]]
    assert found.text == stored["result"]["text"]
    for word, other in zip(found.words, expected, strict=True):
        assert (*word.box, 100 * word.confidence) == pytest.approx((*other["box"], 100 * other["confidence"]), abs=1)
        assert [each.text for each in word.alternatives] == [each["text"] for each in other["alternatives"]]


def test_the_whole_reader(reader, name):
    assert reader.read(golden.FOLDER / f"{name}.png").text == golden.stored(name)["result"]["text"]
