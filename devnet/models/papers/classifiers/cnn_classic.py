"""Maity 2020: three convolutions and two dense layers. In float32, it is the baseline of every speed ratio."""

from devnet.base.framework import keras
from devnet.models.characters.classifier import GLYPH_SHAPE, LOGITS, Fitted, Job


def fit(job: Job) -> Fitted:
    layers = keras.layers
    classifier = keras.Sequential(
        [
            keras.Input(GLYPH_SHAPE),
            layers.Rescaling(1 / 255),
            layers.Conv2D(32, 3, activation="relu"),
            layers.MaxPool2D(),
            layers.Conv2D(64, 3, activation="relu"),
            layers.MaxPool2D(),
            layers.Dropout(0.2),
            layers.Conv2D(128, 5, activation="relu"),
            layers.MaxPool2D(),
            layers.Dropout(0.4),
            layers.Flatten(),
            layers.Dense(128, "relu"),
            layers.BatchNormalization(momentum=0.9),
            layers.Dense(64, "relu"),
            layers.BatchNormalization(momentum=0.9),
            layers.Dropout(0.3),
            layers.Dense(job.class_count, name=LOGITS),
        ],
        name="cnn-classic",
    )
    job.descend(classifier)
    return Fitted(classifier)
