"""Singh and Sachan: a sigmoid perceptron on the skeleton's pixels."""

from devnet.characters.classifier import Fitted, Job
from devnet.papers.features.skeleton import SkeletonFeatures
from devnet.papers.models.dense import fit_perceptron


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, SkeletonFeatures(job.recipe.resolution), "sigmoid", standardise=False)
