"""Singh, Verma and Chaudhari 2015: a tanh perceptron on zoned gradients."""

from devnet.layers.features.gradient import GradientFeatures
from devnet.models.dense import fit_perceptron
from devnet.models.job import Fitted, Job


def fit(job: Job) -> Fitted:
    return fit_perceptron(job, GradientFeatures(job.recipe.zoning or "local"), "tanh", standardise=True)
