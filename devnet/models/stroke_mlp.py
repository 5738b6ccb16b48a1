"""Singh and Sachan: a sigmoid perceptron on the skeleton's structure."""

from devnet.layers.features.skeleton import StrokeFeatures
from devnet.models.dense import fit_perceptron
from devnet.models.job import Fitted, Job


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, StrokeFeatures(), "sigmoid", standardise=True)
