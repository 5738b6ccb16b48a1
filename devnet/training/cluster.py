"""Where training runs: several workers from `TF_CONFIG`, else all local GPUs, else this processor."""

import json
import os
from functools import cache

from devnet.console import native_logs_hidden
from devnet.errors import DevnetError
from devnet.framework import tf


def _task() -> tuple[dict[str, list[str]], str, int] | None:
    if not (text := os.environ.get("TF_CONFIG")):
        return None
    try:
        config = json.loads(text)
        cluster, kind, index = config["cluster"], config["task"]["type"], int(config["task"]["index"])
        cluster[kind][index]
    except (ValueError, LookupError, TypeError) as error:
        raise DevnetError(f"TF_CONFIG must be JSON with a cluster and a task in that cluster: {error!r}") from error
    return cluster, kind, index


def is_chief() -> bool:
    if (task := _task()) is None:
        return True
    cluster, kind, index = task
    return kind == ("chief" if "chief" in cluster else "worker") and index == 0


@cache
def strategy() -> tf.distribute.Strategy:
    """Call this before any other TensorFlow operation: workers can only join at the start."""
    with native_logs_hidden():
        if _task():
            return tf.distribute.MultiWorkerMirroredStrategy()
        if len(tf.config.list_physical_devices("GPU")) > 1:
            return tf.distribute.MirroredStrategy()
    return tf.distribute.get_strategy()
