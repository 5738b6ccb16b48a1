"""Generated pictures, each with what every stage of the reader gives for it. Every port is held to them.

When a model or a stage changes, write them again with `python -m golden` in `tests/`, and look at the difference.
"""

import base64
import json
import zlib
from pathlib import Path

import numpy as np

from devnet.reading.results.to_json import line_as_json
from devnet.reading.stages.line_reader import LineReader, Options
from devnet.reading.stages.pipeline import read_lines
from devnet.reading.stages.pixels import Pyramid

FOLDER = Path(__file__).parent
NAMES = ("word", "letter", "columns", "form", "long")
_LEAST_STORED = 5e-5  # Probability.


def segment_as_json(segment):
    middle = [[point.real, point.imag] for point in segment.middle]
    return {"middle": middle, "text_height": segment.text_height, "certainty": segment.certainty}


def found_line_as_json(line):
    return {"block": line.block, "segments": list(map(segment_as_json, line.segments))}


def packed(pixels):
    """Rows of bytes, deflated, in base64."""
    content = zlib.compress(np.rint(pixels).astype(np.uint8).tobytes(), 9)
    return {"shape": pixels.shape, "bytes": base64.b64encode(content).decode()}


def unpacked(stored):
    return np.frombuffer(zlib.decompress(base64.b64decode(stored["bytes"])), np.uint8).reshape(stored["shape"])


def piece_as_json(seen):
    steps, labels = np.nonzero(seen.probabilities > _LEAST_STORED)
    likely = zip(steps.tolist(), labels.tolist(), seen.probabilities[steps, labels].tolist(), strict=True)
    return {
        "steps": len(seen.probabilities),
        "probabilities": list(likely),
        "ink": packed(seen.strip > 70),
        "left": seen.left,
        "right": seen.right,
        "middles": seen.middles.tolist(),
        "text_height": seen.text_height,
        "spacing": seen.spacing,
    }


def points_as_json(points):
    place, height, axis, direction, certainty = points
    columns = [place.real, place.imag, height, axis.real, axis.imag, direction.real, direction.imag, certainty]
    return np.column_stack(columns).tolist()


class _Recorder:
    """Keeps each call to the line model, the second looks too, and passes on only what is stored of it."""

    def __init__(self, recogniser):
        self.labels = recogniser.labels
        self.settings = recogniser.settings
        self.calls = []
        self._recogniser = recogniser

    def __call__(self, crop):
        pieces = self._recogniser(crop)
        self.calls.append({"pixels": packed(crop), "pieces": list(map(piece_as_json, pieces))})
        return [
            seen._replace(probabilities=seen.probabilities * (seen.probabilities > _LEAST_STORED)) for seen in pieces
        ]


def stages_as_json(page_reader, grey):
    stages = page_reader.stages(grey)
    recorder = _Recorder(page_reader.recogniser)
    reader = LineReader(recorder, page_reader.language_model, Options())
    lines, _ = read_lines(Pyramid(grey), stages.lines, reader, stages.settings)
    found = {
        "points": points_as_json(stages.points),
        "segments": list(map(segment_as_json, stages.segments)),
        "lines": list(map(found_line_as_json, stages.lines)),
        "calls": recorder.calls,
        "read": list(map(line_as_json, lines)),
        "text": "\n".join(line.text for line in lines),
    }
    return json.loads(json.dumps(found), parse_float=lambda text: float(f"{float(text):.7g}"))


def stored(name):
    return json.loads((FOLDER / f"{name}.json").read_bytes())
