"""Singh and Sachan: a sigmoid perceptron on the skeleton's pixels."""

from devnet.layers.features.skeleton import SkeletonFeatures
from devnet.models.dense import fit_perceptron
from devnet.models.job import Fitted, Job


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, SkeletonFeatures(), "sigmoid", standardise=False)
