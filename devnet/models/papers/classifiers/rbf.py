"""Singh and Sachan: a radial basis network. k-means places its units, and least squares gives its outputs."""

import numpy as np
from sklearn.cluster import MiniBatchKMeans
from sklearn.linear_model import Ridge

from devnet.base.framework import keras
from devnet.models.characters.classifier import Fitted, Job
from devnet.models.layers.batching import compiled, in_batches
from devnet.models.papers.classifiers.dense import linear, standardiser, table_in_memory
from devnet.models.papers.features.skeleton import SkeletonFeatures, StrokeFeatures
from devnet.models.papers.fitted_layers import Gaussians


def fit(job: Job) -> Fitted:
    features = StrokeFeatures() if job.recipe.features == "stroke" else SkeletonFeatures(job.recipe.resolution)
    table, classes = table_in_memory(job, features)
    front = [keras.Input(table.shape[1:])]
    if job.recipe.features == "stroke":
        front.append(standardiser(table))
        table = compiled(keras.Sequential(front))(in_batches(table))
    units = min(job.recipe.hidden_sizes[0], len(table))
    clusters = MiniBatchKMeans(units, init="random", n_init=1, batch_size=4096, random_state=job.recipe.seed).fit(table)
    # Each unit is about as wide as the data.
    gaussians = Gaussians.of(clusters.cluster_centers_, 0.5 / (table.var(axis=0).sum() + 1e-6))
    targets = np.eye(job.class_count, dtype=np.float32)[classes]
    output = Ridge(1e-3, copy_X=False).fit(compiled(gaussians)(in_batches(table)).astype(np.float64), targets)
    return Fitted(keras.Sequential([*front, gaussians, linear(output.coef_.T, output.intercept_)]), features)
