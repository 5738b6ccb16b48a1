"""Where training runs: several workers from `TF_CONFIG`, else all local GPUs, else this processor."""

import json
import os
import sys
from functools import cache

from devnet.base.console import native_logs_hidden
from devnet.base.errors import DevnetError
from devnet.base.framework import keras, tf


def _own_role() -> tuple[dict[str, list[str]], str, int] | None:
    if not (text := os.environ.get("TF_CONFIG")):
        return None
    try:
        config = json.loads(text)
        cluster = config["cluster"]
        kind = config["task"]["type"]
        index = int(config["task"]["index"])
        cluster[kind][index]
    except (ValueError, LookupError, TypeError) as error:
        raise DevnetError(f"TF_CONFIG must be JSON with a cluster and a task in that cluster: {error!r}") from error
    return cluster, kind, index


def is_chief() -> bool:
    if (role := _own_role()) is None:
        return True
    cluster, kind, index = role
    return kind == ("chief" if "chief" in cluster else "worker") and index == 0


@cache
def strategy() -> tf.distribute.Strategy:
    """Call this before any other TensorFlow operation: workers can only join at the start."""
    with native_logs_hidden():
        if _own_role():
            return tf.distribute.MultiWorkerMirroredStrategy()
        if len(tf.config.list_physical_devices("GPU")) > 1:
            return tf.distribute.MirroredStrategy()
    return tf.distribute.get_strategy()


def detached(network: keras.Model) -> keras.Model:
    """The network with variables of its own, so that the chief can go on without the other workers."""
    if strategy().num_replicas_in_sync == 1:
        return network
    alone = network.from_config(network.get_config())
    alone.set_weights(network.get_weights())
    return alone


def seed_everything(seed: int) -> None:
    keras.utils.set_random_seed(seed)
    if not tf.config.list_physical_devices("GPU"):  # Some GPU kernels have no deterministic form.
        tf.config.experimental.enable_op_determinism()


def devices_in_words() -> str:
    gpus = tf.config.list_physical_devices("GPU")
    if gpus:
        return ", ".join(tf.config.experimental.get_device_details(gpu).get("device_name", gpu.name) for gpu in gpus)
    remedy = ' For an NVIDIA GPU, install the extra: `pip install ".[gpu]"`.' if sys.platform == "linux" else ""
    return f"the processor (CPU), as TensorFlow finds no GPU.{remedy}"
