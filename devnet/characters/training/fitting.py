"""From a recipe and its examples to a calibrated network."""

from importlib import import_module
from pathlib import Path

import numpy as np

from devnet.base.framework import keras
from devnet.characters.classifier import LOGITS, Fitted, assemble, parts_of, temperature_of
from devnet.characters.training.calibration import fit_temperature
from devnet.characters.training.corpus import CharacterCorpus
from devnet.characters.training.job import TrainingJob
from devnet.characters.views import over_views
from devnet.layers.batching import compiled
from devnet.runs.folder import Histories, open_trained
from devnet.runs.recipe import Recipe
from devnet.runs.registry import MODELS
from devnet.runs.weights import load_network
from devnet.training import cluster

_FEW = 50


def fit(recipe: Recipe, corpus: CharacterCorpus, checkpoints: Path | None) -> tuple[keras.Model, Histories]:
    """The network, and the history of each phase that learned by descent."""
    job = TrainingJob(recipe, corpus, checkpoints)
    with cluster.strategy().scope():
        if recipe.start is None:
            fitted, temperature = import_module(MODELS[recipe.model].module).fit(job), 1.0
        else:
            start = open_trained(recipe.start)
            network = load_network(start)
            fitted, temperature = _with_labels(network, start.labels, corpus), temperature_of(network)
            job.descend(*fitted)
    fitted = Fitted(cluster.detached(fitted.classifier), fitted.features)
    # A handful of validation pictures know less about confidence than the model that is being fine-tuned.
    if len(corpus.validation) > (_FEW if recipe.start else 0):
        network = assemble(fitted)
        logits = compiled(over_views(network) if recipe.views else network)(corpus.validation.batches(64))
        temperature = fit_temperature(logits, corpus.validation.classes)
    return assemble(fitted, temperature), job.histories


def _with_labels(network: keras.Model, known: list[str], corpus: CharacterCorpus) -> Fitted:
    """The earlier network with a last layer for the new labels. Labels that it knew keep their weights."""
    classifier, features = parts_of(network)
    last = classifier.get_layer(LOGITS)
    old_kernel, old_bias = last.get_weights()
    embedding = keras.Model(classifier.inputs[0], last.input)
    embed = compiled(lambda glyphs: embedding(glyphs if features is None else features(glyphs)))
    centre = embed([corpus.train[corpus.train.epoch_order(256, [0])]]).mean(axis=0)
    length = np.linalg.norm(old_kernel, axis=0).mean()
    kernel, bias = np.zeros((len(old_kernel), len(corpus.labels))), np.zeros(len(corpus.labels))
    for number, label in enumerate(corpus.labels):
        members = np.flatnonzero(corpus.train.classes == number)[:64]
        if label in known:
            kernel[:, number], bias[number] = old_kernel[:, known.index(label)], old_bias[known.index(label)]
        elif members.size:
            # A new class starts by pointing at its own samples, so that a few steps are enough.
            direction = embed([corpus.train[members]]).mean(axis=0) - centre
            kernel[:, number] = direction * length / (np.linalg.norm(direction) + 1e-9)
            bias[number] = (centre @ old_kernel + old_bias).mean() - centre @ kernel[:, number]
    head = keras.layers.Dense(len(corpus.labels), name=LOGITS)
    renewed = keras.Model(classifier.inputs[0], head(last.input), name=classifier.name)
    head.set_weights([kernel, bias])
    return Fitted(renewed, features)
