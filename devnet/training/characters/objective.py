"""The loss of a character classifier, with the recipe's smoothing, mixup, teacher and cleaning of labels."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import log_softmax

from devnet.base.framework import keras, tf
from devnet.models.layers.batching import compiled, in_batches
from devnet.models.runs.recipe import Recipe
from devnet.training.characters.pipeline import Pipeline

_CLEAN_AFTER = 0.25  # By then a network knows the classes, and has not yet learned the wrong labels by heart.
_IMPLAUSIBLE = 0.03
_TEACHER_SHARE = 0.6
_SOFTENING = 2.0
_HOLD = 2.0
UNKNOWN = -1e4  # The former logit of a class that is new.


@dataclass
class Classification:
    recipe: Recipe
    network: keras.Model
    pipeline: Pipeline
    validation: tuple[np.ndarray, np.ndarray]
    is_untrained: bool
    teacher: Callable[[tf.Tensor], tf.Tensor] | None = None
    former: Callable[[tf.Tensor], tf.Tensor] | None = None  # The logits from before fine-tuning.
    steps_a_call: int = 32

    def __post_init__(self) -> None:
        self.steps = self.pipeline.steps
        self._predict = compiled(self.network)
        self._left_out = 0

    def dataset(self, epochs: range, context: tf.distribute.InputContext) -> tf.data.Dataset:
        return self.pipeline.dataset(epochs, context)

    def start_epoch(self, epoch: int) -> tf.Tensor:
        """1 for each example, and 0 for one from a doubted source whose label the network finds implausible."""
        examples = self.pipeline.examples
        trust = np.ones(len(examples), np.float32)
        doubted = np.flatnonzero(examples.is_doubted)
        knows_the_classes = not self.is_untrained or epoch >= _CLEAN_AFTER * self.recipe.epochs
        if doubted.size and knows_the_classes:
            inputs = (self.pipeline.inputs[some] for some in in_batches(doubted))
            features = self.pipeline.features
            logits = self._predict(inputs if features is None else (features(tf.cast(x, tf.float32)) for x in inputs))
            own = logits[np.arange(len(doubted)), examples.classes[doubted]]
            trust[doubted] = own - logits.max(axis=1) > np.log(_IMPLAUSIBLE)
        self._left_out = int(np.sum(trust == 0))
        return tf.constant(trust)

    def loss(self, batch: Any, epoch_value: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
        inputs, classes, positions, seed = batch
        recipe = self.recipe
        class_count = self.network.outputs[0].shape[-1]
        targets = tf.one_hot(classes, class_count) * (1 - recipe.smoothing) + recipe.smoothing / class_count
        targets *= tf.gather(epoch_value, positions)[:, None]
        if recipe.mixup:
            inputs, targets = _mix(inputs, targets, seed, recipe.mixup)
        if self.teacher is not None:
            targets += _TEACHER_SHARE * (tf.stop_gradient(tf.nn.softmax(self.teacher(inputs))) - targets)
        # Fine-tuning keeps the batch statistics it started from: a few samples cannot estimate them.
        logits = self.network(inputs, training=recipe.start is None)
        if recipe.loss == "squared":
            loss = 0.5 * tf.reduce_sum((tf.sigmoid(logits) - targets) ** 2)
        else:
            losses = -tf.reduce_sum(targets * tf.nn.log_softmax(logits), axis=1)
            if self.former is not None:
                is_rehearsal = tf.gather(self.pipeline.examples.is_rehearsal, positions)
                losses = tf.where(is_rehearsal, _drift(tf.stop_gradient(self.former(inputs)), logits), losses)
            loss = tf.reduce_sum(losses)
        right = tf.reduce_sum(tf.cast(tf.argmax(logits, 1, tf.int32) == classes, tf.float32))
        return loss / self.pipeline.batch_size, right / self.pipeline.batch_size

    def validate(self) -> tuple[dict[str, float], str]:
        inputs, classes = self.validation
        figures = {}
        words = []
        if len(classes):
            logits = self._predict(in_batches(inputs))
            figures["validation_loss"] = float(-log_softmax(logits, axis=1)[np.arange(len(classes)), classes].mean())
            figures["validation_accuracy"] = float(np.mean(logits.argmax(axis=1) == classes))
            words.append(f"validation {figures['validation_accuracy']:.2%}")
        if self._left_out:
            words.append(f"{self._left_out} implausible labels left out")
        return figures, ", ".join(words)


def _drift(former: tf.Tensor, logits: tf.Tensor) -> tf.Tensor:
    """How far each answer has moved. Softened, so that the runners-up count, which say where the boundaries lie."""
    known = tf.where(former > UNKNOWN, logits, UNKNOWN)
    shares = tf.nn.softmax(former / _SOFTENING)
    gaps = tf.nn.log_softmax(former / _SOFTENING) - tf.nn.log_softmax(known / _SOFTENING)
    # A new class may come second, as long as it does not win.
    taken = tf.reduce_logsumexp(logits, axis=1) - tf.reduce_logsumexp(known, axis=1)
    return _HOLD * _SOFTENING**2 * tf.reduce_sum(shares * gaps, axis=1) + taken


def _mix(inputs: tf.Tensor, targets: tf.Tensor, seed: tf.Tensor, strength: float) -> tuple[tf.Tensor, tf.Tensor]:
    """Mixup: blend each example with its neighbour in the batch, most of them only a little."""
    share = 0.5 * tf.random.stateless_uniform([tf.shape(inputs)[0], 1], seed + 1) ** (1 / strength)
    input_share = tf.reshape(share, [-1] + [1] * (len(inputs.shape) - 1))
    return inputs + input_share * (tf.roll(inputs, 1, 0) - inputs), targets + share * (tf.roll(targets, 1, 0) - targets)
