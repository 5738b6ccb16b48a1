"""A run to a verified `.tflite`."""

import os
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from devnet import __version__, runs
from devnet.errors import DevnetError, require_choice
from devnet.files import require_writable, write_bytes
from devnet.models.registry import MODELS
from devnet.runtime.model import FORMAT, KINDS, QUANTIZATIONS, LiteModel
from devnet.shapes import NORMALISERS

LEAST_AGREEMENT = 0.99
_NEAR_TIE = 0.1


@dataclass(frozen=True)
class Export:
    path: Path
    bytes: int
    count: int  # Pictures that it was verified on.
    verified_on: str
    agreement: float  # The share of them on which the file and the Keras model give the same answer.
    keras_accuracy: float
    accuracy: float
    note: str | None


def export(
    run: str | os.PathLike[str], quantize: str = "int8", input: str = "image", out: str | os.PathLike[str] | None = None
) -> Export:
    """Write a run as a `.tflite`, once it has been checked against the Keras model.

    >>> devnet.export("runs/cnn", quantize="int8", input="glyph", out="m.tflite").bytes
    """
    require_choice("quantization", quantize, QUANTIZATIONS)
    require_choice("input", input, KINDS)
    opened = runs.open_trained(run)
    name = f"{input}-{quantize}.tflite"
    target = Path(out or (opened.folder / name if opened.folder else f"{opened.name}-{name}"))
    if target.is_dir():
        raise DevnetError(f"{target} is a folder; --out names the file to write")
    require_writable(target.parent)
    return export_run(opened, quantize, input, target)


def export_run(run: runs.Run, quantize: str, kind: str, target: Path) -> Export:
    from devnet.data.glyphs import normalise
    from devnet.layers.views import over_views
    from devnet.models.network import compiled, in_batches, load_network

    network, (sample, verified_on) = load_network(run.weights), _sample_for(run)
    glyphs = normalise(sample.pictures, run.normaliser)
    has_ink = glyphs.any(axis=(1, 2, 3))
    if not has_ink.any():
        raise DevnetError(f"{target} was not written: no picture to verify it on has any ink")
    reference = over_views(network) if _has_views(run, kind) else network
    logits, classes = compiled(reference)(in_batches(glyphs[has_ink], 64)), sample.classes[has_ink]

    def attempt(in_float: bool) -> tuple[bytes, np.ndarray, float]:
        model = LiteModel(_content(run, network, quantize, kind, in_float, sample.calibration), str(target))
        answers = np.array([model.probabilities(picture).argmax() for picture in sample.pictures[has_ink]])
        return model.content, answers, float(np.mean(answers == logits.argmax(axis=1)))

    entry = MODELS[run.record["recipe"]["model"]]
    float_because = entry.float_because
    content, answers, agreement = attempt(in_float=bool(float_because))
    # A paper's method is exported to be compared, so it must stay the same model. Our own must stay integer.
    if agreement < LEAST_AGREEMENT and quantize != "float32" and entry.paper and not float_because:
        float_because = f"in {quantize} it gave the same answer on only {agreement:.1%}"
        content, answers, agreement = attempt(in_float=True)
    if (faults := _faults(logits, answers)) > max(1, (1 - LEAST_AGREEMENT) * len(answers)):
        raise DevnetError(
            f"{target} was not written: it disagrees with the Keras model on {faults} of {len(answers)} pictures. "
            "`devnet export` with --quantize float16 or float32 rounds less"
        )
    write_bytes(target, content)
    accuracies = float(np.mean(logits.argmax(axis=1) == classes)), float(np.mean(answers == classes))
    note = _note(quantize, float_because, has_features=len(network.layers) == 3)
    return Export(target, len(content), len(answers), verified_on, agreement, *accuracies, note)


def _has_views(run: runs.Run, kind: str) -> bool:
    """A `glyph` file is the network alone."""
    return kind == "image" and bool(run.record["recipe"].get("views"))


def _content(run: runs.Run, network: Any, quantize: str, kind: str, in_float: bool, calibration: np.ndarray) -> bytes:
    from devnet.lite import joining, metadata, stages

    details = {
        "format": FORMAT,
        "devnet": __version__,
        "model": run.record["recipe"]["model"],
        "input": kind,
        "quantize": quantize,
        "normaliser": run.normaliser,
        "data": [PurePath(source["source"]).name for source in run.record["data"]],
    }
    parts = stages.stages_for(network, run.normaliser, kind, quantize, in_float, calibration, _has_views(run, kind))
    flatbuffer = joining.join(parts, {metadata.BUFFER_NAME: metadata.describe(details)})
    if "CUSTOM" in joining.operators_in(flatbuffer):
        raise DevnetError(f"{run.name} would need operators that stock LiteRT lacks")
    return metadata.with_files(flatbuffer, run.labels, details)


def _faults(logits: np.ndarray, answers: np.ndarray) -> int:
    """Changed answers, other than near ties, which rounding may settle either way."""
    exponents = np.exp(logits - logits.max(axis=1, keepdims=True))
    lost = (1 - exponents[np.arange(len(answers)), answers]) / exponents.sum(axis=1)
    return int(np.sum(~(lost <= _NEAR_TIE)))


def _note(quantize: str, float_because: str | None, has_features: bool) -> str | None:
    if quantize != "float32" and float_because:
        return f"The classifier stays in float32: {float_because}."
    return "The features stay in float32." if quantize != "float32" and has_features else None


def _sample_for(run: runs.Run) -> tuple[runs.SavedSample, str]:
    if run.folder:
        sample = runs.SavedSample.load(run.folder / runs.SAMPLE)
        return sample, "validation" if sample.is_held_out else "training"
    # A released model comes without pictures from its collections.
    from devnet.data.derived import Written
    from devnet.data.glyphs import normalise
    from devnet.pictures.framing import frame

    written = list(Written(run.labels, 20).read("train", []))
    pictures = np.stack([frame(sample.pixels, NORMALISERS[run.normaliser].size) for sample in written])
    classes = np.array([run.labels.index(sample.label) for sample in written])
    return runs.SavedSample(pictures[::2], classes[::2], normalise(pictures[1::2], run.normaliser), True), "synthetic"
