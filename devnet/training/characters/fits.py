"""The function that fits each character model of the registry."""

from collections.abc import Callable

from devnet.models.characters import cnn
from devnet.models.characters.classifier import Fitted, Job
from devnet.models.papers.classifiers import (
    ann,
    cascade,
    cnn_classic,
    forest,
    gradient_mlp,
    hog_mlp,
    hog_svm,
    logreg,
    pixel_mlp,
    rbf,
    skeleton_mlp,
    stroke_mlp,
)

FITS: dict[str, Callable[[Job], Fitted]] = {
    "ann": ann.fit,
    "cascade": cascade.fit,
    "cnn": cnn.fit,
    "cnn-classic": cnn_classic.fit,
    "forest": forest.fit,
    "gradient-mlp": gradient_mlp.fit,
    "hog-mlp": hog_mlp.fit,
    "hog-svm": hog_svm.fit,
    "logreg": logreg.fit,
    "pixel-mlp": pixel_mlp.fit,
    "rbf": rbf.fit,
    "skeleton-mlp": skeleton_mlp.fit,
    "stroke-mlp": stroke_mlp.fit,
}
