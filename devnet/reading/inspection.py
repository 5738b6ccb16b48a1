"""What each stage gives for a picture, for `read --stages` and for the golden files."""

from typing import NamedTuple

import numpy as np

from devnet.reading.stages.cropping import crop_along
from devnet.reading.stages.detection import Detector, Points
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.pipeline import find_lines
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import LineRecogniser, Recognised
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment, trace


class Stages(NamedTuple):
    settings: PageSettings
    points: Points
    segments: list[Segment]
    lines: list[FoundLine]
    crops: list[list[tuple[np.ndarray, list[Recognised]]]]  # For each line, each segment's crop and its pieces.


def stages_of(
    grey: np.ndarray, detector: Detector, recogniser: LineRecogniser, lines: list[FoundLine] | None = None
) -> Stages:
    picture, settings = Pyramid(grey), detector.settings
    points, lines = detector.points_in(picture), find_lines(picture, detector)[0] if lines is None else lines
    crops = [[crop_along(picture, segment, settings).pixels for segment in line.segments] for line in lines]
    seen = [[(crop, list(recogniser(crop))) for crop in each] for each in crops]
    return Stages(settings, points, trace(points, settings), lines, seen)
