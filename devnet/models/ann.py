"""Maity 2020: dense layers with batch normalisation and dropout."""

from itertools import chain, repeat

from devnet.framework import keras
from devnet.models.dense import pixels
from devnet.models.job import LOGITS, Fitted, Job

_DROPOUT = (0.0, 0.2, 0.3)


def fit(job: Job) -> Fitted:
    layers = pixels()
    for size, rate in zip(job.recipe.hidden_sizes, chain(_DROPOUT, repeat(_DROPOUT[-1])), strict=False):
        layers += [keras.layers.Dense(size, "relu"), keras.layers.BatchNormalization(momentum=0.9)]
        layers += [keras.layers.Dropout(rate)] if rate else []
    classifier = keras.Sequential([*layers, keras.layers.Dense(job.class_count, name=LOGITS)], name="ann")
    job.descend(classifier)
    return Fitted(classifier)
