"""Kamble and Hegadi 2015: a perceptron on R-HOG."""

from devnet.characters.classifier import Fitted, Job
from devnet.papers.features.hog import HogFeatures
from devnet.papers.models.dense import fit_perceptron


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, HogFeatures(), "tanh", standardise=False)
