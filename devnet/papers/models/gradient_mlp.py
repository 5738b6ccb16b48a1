"""Singh, Verma and Chaudhari 2015: a tanh perceptron on zoned gradients."""

from devnet.characters.classifier import Fitted, Job
from devnet.papers.features.gradient import GradientFeatures
from devnet.papers.models.dense import fit_perceptron


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, GradientFeatures(job.recipe.zoning or "local"), "tanh", standardise=True)
