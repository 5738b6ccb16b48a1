"""Singh, Verma and Chaudhari 2015: a tanh perceptron on pixels."""

from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import perceptron, pixels


def fit(job: Job) -> Fitted:
    classifier = perceptron(pixels(), job.recipe.hidden_sizes, "tanh", job.class_count, "pixel-mlp")
    job.descend(classifier)
    return Fitted(classifier)
