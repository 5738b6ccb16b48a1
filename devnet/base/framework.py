"""TensorFlow and Keras, imported without their log noise. Other modules take both from here."""

import logging
import os
import platform
import sys
from typing import Any

from devnet.base.console import native_logs_hidden
from devnet.base.errors import require_tensorflow

os.environ["KERAS_BACKEND"] = "tensorflow"
os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "3")
os.environ.setdefault("GRPC_VERBOSITY", "NONE")
if (platform.system(), platform.machine()) == ("Linux", "x86_64"):
    # TensorFlow leaves oneDNN off without AVX-512, where it still trains convolutions far faster.
    os.environ.setdefault("TF_ENABLE_ONEDNN_OPTS", "1")

require_tensorflow()
with native_logs_hidden():
    import keras
    import tensorflow as tf

    tf.config.list_physical_devices()  # The search for a GPU prints too.

tf.get_logger().setLevel(logging.ERROR)
logging.getLogger("absl").setLevel(logging.ERROR)

__all__ = ["keras", "tensorflow_datasets", "tf", "untuned"]


def untuned(dataset: tf.data.Dataset) -> tf.data.Dataset:
    """Without the autotuner, whose sleeping thread can hold up the end of an iteration for a minute."""
    options = tf.data.Options()
    options.autotune.enabled = False
    return dataset.with_options(options)


def tensorflow_datasets() -> Any:
    """TFDS, quiet, and without its look-ups in Google Cloud Storage, which hang on a machine with no network."""
    with native_logs_hidden():
        import tensorflow_datasets as tfds
        from tensorflow_datasets.core.utils import gcs_utils

    gcs_utils._is_gcs_disabled = True
    if not sys.stderr.isatty():
        tfds.disable_progress_bar()
    return tfds
