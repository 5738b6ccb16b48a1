"""Maity 2020: dense layers with batch normalisation and dropout."""

from itertools import chain, repeat

from devnet.base.framework import keras
from devnet.models.characters.classifier import LOGITS, Fitted, Job
from devnet.models.papers.classifiers.dense import pixels

_DROPOUT = (0.0, 0.2, 0.3)


def fit(job: Job) -> Fitted:
    layers = pixels()
    for size, rate in zip(job.recipe.hidden_sizes, chain(_DROPOUT, repeat(_DROPOUT[-1])), strict=False):
        layers += [keras.layers.Dense(size, "relu"), keras.layers.BatchNormalization(momentum=0.9)]
        layers += [keras.layers.Dropout(rate)] if rate else []
    classifier = keras.Sequential([*layers, keras.layers.Dense(job.class_count, name=LOGITS)], name="ann")
    job.descend(classifier)
    return Fitted(classifier)
