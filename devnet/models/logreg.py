"""Maity 2020: logistic regression on pixels."""

from devnet.models.dense import perceptron, pixels
from devnet.models.job import Fitted, Job


def fit(job: Job) -> Fitted:
    classifier = perceptron(pixels(), [], "linear", job.class_count, "logreg")
    job.descend(classifier)
    return Fitted(classifier)
