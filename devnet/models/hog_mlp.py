"""Kamble and Hegadi 2015: a perceptron on R-HOG."""

from devnet.layers.features.hog import HogFeatures
from devnet.models.dense import fit_perceptron
from devnet.models.job import Fitted, Job


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, HogFeatures(), "tanh", standardise=False)
