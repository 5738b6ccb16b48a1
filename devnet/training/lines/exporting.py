"""Convert a line run, and compare the file with the Keras model."""

from dataclasses import asdict

import numpy as np

from devnet.base.errors import UsageError
from devnet.base.framework import tf
from devnet.data.synthetic.line_source import generated_samples
from devnet.measure.lines.metrics import character_error_rate
from devnet.models.lines.network import logits_for
from devnet.models.lite import conversion
from devnet.models.lite.joining import Piece
from devnet.models.lite.metadata import Wording, finished_file
from devnet.models.runs.folder import SAMPLE, Run
from devnet.models.runs.weights import load_network
from devnet.reading.lines.model import LineModel
from devnet.reading.lines.sizes import INPUT_HEIGHT, INPUT_WIDTH
from devnet.reading.lite import Graph
from devnet.reading.networks import normaliser_file
from devnet.reading.stages.recognition import STRIP_SIZES
from devnet.reading.stages.settings import LineSettings
from devnet.training.lines.calibration import fitted_confidence, with_confidence
from devnet.training.lines.corpus import load_sample
from devnet.training.lines.strips import strip_for
from devnet.training.task import Verified

_MOST_COST = 0.03  # The character error rate that rounding may add.
_SLIPS = 2  # Or this many characters, where the run has only a few lines to check with.
_CANNOT_READ = 0.6  # Beyond this error rate, every symbol is plausible, and the search is very slow.
_CALIBRATION_WIDTH = 512
_WORDING = Wording(
    "Reads a handwritten word or line.",
    "A grey picture of one word or line, either polarity, scaled to this height and padded with the paper's grey.",
    "For each step, one for each label. Take the best of each step, and drop repeats and then label 0, the blank.",
)


def convert(run: Run, quantize: str, kind: str) -> Verified:
    if kind != "image":
        raise UsageError("a line model is exported only with --input image")
    network, name = load_network(run), run.recipe.normaliser
    samples, is_real = load_sample(run.folder / SAMPLE) if run.folder else (list(generated_samples(200, 3)), False)
    # Generated lines join in, so that the ranges hold for symbols and papers that the run's own lines lack.
    columns = np.hstack([strip_for(sample.pixels, name) for sample in [*samples[:60], *generated_samples(100, 4)]])
    rows = columns[:, : columns.shape[1] // _CALIBRATION_WIDTH * _CALIBRATION_WIDTH]
    calibration = np.stack(np.split(rows, rows.shape[1] // _CALIBRATION_WIDTH, axis=1))[..., None]
    strip, scores = tf.TensorSpec((1, STRIP_SIZES[name].height, None, 1)), tf.TensorSpec((1, 1, None, len(run.labels)))

    def probabilities(logits: tf.Tensor) -> tf.Tensor:
        return tf.nn.softmax(tf.reshape(logits, [1, -1, len(run.labels)]) * network.layers[-1].scale)

    pieces = [
        Piece(normaliser_file(name).read_bytes(), ["image"], "strip"),
        Piece(conversion.convert(lambda x: network.layers[0](x), [strip], quantize, calibration), ["strip"], "logits"),
        Piece(conversion.convert(probabilities, [scores]), ["logits"], "probabilities"),
    ]
    shape, settings = (1, INPUT_HEIGHT, INPUT_WIDTH, 1), asdict(LineSettings()) | run.record.settings
    model = LineModel(finished_file(pieces, run, kind, quantize, _WORDING, shape, settings), run.name)

    pictures = [model.input_for(sample.pixels) for sample in samples]
    normaliser = Graph(normaliser_file(name).read_bytes())
    strips = [normaliser.run(picture)[..., 0] for picture in pictures]
    strips = [each[:, : np.flatnonzero(np.append(True, each.any(axis=0)))[-1] + 32] for each in strips]
    by_keras = list(map(model.codec.greedy, logits_for(network)(strips)))
    by_file = [model.codec.greedy(model.graph.run(picture)) for picture in pictures]
    keras_rate, rate = (character_error_rate([each.label for each in samples], read) for read in (by_keras, by_file))
    fault = (
        f"its character error rate is {rate:.1%}, and Keras's {keras_rate:.1%}"
        if rate > keras_rate + max(_MOST_COST, _SLIPS / max(1, sum(len(each.label) for each in samples)))
        else None
    )
    agreement = float(np.mean([a == b for a, b in zip(by_keras, by_file, strict=True)]))
    if is_real and rate < _CANNOT_READ:
        model = with_confidence(model, fitted_confidence(model, samples))
    note = "Accuracy is 1 less the character error rate, with greedy decoding."
    verified_on = "validation" if is_real else "synthetic"
    return Verified(
        model.content, len(samples), verified_on, agreement, max(0, 1 - keras_rate), max(0, 1 - rate), note, fault
    )
