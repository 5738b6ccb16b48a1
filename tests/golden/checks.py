"""Hold a runtime to the golden files. Each stage is given the stored output of the one before.

A runtime takes `inputs(name)`, and gives each stage's output under the keys that `check` reads.
"""

import numpy as np
import pytest

import golden
from devnet.reading.pictures.decoding import decode

STAGES = ("detection", "tracing", "layout", "cropping", "recognition", "words", "whole")


def _plain(pixels):
    return {"height": len(pixels), "width": pixels.shape[1], "data": pixels.ravel().tolist()}


def inputs(name):
    """The golden file with its picture, and with nothing packed."""
    stored = golden.stored(name)
    for call in stored["calls"]:
        call["pixels"] = _plain(golden.unpacked(call["pixels"]))
        for piece in call["pieces"]:
            piece["ink"] = _plain(255 * golden.unpacked(piece["ink"]))
    return stored | {"picture": _plain(decode(golden.FOLDER / f"{name}.png"))}


def _numbers(value):
    """All the numbers in a tree, in the order of its keys."""
    if isinstance(value, dict):
        return _numbers([value[key] for key in sorted(value)])
    return [number for each in value for number in _numbers(each)] if isinstance(value, list | tuple) else [value]


def _dense(piece):
    probabilities = np.zeros((piece["steps"], 1000))
    for step, label, share in piece["probabilities"]:
        probabilities[step, label] = share
    return probabilities


def check(name, stage, outputs):
    """Only the networks may round differently."""
    stored = inputs(name)
    found = outputs[stage]
    crops = stored["calls"]
    if stage == "detection":
        found, expected = np.array(found), np.array(stored["points"])
        sure = expected[expected[:, -1] > 0.6]
        nearest = np.abs(sure[:, None, :3] - found[:, :3]).sum(axis=2).argmin(axis=1)
        assert len(found) == pytest.approx(len(expected), rel=0.04, abs=3)
        assert (np.abs(found[nearest] - sure).mean(axis=0) < [0.5, 0.5, 0.5, 0.04, 0.04, 0.04, 0.04, 0.03]).all()
    elif stage in ("tracing", "layout"):
        assert _numbers(found) == pytest.approx(
            _numbers(stored["segments" if stage == "tracing" else "lines"]), abs=0.01
        )
    elif stage == "cropping":
        for pixels, crop in zip(found, crops, strict=True):
            assert np.abs(np.subtract(pixels, crop["pixels"]["data"])).mean() < 0.01
    elif stage == "recognition":
        for piece, expected in zip(found, (piece for crop in crops for piece in crop["pieces"]), strict=True):
            assert np.abs(_dense(piece) - _dense(expected)).sum(axis=1).mean() < 0.02
            assert (piece["left"], piece["spacing"]) == pytest.approx((expected["left"], expected["spacing"]), rel=0.01)
    elif stage == "words":
        _check_lines(found, stored["read"])
    else:
        assert found == stored["text"]


def _check_lines(found, lines):
    pairs = []
    for line, expected in zip(found, lines, strict=True):
        assert (line["text"], line["block"]) == (expected["text"], expected["block"])
        for part in ("box", "outline", "baseline"):
            assert _numbers(line[part]) == pytest.approx(_numbers(expected[part]), abs=1)
        for word, other in zip(line["words"], expected["words"], strict=True):
            pairs.append((word, other))
            pairs += zip(word["characters"], other["characters"], strict=True)
            pairs += zip(word["alternatives"], other["alternatives"], strict=True)
    for item, expected in pairs:
        assert (item["text"], item.get("line")) == (expected["text"], expected.get("line"))
        assert item["confidence"] == pytest.approx(expected["confidence"], abs=0.005)
        assert _numbers(item.get("box", [])) == pytest.approx(expected.get("box", []), abs=1)
