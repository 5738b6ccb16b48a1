"""Singh and Sachan: a sigmoid perceptron on the skeleton's structure."""

from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import fit_perceptron
from devnet.models.papers.features.skeleton import StrokeFeatures


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, StrokeFeatures(), "sigmoid", standardise=True)
