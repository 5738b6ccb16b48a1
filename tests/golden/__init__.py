"""Generated pictures, each with what every stage of the reader gives for it. Every port is held to them.

When a model or a stage changes, write them again with `python -m golden` in `tests/`, and look at the difference.
"""

import base64
import inspect
import json
import zlib
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parent
NAMES = ("word", "letter", "columns", "form")


def _pairs(points):
    return [[each.real, each.imag] for each in points]


def segment_as_json(segment):
    return {"middle": _pairs(segment.middle), "text_height": segment.text_height, "certainty": segment.certainty}


def packed(pixels):
    """Rows of bytes, deflated, in base64."""
    content = zlib.compress(np.rint(pixels).astype(np.uint8).tobytes(), 9)
    return {"shape": pixels.shape, "bytes": base64.b64encode(content).decode()}


def unpacked(stored):
    return np.frombuffer(zlib.decompress(base64.b64decode(stored["bytes"])), np.uint8).reshape(stored["shape"])


def piece_as_json(seen):
    """Of the probabilities, only those that the search looks at: step, label and value."""
    steps, labels = np.nonzero(seen.probabilities > 5e-5)
    likely = [
        [int(step), int(label), float(seen.probabilities[step, label])]
        for step, label in zip(steps, labels, strict=True)
    ]
    geometry = {
        "left": seen.left,
        "middles": seen.middles.tolist(),
        "text_height": seen.text_height,
        "spacing": seen.spacing,
    }
    return {"steps": len(seen.probabilities), "probabilities": likely, "ink": packed(seen.strip > 70), **geometry}


def points_as_json(points):
    place, height, axis, direction, certainty = points
    columns = [place.real, place.imag, height, axis.real, axis.imag, direction.real, direction.imag, certainty]
    return np.column_stack(columns).tolist()


def stages_as_json(reader, grey):
    stages = inspect(reader, grey)
    found = {
        "points": points_as_json(stages.points),
        "segments": list(map(segment_as_json, stages.segments)),
        "lines": [
            {"block": line.block, "segments": list(map(segment_as_json, line.segments))} for line in stages.lines
        ],
        "crops": [
            [{"pixels": packed(crop), "pieces": list(map(piece_as_json, pieces))} for crop, pieces in line]
            for line in stages.crops
        ],
        "result": reader.read(grey).as_json(),
    }
    return json.loads(json.dumps(found), parse_float=lambda text: float(f"{float(text):.7g}"))


def stored(name):
    return json.loads((FOLDER / f"{name}.json").read_bytes())
