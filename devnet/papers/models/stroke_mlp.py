"""Singh and Sachan: a sigmoid perceptron on the skeleton's structure."""

from devnet.characters.classifier import Fitted, Job
from devnet.papers.features.skeleton import StrokeFeatures
from devnet.papers.models.dense import fit_perceptron


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, StrokeFeatures(), "sigmoid", standardise=True)
