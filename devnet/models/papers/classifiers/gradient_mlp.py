"""Singh, Verma and Chaudhari 2015: a tanh perceptron on zoned gradients."""

from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import fit_perceptron
from devnet.models.papers.features.gradient import GradientFeatures


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, GradientFeatures(job.recipe.zoning or "local"), "tanh", standardise=True)
