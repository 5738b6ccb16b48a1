from dataclasses import asdict
from functools import cache
from types import SimpleNamespace

import golden
import numpy as np
import pytest
from golden import checks

from devnet.reading.language_files import packaged_language_model
from devnet.reading.lines.model import LineModel
from devnet.reading.networks import packaged_detector
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.cropping import crop_along
from devnet.reading.stages.detection import Points
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pipeline import find_lines, read_lines
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import Recognised
from devnet.reading.stages.settings import STRIP_SIZES
from devnet.reading.stages.tracing import Segment, trace

DETECTOR, MODEL = packaged_detector(), LineModel.open("text-base")


def grey_of(plain):
    return np.array(plain["data"], np.uint8).reshape(plain["height"], plain["width"])


def segment_of(stored):
    return Segment(tuple(complex(*point) for point in stored["middle"]), stored["text_height"], stored["certainty"])


def pieces_of(crop):
    for piece in crop["pieces"]:
        probabilities = np.zeros((piece["steps"], len(MODEL.labels)))
        for step, label, share in piece["probabilities"]:
            probabilities[step, label] = share
        geometry = piece["left"], np.array(piece["middles"]), piece["text_height"], piece["spacing"]
        yield Recognised(probabilities, grey_of(piece["ink"]), STRIP_SIZES["line-2"], *geometry)


@cache
def outputs(name, reader):
    given, settings = checks.inputs(name), DETECTOR.settings
    picture, crops = Pyramid(grey_of(given["picture"])), [crop for line in given["crops"] for crop in line]
    x, y, height, *pairs, certainty = np.array(given["points"]).T
    points = Points(x + 1j * y, height, pairs[0] + 1j * pairs[1], pairs[2] + 1j * pairs[3], certainty)
    lines, waiting = (
        [FoundLine(tuple(map(segment_of, each["segments"])), each["block"]) for each in given["lines"]],
        iter(crops),
    )

    def replay(_):
        return pieces_of(next(waiting))

    replay.labels, replay.settings = MODEL.labels, MODEL.recogniser.settings
    line_reader = LineReader(replay, packaged_language_model(), "all", Spelling())
    return {
        "detection": golden.points_as_json(DETECTOR.points_in(picture)),
        "tracing": list(map(golden.segment_as_json, trace(points, settings))),
        "layout": [
            {"block": line.block, "segments": list(map(golden.segment_as_json, line.segments))}
            for line in find_lines(picture, SimpleNamespace(settings=settings, points_in=lambda _: points))[0]
        ],
        "cropping": [crop_along(picture, each, settings).pixels.ravel() for line in lines for each in line.segments],
        "recognition": [
            golden.piece_as_json(each) for crop in crops for each in MODEL.recogniser(grey_of(crop["pixels"]))
        ],
        "words": list(map(asdict, read_lines(picture, lines, line_reader, settings, 0)[0])),
        "whole": reader.read(golden.FOLDER / f"{name}.png").text,
    }


@pytest.mark.parametrize("stage", checks.STAGES)
@pytest.mark.parametrize("name", golden.NAMES)
def test_python_gives_the_golden_outputs(reader, name, stage):
    checks.check(name, stage, outputs(name, reader))
