"""Kamble and Hegadi 2015: one-against-one support vector machines on R-HOG."""

from typing import Any

from sklearn.svm import SVC

from devnet.base.framework import keras
from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import linear, table_in_memory
from devnet.models.papers.features.hog import HogFeatures
from devnet.models.papers.fitted_layers import Duels, Gaussians, KernelMargins

_SOFT_MARGIN = {"linear": 1.0, "rbf": 10.0}


def as_layers(svm: Any) -> keras.Model:
    if svm.kernel == "linear":
        margins = [linear(svm.coef_.T, svm.intercept_)]
    else:
        margins = [Gaussians.of(svm.support_vectors_, svm.gamma), KernelMargins.of(svm)]
    return keras.Sequential([keras.Input((svm.n_features_in_,)), *margins, Duels.of(len(svm.classes_))])


def fit(job: Job) -> Fitted:
    features = HogFeatures()
    kernel = job.recipe.kernel or "linear"
    table, classes = table_in_memory(job, features)
    gamma = 1 / (table.shape[1] * float(table.var()))
    return Fitted(as_layers(SVC(C=_SOFT_MARGIN[kernel], kernel=kernel, gamma=gamma).fit(table, classes)), features)
