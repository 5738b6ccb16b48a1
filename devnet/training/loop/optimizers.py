"""The recipe's optimizer and learning-rate schedule."""

from typing import Any

from devnet.base.framework import keras, tf
from devnet.models.layers.convolution import training_type
from devnet.models.runs.recipe import Recipe

_WARM_UP = 0.03
_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)
_ADAM_SHARE = 0.25  # The rate of the weights that Muon leaves to Adam, against Muon's own.


class Muon(keras.optimizers.Adam):
    """Momentum, orthogonalised, for convolution kernels (Jordan et al. 2024); Adam for every other weight.

    Keras's own Muon gives its Adam weights one rate and treats a convolution kernel as a stack of small matrices.
    """

    def update_step(self, gradient: tf.Tensor, variable: Any, learning_rate: tf.Tensor) -> None:
        if len(variable.shape) != 4 or 1 in variable.shape[2:]:
            super().update_step(gradient, variable, learning_rate * _ADAM_SHARE)
            return
        momentum = self._momentums[self._get_variable_index(variable)]
        moved = self.beta_1 * momentum + gradient
        self.assign(momentum, moved)
        step = _orthogonalise(tf.reshape(gradient + self.beta_1 * moved, [-1, variable.shape[-1]]))
        self.assign_sub(variable, learning_rate * tf.reshape(step, variable.shape))


def _orthogonalise(matrix: tf.Tensor) -> tf.Tensor:
    a, b, c = _NEWTON_SCHULZ
    matrix = tf.cast(matrix / (tf.norm(matrix) + 1e-9), training_type())
    for _ in range(4):
        gram = tf.matmul(matrix, matrix, transpose_a=True)
        matrix = tf.matmul(matrix, a * tf.eye(gram.shape[0], dtype=gram.dtype) + b * gram + c * tf.matmul(gram, gram))
    return tf.cast(matrix, tf.float32)


class _WarmThenLinear(keras.optimizers.schedules.LearningRateSchedule):
    def __init__(self, peak: float, steps: int) -> None:
        self.peak = peak
        self.steps = steps

    def __call__(self, step: tf.Tensor) -> tf.Tensor:
        done = (tf.cast(step, tf.float32) + 0.5) / self.steps
        return self.peak * tf.minimum(done / _WARM_UP, (1 - done) / (1 - _WARM_UP))


def optimizer_for(recipe: Recipe, steps: int) -> keras.optimizers.Optimizer:
    rate = _WarmThenLinear(recipe.learning_rate, steps) if recipe.schedule == "decay" else float(recipe.learning_rate)
    decay = recipe.weight_decay or None
    if recipe.optimizer == "sgd":
        optimizer = keras.optimizers.SGD(rate, momentum=float(recipe.momentum), weight_decay=decay)
    else:
        kind = Muon if recipe.optimizer == "muon" else keras.optimizers.Adam
        optimizer = kind(rate, beta_1=recipe.momentum, weight_decay=decay)
    optimizer.exclude_from_weight_decay(var_names=["bias", "beta", "gamma"])
    return optimizer


def muon_for(network: keras.Model, learning_rate: float, steps: int) -> keras.optimizers.Optimizer:
    """For the small networks inside normalisers and the line detector, which have no recipe."""
    optimizer = Muon(_WarmThenLinear(learning_rate, steps), weight_decay=0.02)
    optimizer.exclude_from_weight_decay(var_names=["bias", "beta", "gamma"])
    optimizer.build(network.trainable_variables)
    return optimizer
