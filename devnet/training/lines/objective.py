"""The CTC loss of a line network, over rows of strips."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from devnet.base.framework import keras, tf, untuned
from devnet.base.script.spelling import within_alphabet
from devnet.measure.lines.metrics import character_error_rate
from devnet.models.lines.network import logits_for, with_dropout
from devnet.models.runs.recipe import Recipe
from devnet.reading.lines.codec import Codec
from devnet.reading.lines.sizes import STEP
from devnet.training.lines.batches import batch_of
from devnet.training.lines.corpus import LineCorpus
from devnet.training.lines.strips import strip_for
from devnet.training.loop import cluster

_ROW_WIDTH = 512  # The recipe's batch size counts rows of this width. Longer lines get fewer and wider rows.


class Transcription:
    steps_a_call = 5

    def __init__(self, recipe: Recipe, network: keras.Model, corpus: LineCorpus) -> None:
        self.network = with_dropout(network, recipe.dropout or 0)
        self.steps = recipe.steps or 1
        self._recipe = recipe
        self._mixture = corpus.mixture
        self._codec = Codec(corpus.labels)
        self._replicas = cluster.strategy().num_replicas_in_sync
        self._width = _ROW_WIDTH * int(np.ceil(corpus.row_width / _ROW_WIDTH))
        self._rows = max(2, recipe.batch_size * _ROW_WIDTH // self._width // self._replicas)
        self._texts = [sample.label for sample in corpus.validation]
        self._strips = [strip_for(sample.pixels, recipe.normaliser) for sample in corpus.validation]
        self._logits_for = logits_for(network)

    def dataset(self, epochs: range, context: tf.distribute.InputContext) -> tf.data.Dataset:
        per_epoch = self.steps * self._replicas
        numbers = range(epochs.start * per_epoch, epochs.stop * per_epoch)

        def batches() -> Iterator[tuple[np.ndarray, np.ndarray]]:
            for number in numbers[context.input_pipeline_id :: context.num_input_pipelines]:
                random = np.random.default_rng([self._recipe.seed, number])
                pixels, texts = batch_of(self._mixture, self._rows, self._width, self._recipe, random)
                # An earlier model that is being fine-tuned may lack some of the generator's symbols.
                texts = [within_alphabet(text, self._codec.numbers) for text in texts]
                yield pixels[..., None], _padded([self._codec.encode(text) for text in texts])

        pixels = tf.TensorSpec((self._rows, self._mixture.size.height, self._width, 1), tf.uint8)
        signature = (pixels, tf.TensorSpec((self._rows, None), tf.int32))
        return untuned(tf.data.Dataset.from_generator(batches, output_signature=signature).prefetch(4))

    def start_epoch(self, epoch: int) -> tf.Tensor:
        return tf.zeros(())

    def loss(self, batch: Any, epoch_value: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
        pixels, numbers = batch
        labels = tf.sparse.from_dense(numbers)
        labels = labels.with_values(labels.values - 1)
        lengths = [self._width // STEP] * self._rows
        logits = self.network(tf.cast(pixels, tf.float32), training=True)
        # TensorFlow's fast CTC wants the steps first, and the blank last.
        logits = tf.transpose(tf.roll(logits[:, 0], -1, axis=2), [1, 0, 2])
        loss = tf.reduce_sum(tf.compat.v1.nn.ctc_loss(labels, logits, lengths))
        (read,), _ = tf.nn.ctc_greedy_decoder(tf.stop_gradient(logits), lengths)
        errors = tf.reduce_sum(tf.edit_distance(tf.cast(read, tf.int32), labels, normalize=False))
        count = tf.cast(tf.size(labels.values), tf.float32)
        return loss / count / self._replicas, (1 - errors / count) / self._replicas

    def validate(self) -> tuple[dict[str, float], str]:
        rate = character_error_rate(self._texts, list(map(self._codec.greedy, self._logits_for(self._strips))))
        return {"validation_accuracy": max(0.0, 1 - rate)}, f"validation CER {rate:.2%}"


def _padded(rows: Sequence[Sequence[int]]) -> np.ndarray:
    longest = max(map(len, rows))
    return np.array([[*row, *[0] * (longest - len(row))] for row in rows], np.int32)
