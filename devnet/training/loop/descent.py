"""The training loop. It is our own because Keras 3's `fit` fails across several workers."""

import math
import sys
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from devnet.base.console import progress, say
from devnet.base.errors import DevnetError
from devnet.base.framework import keras, tf
from devnet.models.runs.recipe import Recipe
from devnet.training.loop import cluster
from devnet.training.loop.checkpoint import Checkpoint
from devnet.training.loop.optimizers import optimizer_for

_MOST_LINES = 20


class Objective(Protocol):
    """A task's batches, and what it wants a network to do with them."""

    network: keras.Model
    steps: int  # In an epoch.
    steps_a_call: int  # Between two moves of the progress bar.

    def dataset(self, epochs: range, context: tf.distribute.InputContext) -> tf.data.Dataset:
        """This worker's batches. Each follows from the seed and its step, so that a resumed run sees the same."""

    def start_epoch(self, epoch: int) -> tf.Tensor:
        """A value that `loss` is given throughout this epoch."""

    def loss(self, batch: Any, epoch_value: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
        """This replica's share of the step's loss and of its accuracy."""

    def validate(self) -> tuple[dict[str, float], str]:
        """Figures for the history, and words for the console."""


@dataclass
class Descent:
    recipe: Recipe
    objective: Objective
    checkpoint_path: Path | None

    def run(self) -> list[dict[str, float]]:
        """Train, or go on from the checkpoint, and give each epoch's figures. Call it in the strategy's scope."""
        recipe = self.recipe
        objective = self.objective
        network = objective.network
        steps = objective.steps
        self._optimizer = optimizer_for(recipe, recipe.epochs * steps)
        self._optimizer.build(network.trainable_variables)
        checkpoint = Checkpoint(self.checkpoint_path, [*network.variables, *self._optimizer.variables])
        checkpoint.restore()
        epochs = range(len(checkpoint.history), recipe.epochs)
        if epochs.start and epochs:
            say(f"Resuming after epoch {epochs.start}")
        averaged = math.ceil(recipe.averaging * recipe.epochs)
        batches = iter(cluster.strategy().distribute_datasets_from_function(partial(objective.dataset, epochs)))
        run_steps = tf.function(self._steps)
        with progress(None, network.name, recipe.epochs * steps, initial=epochs.start * steps) as bar:
            for epoch in epochs:
                started = time.monotonic()
                sums = np.zeros(2)
                epoch_value = objective.start_epoch(epoch)
                for done in range(0, steps, objective.steps_a_call):
                    count = min(objective.steps_a_call, steps - done)
                    sums += run_steps(batches, tf.constant(count), epoch_value).numpy()
                    bar.update(count)
                if not np.isfinite(sums).all():
                    raise DevnetError(f"the loss diverged in epoch {epoch + 1}: lower --learning-rate")
                if epoch >= recipe.epochs - averaged:
                    weights = network.get_weights()
                    before = checkpoint.weight_sums or [np.zeros_like(weight) for weight in weights]
                    checkpoint.weight_sums = [a + b for a, b in zip(before, weights, strict=True)]
                loss, accuracy = sums / steps
                validation, words = objective.validate()
                figures = {"loss": loss, "accuracy": accuracy, **validation, "seconds": time.monotonic() - started}
                checkpoint.history.append(figures)
                if cluster.is_chief():
                    checkpoint.save()
                self._report(bar, epoch + 1, ", ".join(filter(None, [f"loss {loss:.4f}", words])))
        if averaged:
            network.set_weights([total / averaged for total in checkpoint.weight_sums])
        return checkpoint.history

    def _steps(self, batches: Any, count: tf.Tensor, epoch_value: tf.Tensor) -> tf.Tensor:
        strategy = cluster.strategy()
        sums = tf.zeros(2)
        for _ in tf.range(count):
            sums += strategy.reduce("SUM", strategy.run(self._step, (next(batches), epoch_value)), axis=None)
        return sums

    def _step(self, batch: Any, epoch_value: tf.Tensor) -> tf.Tensor:
        with tf.GradientTape() as tape:
            loss, accuracy = self.objective.loss(batch, epoch_value)
        variables = self.objective.network.trainable_variables
        self._optimizer.apply(tape.gradient(loss, variables), variables)
        return tf.stack([loss, accuracy])

    def _report(self, bar: Any, epoch: int, line: str) -> None:
        bar.set_postfix_str(f"epoch {epoch}: {line}", refresh=sys.stderr.isatty())
        if not sys.stderr.isatty() and (self.recipe.epochs - epoch) % math.ceil(self.recipe.epochs / _MOST_LINES) == 0:
            say(f"epoch {epoch}/{self.recipe.epochs}: {line}")
