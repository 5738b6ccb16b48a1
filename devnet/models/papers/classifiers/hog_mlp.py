"""Kamble and Hegadi 2015: a perceptron on R-HOG."""

from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import fit_perceptron
from devnet.models.papers.features.hog import HogFeatures


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, HogFeatures(), "tanh", standardise=False)
