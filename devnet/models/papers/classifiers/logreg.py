"""Maity 2020: logistic regression on pixels."""

from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers.dense import perceptron, pixels


def fit(job: Job) -> Fitted:
    classifier = perceptron(pixels(), [], "linear", job.class_count, "logreg")
    job.descend(classifier)
    return Fitted(classifier)
