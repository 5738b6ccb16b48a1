from functools import cache

import golden
import numpy as np
import pytest
from golden import checks

from devnet.reading.page_reader import PageReader
from devnet.reading.results.to_json import line_as_json
from devnet.reading.stages.detection import Points
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.line_reader import LineReader, Options
from devnet.reading.stages.pipeline import lines_of, read_lines
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import Recognised
from devnet.reading.stages.settings import STRIP_SIZES
from devnet.reading.stages.tracing import Segment, trace

READER = PageReader()


def grey_of(plain):
    return np.array(plain["data"], np.uint8).reshape(plain["height"], plain["width"])


def segment_of(stored):
    return Segment(tuple(complex(*point) for point in stored["middle"]), stored["text_height"], stored["certainty"])


def piece_of(stored):
    probabilities = np.zeros((stored["steps"], len(READER.file.labels)))
    for step, label, share in stored["probabilities"]:
        probabilities[step, label] = share
    geometry = {name: stored[name] for name in ("left", "right", "text_height", "spacing")}
    middles = np.array(stored["middles"])
    return Recognised(probabilities, grey_of(stored["ink"]), STRIP_SIZES["line-2"], middles=middles, **geometry)


class Replay:
    labels = READER.recogniser.labels
    settings = READER.recogniser.settings

    def __init__(self, calls):
        self.waiting = iter(calls)
        self.crops = []

    def __call__(self, crop):
        self.crops.append(crop.ravel())
        return list(map(piece_of, next(self.waiting)["pieces"]))


@cache
def outputs(name, reader):
    given = checks.inputs(name)
    settings = READER.detector.settings
    picture = Pyramid(grey_of(given["picture"]))
    x, y, height, axis_x, axis_y, direction_x, direction_y, certainty = np.array(given["points"]).T
    points = Points(x + 1j * y, height, axis_x + 1j * axis_y, direction_x + 1j * direction_y, certainty)
    segments = trace(points, settings)
    lines = [FoundLine(tuple(map(segment_of, line["segments"])), line["block"]) for line in given["lines"]]
    replay = Replay(given["calls"])
    read, _ = read_lines(picture, lines, LineReader(replay, READER.language_model, Options()), settings)
    pieces = [piece for call in given["calls"] for piece in READER.recogniser(grey_of(call["pixels"]))]
    return {
        "detection": golden.points_as_json(READER.detector.points_in(picture)),
        "tracing": list(map(golden.segment_as_json, segments)),
        "layout": list(map(golden.found_line_as_json, lines_of(segments, picture.shape, settings)[0])),
        "cropping": replay.crops,
        "recognition": list(map(golden.piece_as_json, pieces)),
        "words": list(map(line_as_json, read)),
        "whole": reader.read(golden.FOLDER / f"{name}.png").text,
    }


@pytest.mark.parametrize("stage", checks.STAGES)
@pytest.mark.parametrize("name", golden.NAMES)
def test_python_gives_the_golden_outputs(reader, name, stage):
    checks.check(name, stage, outputs(name, reader))


def test_the_golden_files_hold_a_right_form_a_line_in_pieces_and_a_second_look():
    assert golden.stored("form")["text"] == "नाम कमला देवी\nतारीख 17/10/2023\nरकम २४५०"
    assert len(golden.stored("long")["calls"][0]["pieces"]) > 1
    files = list(map(golden.stored, golden.NAMES))
    assert any(len(file["calls"]) > sum(len(line["segments"]) for line in file["lines"]) for file in files)
