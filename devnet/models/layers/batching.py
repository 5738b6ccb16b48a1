"""Run a layer over more data than fits in one batch."""

from collections.abc import Callable, Iterable

import numpy as np

from devnet.base.framework import tf


def compiled(layer: Callable[[tf.Tensor], tf.Tensor]) -> Callable[[Iterable[np.ndarray]], np.ndarray]:
    """A function that runs the layer over batches and joins the results."""
    run = tf.function(lambda batch: layer(tf.cast(batch, tf.float32)), reduce_retracing=True)
    return lambda batches: np.concatenate([run(batch).numpy() for batch in batches])


def in_batches(values: np.ndarray, size: int = 256) -> Iterable[np.ndarray]:
    return (np.asarray(values[start : start + size]) for start in range(0, len(values), size))
