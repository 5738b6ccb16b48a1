"""What each stage gives for a picture, for `read --stages` and for the golden files."""

from typing import NamedTuple

import numpy as np

from devnet.reading.stages.cropping import crop_along
from devnet.reading.stages.detection import Detector, Points
from devnet.reading.stages.found_lines import FoundLine
from devnet.reading.stages.pipeline import lines_of, size_fault
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import LineRecogniser, Recognised
from devnet.reading.stages.settings import PageSettings
from devnet.reading.stages.tracing import Segment, trace


class SeenCrop(NamedTuple):
    pixels: np.ndarray
    pieces: list[Recognised]


class Stages(NamedTuple):
    settings: PageSettings
    points: Points
    segments: list[Segment]
    lines: list[FoundLine]
    crops: list[list[SeenCrop]]  # For each line, one for each segment.


def stages_of(grey: np.ndarray, detector: Detector, recogniser: LineRecogniser) -> Stages:
    picture = Pyramid(grey)
    settings = detector.settings
    points = detector.points_in(picture)
    segments = [] if size_fault(grey.shape) else trace(points, settings)
    lines, _ = lines_of(segments, grey.shape, settings)

    def seen(segment: Segment) -> SeenCrop:
        pixels = crop_along(picture, segment, settings).pixels
        return SeenCrop(pixels, recogniser(pixels))

    return Stages(settings, points, segments, lines, [list(map(seen, line.segments)) for line in lines])
