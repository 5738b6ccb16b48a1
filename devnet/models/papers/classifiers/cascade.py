"""Arora et al.: a perceptron for each of four features, their weighted majority, and an SVM for what they reject."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice

import numpy as np
from sklearn.svm import LinearSVC

from devnet.base.framework import keras, tf
from devnet.data.source import Sample
from devnet.models.characters.classifier import Fitted, Job, parts_of
from devnet.models.characters.normalising import normalise
from devnet.models.layers.batching import compiled, in_batches
from devnet.models.papers.classifiers.dense import linear, perceptron, standardiser, table_in_memory
from devnet.models.papers.features.numeral import PARTS, NumeralFeatures
from devnet.models.papers.fitted_layers import VoteOrReject
from devnet.models.runs.folder import Run
from devnet.models.runs.weights import load_network
from devnet.reading.characters.framing import frame
from devnet.reading.characters.sizes import NORMALISERS

_HIDDEN = {"shadow": 30, "centroid": 40, "view": 30, "chain-code": 70}
_LEADS = np.linspace(0.05, 0.6, 12)
_SOFT_MARGIN = 0.01


def _member(name: str, table: np.ndarray, class_count: int) -> keras.Model:
    start, end = PARTS[name]
    width = table.shape[1]
    own_columns = [
        keras.layers.Reshape((width, 1)),
        keras.layers.Cropping1D((start, width - end)),
        keras.layers.Flatten(),
    ]
    front = [keras.Input((width,)), *own_columns, standardiser(table[:, start:end])]
    return perceptron(front, [_HIDDEN[name]], "sigmoid", class_count, name)


def _svm(table: np.ndarray, classes: np.ndarray, seed: int) -> keras.Model:
    front = [keras.Input(table.shape[1:]), standardiser(table)]
    scaled = compiled(keras.Sequential(front))(in_batches(table))
    svm = LinearSVC(C=_SOFT_MARGIN, dual=True, tol=0.05, random_state=seed).fit(scaled, classes)
    kernel = svm.coef_.T
    bias = svm.intercept_
    if len(bias) == 1:  # Two classes share one plane.
        kernel = kernel * [-1, 1]
        bias = bias * [-1, 1]
    return keras.Sequential([*front, linear(kernel, bias)], name="svm")


def fit(job: Job) -> Fitted:
    features = NumeralFeatures()
    table, classes = table_in_memory(job, features)
    stages = [_member(name, table, job.class_count) for name in PARTS]
    for member in stages:
        job.descend(member, features)
    stages.append(_svm(table, classes, job.recipe.seed))

    # The paper gives neither the weights' data nor the rule for rejecting. Both come from validation data.
    held_out, truth = job.table(features, "validation")
    if not len(truth):
        held_out = table
        truth = classes
    outputs = [compiled(stage)(in_batches(held_out)) for stage in stages]
    weights = np.array([np.mean(output.argmax(axis=1) == truth) for output in outputs[:-1]]) + 1e-6
    rules = [VoteOrReject.of(weights, lead) for lead in _LEADS]
    rule = max(rules, key=lambda rule: np.sum(rule(outputs).numpy().argmax(axis=1) == truth))
    given = keras.Input(table.shape[1:])
    return Fitted(keras.Model(given, rule([stage(given) for stage in stages]), name="cascade"), features)


def _stage_scores(classifier: keras.Model, features: tf.Tensor) -> dict[str, tf.Tensor]:
    members = {name: classifier.get_layer(name)(features) for name in PARTS}
    vote = classifier.layers[-1].vote(list(members.values()))
    return members | {"vote": vote, "svm": classifier.get_layer("svm")(features), "cascade": classifier(features)}


def stage_accuracies(run: Run, samples: Iterable[Sample]) -> dict[str, float]:
    """Of each member, the vote, the SVM and the whole. They are inside the graph, so this needs the run."""
    classifier, features = parts_of(load_network(run))
    assert features is not None
    size = NORMALISERS[run.recipe.normaliser].size
    known = (
        (frame(sample.pixels, size), run.labels.index(sample.label)) for sample in samples if sample.label in run.labels
    )
    right: Counter[str] = Counter()
    count = 0
    while batch := list(islice(known, 1024)):
        pictures, classes = map(np.array, zip(*batch, strict=True))
        glyphs = tf.cast(normalise(pictures, run.recipe.normaliser), tf.float32)
        for name, scores in _stage_scores(classifier, features(glyphs)).items():
            right[name] += int(np.sum(np.argmax(scores, axis=1) == classes))
        count += len(batch)
    return {name: hits / count for name, hits in right.items()}
