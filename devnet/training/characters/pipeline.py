"""The `tf.data` input of training. Each batch follows from the seed and its step, so a resumed run sees the same."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from devnet.base.framework import keras, tf, untuned
from devnet.training.characters.augmentation import augment
from devnet.training.characters.examples import Examples

_EXAMPLES_A_READ = 4096


@dataclass(frozen=True)
class Pipeline:
    examples: Examples
    inputs: Examples | np.ndarray  # The glyphs themselves, or features that were computed once.
    steps: int
    batch_size: int
    seed: int
    augmentation: float = 0.0
    features: keras.layers.Layer | None = None  # Applied after augmentation.
    refit: bool = False

    def dataset(self, epochs: range, context: tf.distribute.InputContext) -> tf.data.Dataset:
        """Batches of (inputs, classes, positions, seed). Each worker reads only its own replicas' part of a step."""
        replicas = context.num_replicas_in_sync
        worker = context.input_pipeline_id
        workers = context.num_input_pipelines
        size = self.batch_size // replicas

        def reads() -> Iterator[tuple[np.ndarray, ...]]:
            steps_a_read = max(1, _EXAMPLES_A_READ // self.batch_size)
            for epoch in epochs:
                order = self.examples.epoch_order(self.steps * self.batch_size, (self.seed, epoch))
                batches = order.reshape(-1, size)[worker::workers]
                numbers = (epoch * self.steps * replicas + np.arange(self.steps * replicas))[worker::workers]
                seeds = np.stack([np.full(len(numbers), self.seed), numbers], 1)
                for start in range(0, len(batches), steps_a_read):
                    some = batches[start : start + steps_a_read]
                    yield self.inputs[some], self.examples.classes[some], some, seeds[start : start + steps_a_read]

        def prepare(inputs: tf.Tensor, *rest: tf.Tensor) -> tuple[tf.Tensor, ...]:
            inputs = tf.cast(inputs, tf.float32)
            if self.augmentation:
                inputs = augment(inputs, rest[-1], self.augmentation, self.refit)
            return (inputs if self.features is None else self.features(inputs), *rest)

        first = self.inputs[np.array([0])]
        signature = (
            tf.TensorSpec((None, size, *first.shape[1:]), first.dtype),
            tf.TensorSpec((None, size), tf.int32),
            tf.TensorSpec((None, size), tf.int64),
            tf.TensorSpec((None, 2), tf.int64),
        )
        batches = tf.data.Dataset.from_generator(reads, output_signature=signature).prefetch(2).unbatch()
        return untuned(batches.map(prepare, num_parallel_calls=2, deterministic=True).prefetch(16))
