"""The stages of an exported model, each at its own precision: normaliser, features or views, classifier, softmax."""

import numpy as np

from devnet.framework import keras, tf
from devnet.layers import ops
from devnet.layers.normaliser import Normaliser
from devnet.layers.views import VIEW_COUNT, mean_of_views, views_of
from devnet.lite.conversion import convert
from devnet.lite.joining import Stage, join
from devnet.models.job import GLYPH_SHAPE
from devnet.models.network import compiled, in_batches, stages_of, temperature_of
from devnet.runtime.model import normaliser_file

_LOGIT_RANGE = 12.0


def _one(shape: tuple[int, ...], dtype: tf.DType = tf.float32) -> list[tf.TensorSpec]:
    return [tf.TensorSpec((1, *shape), dtype)]


def converted_normaliser(setting: str) -> bytes:
    """The `Normaliser` layer on its own. The package keeps it as a file, so reading needs no TensorFlow."""
    layer = Normaliser(setting)
    flatbuffer = convert(lambda picture: layer(picture), _one((layer.size, layer.size, 1), tf.uint8))
    return join([Stage(flatbuffer, ["image"], "glyph")])


def stages_for(
    network: keras.Model,
    normaliser: str,
    kind: str,
    quantize: str,
    in_float: bool,
    glyphs: np.ndarray,
    has_views: bool,
) -> list[Stage]:
    """`in_float` keeps the classifier from int8. `glyphs` calibrate it otherwise."""
    classifier, features = stages_of(network)
    sharpen = 1 / temperature_of(network)
    is_integer = quantize == "int8" and not in_float
    takes_bytes = kind == "glyph" and is_integer and features is None
    stages, source = [], "glyph"
    if kind == "image":
        stages.append(Stage(normaliser_file(normaliser).read_bytes(), ["image"], "glyph"))
    elif not takes_bytes:
        source = "pixels"
        stages.append(Stage(convert(lambda x: tf.cast(x, tf.float32), _one(GLYPH_SHAPE, tf.uint8)), ["glyph"], source))

    calibration = glyphs.copy()
    calibration[0, 0, :2, 0] = (0, 255)  # The input's scale follows this range, and must be 1.
    if features is not None:
        stages.append(Stage(convert(lambda glyph: features(glyph), _one(GLYPH_SHAPE)), [source], "features"))
        source, calibration = "features", compiled(features)(in_batches(glyphs, 64))
    inputs, logits = _one(calibration.shape[1:]), _one(classifier.outputs[0].shape[1:])

    if kind == "glyph" and is_integer:
        whole = convert(
            lambda x: tf.nn.softmax(classifier(x) * sharpen),
            inputs,
            quantize,
            calibration,
            tf.uint8 if takes_bytes else tf.float32,
            tf.uint8,
        )
        return [*stages, Stage(whole, [source], "probabilities")]

    precision = "float32" if in_float else quantize
    if has_views:
        stages.append(Stage(convert(views_of, inputs), [source], "views"))
        source = "views"
        inputs, logits = ([tf.TensorSpec((VIEW_COUNT, *spec.shape[1:]))] for (spec,) in (inputs, logits))
    stages.append(Stage(convert(lambda x: classifier(x), inputs, precision, calibration), [source], "logits"))
    if kind == "image":
        # Softmax in float ranks the runners-up, which int8 would round to zero alike.
        def gated(scores: tf.Tensor, glyph: tf.Tensor) -> tf.Tensor:
            scores = mean_of_views(scores) if has_views else scores
            return tf.nn.softmax(scores * sharpen) * ops.unit(tf.reduce_max(glyph))

        return [*stages, Stage(convert(gated, logits + _one(GLYPH_SHAPE)), ["logits", "glyph"], "probabilities")]
    if quantize != "int8":
        return [*stages, Stage(convert(lambda x: tf.nn.softmax(x * sharpen), logits), ["logits"], "probabilities")]
    # A float classifier in an int8 `glyph` file still owes its caller bytes.
    below_best = convert(lambda x: tf.maximum((x - tf.reduce_max(x)) * sharpen, -_LOGIT_RANGE), logits)
    span = np.linspace(-_LOGIT_RANGE, 0, logits[0].shape[1])[None]
    to_bytes = convert(tf.nn.softmax, logits, "int8", span, output_type=tf.uint8)
    return [*stages, Stage(below_best, ["logits"], "margins"), Stage(to_bytes, ["margins"], "probabilities")]
