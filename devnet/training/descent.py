"""The training loop. It is our own because Keras 3's `fit` fails across several workers."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import log_softmax

from devnet.console import progress, say
from devnet.data.pipeline import Pipeline
from devnet.errors import DevnetError
from devnet.framework import keras, tf
from devnet.models.network import compiled, in_batches
from devnet.models.recipe import Recipe
from devnet.training import cluster
from devnet.training.checkpoint import Checkpoint
from devnet.training.optimizers import optimizer_for

_STEPS_A_CALL = 32
_CLEAN_AFTER = 0.25  # By then a network knows the classes, and has not yet learned the wrong labels by heart.
_IMPLAUSIBLE = 0.03
_TEACHER_SHARE = 0.6
_MOST_LINES = 20


@dataclass
class Descent:
    recipe: Recipe
    classifier: keras.Model
    pipeline: Pipeline
    validation: tuple[np.ndarray, np.ndarray]
    checkpoint_path: Path | None
    is_fresh: bool  # Whether the network starts out knowing nothing.
    teacher: Callable[[tf.Tensor], tf.Tensor] | None = None

    def run(self) -> list[dict[str, float]]:
        """Train, or go on from the checkpoint, and give each epoch's figures. Call it in the strategy's scope."""
        recipe, steps = self.recipe, self.pipeline.steps
        self._optimizer = optimizer_for(recipe, recipe.epochs * steps)
        self._optimizer.build(self.classifier.trainable_variables)
        self._predict = compiled(self.classifier)
        checkpoint = Checkpoint(self.checkpoint_path, [*self.classifier.variables, *self._optimizer.variables])
        checkpoint.restore()
        epochs = range(len(checkpoint.history), recipe.epochs)
        if epochs.start and epochs:
            say(f"Resuming after epoch {epochs.start}")
        averaged = math.ceil(recipe.averaging * recipe.epochs)
        batches = iter(cluster.strategy().distribute_datasets_from_function(partial(self.pipeline.dataset, epochs)))
        run_steps = tf.function(self._steps)
        with progress(None, self.classifier.name, recipe.epochs * steps, initial=epochs.start * steps) as bar:
            for epoch in epochs:
                started, sums = time.monotonic(), np.zeros(2)
                trust = tf.constant(self._trust(epoch))
                for done in range(0, steps, _STEPS_A_CALL):
                    count = min(_STEPS_A_CALL, steps - done)
                    sums += run_steps(batches, tf.constant(count), trust).numpy()
                    bar.update(count)
                if not np.isfinite(sums).all():
                    raise DevnetError(f"the loss diverged in epoch {epoch + 1}: lower --learning-rate")
                if epoch >= recipe.epochs - averaged:
                    weights = self.classifier.get_weights()
                    before = checkpoint.weight_sums or [np.zeros_like(each) for each in weights]
                    checkpoint.weight_sums = [a + b for a, b in zip(before, weights, strict=True)]
                figures = {"loss": sums[0] / steps, "accuracy": sums[1] / steps} | self._validate()
                checkpoint.history.append(figures | {"seconds": time.monotonic() - started})
                if cluster.is_chief():
                    checkpoint.save()
                self._report(bar, epoch + 1, figures, dropped=int(np.sum(trust == 0)))
        if averaged:
            self.classifier.set_weights([total / averaged for total in checkpoint.weight_sums])
        return checkpoint.history

    def _steps(self, batches: Any, count: tf.Tensor, trust: tf.Tensor) -> tf.Tensor:
        strategy, sums = cluster.strategy(), tf.zeros(2)
        for _ in tf.range(count):
            sums += strategy.reduce("SUM", strategy.run(self._step, (*next(batches), trust)), axis=None)
        return sums

    def _step(
        self, inputs: tf.Tensor, classes: tf.Tensor, positions: tf.Tensor, seed: tf.Tensor, trust: tf.Tensor
    ) -> tf.Tensor:
        recipe, class_count = self.recipe, self.classifier.outputs[0].shape[-1]
        targets = tf.one_hot(classes, class_count) * (1 - recipe.smoothing) + recipe.smoothing / class_count
        targets *= tf.gather(trust, positions)[:, None]
        if recipe.mixup:
            inputs, targets = _mix(inputs, targets, seed, recipe.mixup)
        if self.teacher is not None:
            targets += _TEACHER_SHARE * (tf.nn.softmax(self.teacher(inputs)) - targets)
        with tf.GradientTape() as tape:
            # Fine-tuning keeps the batch statistics it started from: a few samples cannot estimate them.
            logits = self.classifier(inputs, training=recipe.start is None)
            if recipe.loss == "squared":
                loss = 0.5 * tf.reduce_sum((tf.sigmoid(logits) - targets) ** 2)
            else:
                loss = -tf.reduce_sum(targets * tf.nn.log_softmax(logits))
            loss /= self.pipeline.batch_size
        variables = self.classifier.trainable_variables
        self._optimizer.apply(tape.gradient(loss, variables), variables)
        right = tf.reduce_sum(tf.cast(tf.argmax(logits, 1, tf.int32) == classes, tf.float32))
        return tf.stack([loss, right / self.pipeline.batch_size])

    def _trust(self, epoch: int) -> np.ndarray:
        """1 for each example, and 0 for one from a doubted source whose label the network finds implausible."""
        examples = self.pipeline.examples
        trust = np.ones(len(examples), np.float32)
        doubted = np.flatnonzero(examples.is_doubted)
        if doubted.size and epoch >= _CLEAN_AFTER * self.recipe.epochs * self.is_fresh:
            inputs = (self.pipeline.inputs[some] for some in in_batches(doubted))
            features = self.pipeline.features
            logits = self._predict(inputs if features is None else (features(tf.cast(x, tf.float32)) for x in inputs))
            own = logits[np.arange(len(doubted)), examples.classes[doubted]]
            trust[doubted] = own - logits.max(axis=1) > np.log(_IMPLAUSIBLE)
        return trust

    def _validate(self) -> dict[str, float]:
        inputs, classes = self.validation
        if not len(classes):
            return {}
        logits = self._predict(in_batches(inputs))
        return {
            "validation_loss": float(-log_softmax(logits, axis=1)[np.arange(len(classes)), classes].mean()),
            "validation_accuracy": float(np.mean(logits.argmax(axis=1) == classes)),
        }

    def _report(self, bar: Any, epoch: int, figures: dict[str, float], dropped: int) -> None:
        line = f"loss {figures['loss']:.4f}"
        if "validation_accuracy" in figures:
            line += f", validation {figures['validation_accuracy']:.2%}"
        if dropped:
            line += f", {dropped} implausible labels left out"
        bar.set_postfix_str(f"epoch {epoch}: {line}")
        if bar.disable and (self.recipe.epochs - epoch) % math.ceil(self.recipe.epochs / _MOST_LINES) == 0:
            say(f"epoch {epoch}/{self.recipe.epochs}: {line}")


def _mix(inputs: tf.Tensor, targets: tf.Tensor, seed: tf.Tensor, strength: float) -> tuple[tf.Tensor, tf.Tensor]:
    """Mixup: blend each example with its neighbour in the batch, most of them only a little."""
    share = 0.5 * tf.random.stateless_uniform([tf.shape(inputs)[0], 1], seed + 1) ** (1 / strength)
    input_share = tf.reshape(share, [-1] + [1] * (len(inputs.shape) - 1))
    return inputs + input_share * (tf.roll(inputs, 1, 0) - inputs), targets + share * (tf.roll(targets, 1, 0) - targets)
