"""One TensorFlow function to one TFLite flatbuffer."""

import contextlib
import io
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from devnet.base.console import native_logs_hidden
from devnet.base.framework import tf


def convert(
    function: Callable[..., tf.Tensor],
    inputs: Sequence[tf.TensorSpec],
    quantize: str = "float32",
    calibration: np.ndarray | None = None,
    input_type: Any = tf.float32,
    output_type: Any = tf.float32,
) -> bytes:
    """Built-in operators only. `calibration` and the two types apply to int8."""
    from tensorflow.python.framework.convert_to_constants import convert_variables_to_constants_v2

    with native_logs_hidden(), contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # Calibration cannot read Keras 3 variables, so they are made constants first.
        frozen = convert_variables_to_constants_v2(tf.function(function).get_concrete_function(*inputs))
        converter = tf.lite.TFLiteConverter.from_concrete_functions([frozen])
        converter.target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS]
        if quantize != "float32":
            converter.optimizations = [tf.lite.Optimize.DEFAULT]
            # Per-channel dense layers break NNAPI and older microcontroller runtimes.
            converter._experimental_disable_per_channel_quantization_for_dense_layers = True
        if quantize == "float16":
            converter.target_spec.supported_types = [tf.float16]
        if quantize == "int8":
            assert calibration is not None
            size = inputs[0].shape[0]
            batches = [calibration[start : start + size] for start in range(0, len(calibration) - size + 1, size)]
            converter.representative_dataset = lambda: ([batch.astype(np.float32)] for batch in batches)
            converter.target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS_INT8]
            converter.inference_input_type = input_type
            converter.inference_output_type = output_type
        return converter.convert()
