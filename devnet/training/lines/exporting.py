"""Convert a line run, and compare the file with the Keras model."""

from statistics import fmean

import numpy as np

from devnet.base.errors import UsageError
from devnet.base.framework import keras, tf
from devnet.data.source import Sample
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
from devnet.reading.stages.settings import STRIP_SIZES
from devnet.training.lines.calibration import calibrated, with_settings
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
    network = load_network(run)
    samples, is_real = load_sample(run.folder / SAMPLE) if run.folder else (list(generated_samples(200, 3)), False)
    model = _converted(network, run, quantize, samples)
    pictures = [model.input_for(sample.pixels) for sample in samples]
    by_keras = list(map(model.codec.greedy, logits_for(network)(_strips_of(pictures, run.recipe.normaliser))))
    by_file = [model.codec.greedy(model.graph.run(picture)) for picture in pictures]
    labels = [sample.label for sample in samples]
    keras_rate = character_error_rate(labels, by_keras)
    rate = character_error_rate(labels, by_file)
    is_too_rough = rate > keras_rate + max(_MOST_COST, _SLIPS / max(1, sum(map(len, labels))))
    if is_real and rate < _CANNOT_READ:
        model = calibrated(model, samples)
    return Verified(
        content=model.content,
        count=len(samples),
        verified_on="validation" if is_real else "synthetic",
        agreement=fmean(first == second for first, second in zip(by_keras, by_file, strict=True)),
        keras_accuracy=max(0, 1 - keras_rate),
        accuracy=max(0, 1 - rate),
        note="Accuracy is 1 less the character error rate, with greedy decoding.",
        fault=f"its character error rate is {rate:.1%}, and Keras's {keras_rate:.1%}" if is_too_rough else None,
    )


def _converted(network: keras.Model, run: Run, quantize: str, samples: list[Sample]) -> LineModel:
    normaliser = run.recipe.normaliser
    reading, rescaling = network.layers
    strip = tf.TensorSpec((1, STRIP_SIZES[normaliser].height, None, 1))
    scores = tf.TensorSpec((1, 1, None, len(run.labels)))

    def probabilities(logits: tf.Tensor) -> tf.Tensor:
        return tf.nn.softmax(tf.reshape(logits, [1, -1, len(run.labels)]) * rescaling.scale)

    calibration = _calibration_rows(samples, normaliser)
    pieces = [
        Piece(normaliser_file(normaliser).read_bytes(), ["image"], "strip"),
        Piece(conversion.convert(lambda pixels: reading(pixels), [strip], quantize, calibration), ["strip"], "logits"),
        Piece(conversion.convert(probabilities, [scores]), ["logits"], "probabilities"),
    ]
    content = finished_file(pieces, run, "image", quantize, _WORDING, (1, INPUT_HEIGHT, INPUT_WIDTH, 1))
    return with_settings(LineModel(content, run.name), run.record.settings)


def _calibration_rows(samples: list[Sample], normaliser: str) -> np.ndarray:
    """Generated lines join in, so that the ranges hold for symbols and papers that the run's own lines lack."""
    columns = np.hstack(
        [strip_for(sample.pixels, normaliser) for sample in [*samples[:60], *generated_samples(100, 4)]]
    )
    row_count = columns.shape[1] // _CALIBRATION_WIDTH
    return np.stack(np.split(columns[:, : row_count * _CALIBRATION_WIDTH], row_count, axis=1))[..., None]


def _strips_of(pictures: list[np.ndarray], normaliser: str) -> list[np.ndarray]:
    """Without most of the empty columns at their ends."""
    graph = Graph(normaliser_file(normaliser).read_bytes())
    strips = [graph.run(picture)[..., 0] for picture in pictures]
    return [strip[:, : np.flatnonzero(np.append(True, strip.any(axis=0)))[-1] + 32] for strip in strips]
