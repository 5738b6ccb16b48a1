"""What a teacher answers for a training batch: asked at every step, or once for a pool of batches that come again."""

from collections.abc import Callable

import numpy as np

from devnet.base.console import progress
from devnet.base.errors import DevnetError
from devnet.base.framework import tf
from devnet.characters.training.pipeline import Pipeline

Teacher = Callable[[tf.Tensor, tf.Tensor], tf.Tensor]  # From a batch's glyphs and its seed to probabilities.
_LARGEST_POOL = 2e9  # Bytes.


def pooled(teacher: Teacher, pipeline: Pipeline, epochs: int, replicas: int, class_count: int) -> Teacher:
    """The same answers, looked up by the batch's number, which is the second half of its seed."""
    epochs = min(epochs, pipeline.pool)
    shape = (epochs * pipeline.steps * replicas, pipeline.batch_size // replicas, class_count)
    if (size := 2 * np.prod(shape, dtype=float)) > _LARGEST_POOL:
        raise DevnetError(f"the teacher's answers would take {size / 1e9:.1f} GB of memory: lower the recipe's pool")
    answers, ask = np.empty(shape, np.float16), tf.function(teacher)
    batches = pipeline.dataset(range(epochs), tf.distribute.InputContext(num_replicas_in_sync=replicas))
    for glyphs, _, _, seed in progress(batches, "teacher", len(answers)):
        answers[int(seed[1])] = ask(glyphs, seed)
    table = tf.constant(answers)
    return lambda _, seed: tf.cast(tf.gather(table, seed[1]), tf.float32)
