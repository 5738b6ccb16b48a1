"""Maity 2020: a random forest on pixels."""

from sklearn.ensemble import RandomForestClassifier

from devnet.base.framework import keras
from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import table_in_memory
from devnet.models.papers.fitted_layers import Forest


def fit(job: Job) -> Fitted:
    features = keras.layers.Flatten()
    table, classes = table_in_memory(job, features)
    forest = RandomForestClassifier(job.recipe.trees, n_jobs=-1, random_state=job.recipe.seed).fit(table, classes)
    return Fitted(keras.Sequential([keras.Input(table.shape[1:]), Forest.of(forest)]), features)
