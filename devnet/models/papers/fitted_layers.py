"""Classifiers that scikit-learn fits, with their parameters carried into layers."""

from itertools import combinations
from typing import Any

import numpy as np

from devnet.base.framework import keras, tf
from devnet.models.layers import ops


class _Carried(keras.layers.Layer):
    """Holds named arrays as weights, and their shapes in its config, so that it is saved without pickle."""

    def __init__(self, arrays: dict[str, Any], settings: dict[str, Any], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._layout = arrays
        self.settings = settings
        self.arrays = {
            name: self.add_weight(tuple(shape), "zeros", dtype, trainable=False, name=name)
            for name, (shape, dtype) in sorted(arrays.items())
        }

    @classmethod
    def holding(cls, settings: dict[str, Any], **arrays: np.ndarray) -> "_Carried":
        arrays = {
            name: array.astype(np.float32) if array.dtype == np.float64 else array for name, array in arrays.items()
        }
        layer = cls({name: [list(array.shape), str(array.dtype)] for name, array in arrays.items()}, settings)
        for name, array in arrays.items():
            layer.arrays[name].assign(array)
        return layer

    def get_config(self) -> dict[str, Any]:
        return super().get_config() | {"arrays": dict(self._layout), "settings": dict(self.settings)}


@ops.register
class Forest(_Carried):
    """Descends every tree at once, by a fixed number of gathers. Takes whole numbers from 0 to 255."""

    @classmethod
    def of(cls, forest: Any) -> keras.layers.Layer:
        roots = []
        trees = []
        start = 0
        for estimator in forest.estimators_:
            roots.append(start)
            trees.append(_flat_tree(estimator.tree_, start))
            start += estimator.tree_.node_count
        pixel, threshold, child = (np.concatenate(column) for column in zip(*trees, strict=True))
        settings = {
            "depth": max(int(estimator.tree_.max_depth) for estimator in forest.estimators_),
            "classes": forest.n_classes_,
        }
        return cls.holding(settings, roots=np.array(roots, np.int32), pixel=pixel, threshold=threshold, child=child)

    def call(self, pixels: tf.Tensor) -> tf.Tensor:
        def at(name: str, nodes: tf.Tensor) -> tf.Tensor:
            return tf.cast(tf.gather(self.arrays[name], nodes), tf.int32)

        values = tf.cast(pixels, tf.int32)
        nodes = self.arrays["roots"] + tf.minimum(values[:, :1], 0)
        for _ in range(self.settings["depth"]):
            looked_at = tf.gather(values, tf.minimum(at("pixel", nodes), values.shape[1] - 1), batch_dims=1)
            nodes = at("child", nodes) + tf.cast(looked_at > at("threshold", nodes), tf.int32)
        votes = tf.cast(at("pixel", nodes)[..., None] == tf.range(self.settings["classes"]), tf.float32)
        return tf.math.log(tf.reduce_sum(votes, 1) + 0.5)


def _flat_tree(tree: Any, start: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Number the nodes so that siblings are neighbours. A leaf leads to itself, and holds its class as its pixel."""
    is_leaf = tree.children_left < 0
    order = np.concatenate([[0], np.stack([tree.children_left, tree.children_right], 1)[~is_leaf].ravel()])
    number = np.argsort(order) + start
    pixel = np.where(is_leaf, tree.value[:, 0].argmax(axis=1), tree.feature).astype(np.int16)
    threshold = np.where(is_leaf, 255, tree.threshold).astype(np.uint8)
    return pixel[order], threshold[order], np.where(is_leaf, number, number[tree.children_left]).astype(np.int32)[order]


@ops.register
class Gaussians(_Carried):
    """exp(-gamma × squared distance) to each centre."""

    @classmethod
    def of(cls, centres: np.ndarray, gamma: float) -> keras.layers.Layer:
        return cls.holding({"gamma": float(gamma)}, centres=centres, lengths=np.sum(centres**2, axis=1))

    def call(self, points: tf.Tensor) -> tf.Tensor:
        products = tf.matmul(points, self.arrays["centres"], transpose_b=True)
        distances = tf.reduce_sum(points * points, 1, keepdims=True) + self.arrays["lengths"] - 2 * products
        return tf.exp(-self.settings["gamma"] * distances)


@ops.register
class KernelMargins(_Carried):
    """From kernel values at the support vectors to the margin of each pair of classes, in libsvm's layout."""

    @classmethod
    def of(cls, svm: Any) -> keras.layers.Layer:
        count = len(svm.classes_)
        first, second = np.array(list(combinations(range(count), 2)), np.int32).T
        return cls.holding(
            {},
            coefficients=svm.dual_coef_.T,
            members=np.repeat(np.eye(count), svm.n_support_, axis=1),
            first=first * (count - 1) + second - 1,
            second=second * (count - 1) + first,
            intercepts=svm.intercept_,
        )

    def call(self, kernel: tf.Tensor) -> tf.Tensor:
        by_class = ops.flat(tf.matmul(self.arrays["members"], kernel[..., None] * self.arrays["coefficients"]))
        first, second = (tf.gather(by_class, self.arrays[side], axis=1) for side in ("first", "second"))
        return first + second + self.arrays["intercepts"]


@ops.register
class Duels(_Carried):
    """From the margin of each pair of classes to a score: duels won, with ties settled by the worst margin."""

    @classmethod
    def of(cls, count: int) -> keras.layers.Layer:
        pair = np.zeros((count, count), np.int32)
        pair[np.triu_indices(count, 1)] = np.arange(count * (count - 1) // 2)
        sign = np.triu(np.ones((count, count)), 1) - np.tril(np.ones((count, count)), -1)
        # With two classes, scikit-learn turns the sign round.
        return cls.holding({}, pair=pair + pair.T, sign=-sign if count == 2 else sign, itself=1e3 * np.eye(count))

    def call(self, margins: tf.Tensor) -> tf.Tensor:
        table = tf.gather(margins, self.arrays["pair"], axis=1) * self.arrays["sign"] + self.arrays["itself"]
        return tf.reduce_sum(tf.cast(table > 0, tf.float32), 2) + 0.49 * tf.tanh(tf.reduce_min(table, 2))


@ops.register
class VoteOrReject(_Carried):
    """Arora's rule: a weighted majority of the members, and the last input's answer where its lead is too small."""

    @classmethod
    def of(cls, weights: np.ndarray, least_lead: float) -> keras.layers.Layer:
        return cls.holding({"least_lead": float(least_lead)}, shares=weights / weights.sum())

    def vote(self, members: list[tf.Tensor]) -> tf.Tensor:
        return sum(tf.sigmoid(logits) * self.arrays["shares"][number] for number, logits in enumerate(members))

    def call(self, inputs: list[tf.Tensor]) -> tf.Tensor:
        vote = self.vote(inputs[:-1])
        best = tf.math.top_k(vote, 2).values
        is_rejected = best[:, :1] - best[:, 1:] < self.settings["least_lead"]
        return tf.where(is_rejected, tf.nn.log_softmax(2 * inputs[-1]), tf.math.log(vote + 1e-4))
