"""Singh and Sachan: a sigmoid perceptron on the skeleton's pixels."""

from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import fit_perceptron
from devnet.models.papers.features.skeleton import SkeletonFeatures


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, SkeletonFeatures(job.recipe.resolution), "sigmoid", standardise=False)
