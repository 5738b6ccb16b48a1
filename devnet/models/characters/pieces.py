"""The pieces of an exported model, each at its own precision: normaliser, features or views, classifier, softmax."""

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.characters.classifier import GLYPH_SHAPE, parts_of, temperature_of
from devnet.models.characters.views import VIEW_COUNT, mean_of_views, views_of
from devnet.models.layers import ops
from devnet.models.layers.batching import compiled, in_batches
from devnet.models.lite.conversion import convert
from devnet.models.lite.joining import Piece
from devnet.reading.networks import normaliser_file

_LOGIT_RANGE = 12.0


def _one(shape: tuple[int, ...], dtype: tf.DType = tf.float32) -> list[tf.TensorSpec]:
    return [tf.TensorSpec((1, *shape), dtype)]


def pieces_for(
    network: keras.Model,
    normaliser: str,
    kind: str,
    quantize: str,
    in_float: bool,
    glyphs: np.ndarray,
    has_views: bool,
    label_count: int,
) -> list[Piece]:
    """`in_float` keeps the classifier from int8. `glyphs` calibrate it otherwise."""

    def probabilities(logits: tf.Tensor) -> tf.Tensor:
        """Without the output for junk, if there is one. So they sum to less than 1 for what is no character."""
        return tf.nn.softmax(logits)[:, :label_count]

    classifier, features = parts_of(network)
    sharpen = 1 / temperature_of(network)
    is_integer = quantize == "int8" and not in_float
    takes_bytes = kind == "glyph" and is_integer and features is None
    pieces = []
    source = "glyph"
    if kind == "image":
        pieces.append(Piece(normaliser_file(normaliser).read_bytes(), ["image"], "glyph"))
    elif not takes_bytes:
        source = "pixels"
        pieces.append(Piece(convert(lambda x: tf.cast(x, tf.float32), _one(GLYPH_SHAPE, tf.uint8)), ["glyph"], source))

    calibration = glyphs.copy()
    calibration[0, 0, :2, 0] = (0, 255)  # The input's scale follows this range, and must be 1.
    if features is not None:
        pieces.append(Piece(convert(lambda glyph: features(glyph), _one(GLYPH_SHAPE)), [source], "features"))
        source = "features"
        calibration = compiled(features)(in_batches(glyphs, 64))
    inputs = _one(calibration.shape[1:])
    logits = _one(classifier.outputs[0].shape[1:])

    if kind == "glyph" and is_integer:
        whole = convert(
            lambda x: probabilities(classifier(x) * sharpen),
            inputs,
            quantize,
            calibration,
            tf.uint8 if takes_bytes else tf.float32,
            tf.uint8,
        )
        return [*pieces, Piece(whole, [source], "probabilities")]

    precision = "float32" if in_float else quantize
    if has_views:
        pieces.append(Piece(convert(views_of, inputs), [source], "views"))
        source = "views"
        inputs, logits = ([tf.TensorSpec((VIEW_COUNT, *spec.shape[1:]))] for (spec,) in (inputs, logits))
    pieces.append(Piece(convert(lambda x: classifier(x), inputs, precision, calibration), [source], "logits"))
    if kind == "image":
        # Softmax in float ranks the runners-up, which int8 would round to zero alike.
        def gated(scores: tf.Tensor, glyph: tf.Tensor) -> tf.Tensor:
            scores = mean_of_views(scores) if has_views else scores
            return probabilities(scores * sharpen) * ops.unit(tf.reduce_max(ops.flat(glyph), 1, keepdims=True))

        return [*pieces, Piece(convert(gated, logits + _one(GLYPH_SHAPE)), ["logits", "glyph"], "probabilities")]
    if quantize != "int8":
        return [*pieces, Piece(convert(lambda x: probabilities(x * sharpen), logits), ["logits"], "probabilities")]
    # An int8 `glyph` file gives its probabilities as bytes, even where the classifier stays in float.
    below_best = convert(lambda x: tf.maximum((x - tf.reduce_max(x)) * sharpen, -_LOGIT_RANGE), logits)
    span = np.linspace(-_LOGIT_RANGE, 0, logits[0].shape[1])[None]
    to_bytes = convert(probabilities, logits, "int8", span, output_type=tf.uint8)
    return [*pieces, Piece(below_best, ["logits"], "margins"), Piece(to_bytes, ["margins"], "probabilities")]
