"""From a recipe and its examples to a calibrated network."""

from functools import partial
from pathlib import Path

import numpy as np

from devnet.base.console import say
from devnet.base.framework import keras, tf
from devnet.models.characters.classifier import LOGITS, Fitted, assemble, parts_of, temperature_of
from devnet.models.characters.views import over_views
from devnet.models.layers.batching import compiled
from devnet.models.runs.folder import Histories, open_trained
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.weights import load_network
from devnet.training.characters.calibration import fit_temperature
from devnet.training.characters.corpus import CharacterCorpus
from devnet.training.characters.fits import FITS
from devnet.training.characters.job import TrainingJob, classes_of
from devnet.training.characters.objective import UNKNOWN
from devnet.training.loop import cluster

_FEW = 50


def fit(recipe: Recipe, corpus: CharacterCorpus, checkpoints: Path | None) -> tuple[keras.Model, Histories]:
    """The network, and the history of each phase that learned by descent."""
    job = TrainingJob(recipe, corpus, checkpoints)
    with cluster.strategy().scope():
        if recipe.start is None:
            fitted = FITS[recipe.model](job)
            temperature = 1.0
        else:
            start = open_trained(recipe.start)
            network = load_network(start)
            known = classes_of(start)
            fitted = _with_labels(network, known, corpus)
            temperature = temperature_of(network)
            former = parts_of(load_network(start))
            job.former = partial(_in_new_order, former.classifier, known, corpus.classes)
            job.descend(*fitted)
    fitted = Fitted(cluster.detached(fitted.classifier), fitted.features)
    if recipe.start and cluster.is_chief():
        _compare(load_network(start), known, assemble(fitted), corpus)
    # A handful of validation pictures know less about confidence than the model that is being fine-tuned.
    if len(corpus.validation) > (_FEW if recipe.start else 0):
        network = assemble(fitted)
        logits = compiled(over_views(network) if recipe.views else network)(corpus.validation.batches(64))
        temperature = fit_temperature(logits, corpus.validation.classes)
    return assemble(fitted, temperature), job.histories


def _in_new_order(classifier: keras.Model, known: list[str], classes: list[str], inputs: tf.Tensor) -> tf.Tensor:
    """The earlier model's logits, one for each of the new model's classes."""
    logits = tf.pad(classifier(inputs), [(0, 0), (0, 1)], constant_values=UNKNOWN)
    return tf.gather(logits, [known.index(label) if label in known else len(known) for label in classes], axis=1)


def _compare(before: keras.Model, known: list[str], after: keras.Model, corpus: CharacterCorpus) -> None:
    for name, examples in (("of your validation", corpus.validation), ("generated", corpus.generated_validation)):
        if len(examples):
            truth = np.array(corpus.classes)[examples.classes]
            old, new = (
                np.mean(np.array(classes)[compiled(network)(examples.batches(64)).argmax(axis=1)] == truth)
                for network, classes in ((before, known), (after, corpus.classes))
            )
            say(f"On {len(examples):,} {name} pictures: {old:.1%} before fine-tuning, {new:.1%} after")


def _with_labels(network: keras.Model, known: list[str], corpus: CharacterCorpus) -> Fitted:
    """The earlier network with a last layer for the new labels. Labels that it knew keep their weights."""
    classifier, features = parts_of(network)
    last = classifier.get_layer(LOGITS)
    old_kernel, old_bias = last.get_weights()
    embedding = keras.Model(classifier.inputs[0], last.input)
    embed = compiled(lambda glyphs: embedding(glyphs if features is None else features(glyphs)))
    centre = embed([corpus.train[corpus.train.epoch_order(256, [0])]]).mean(axis=0)
    length = np.linalg.norm(old_kernel, axis=0).mean()
    kernel = np.zeros((len(old_kernel), len(corpus.classes)))
    bias = np.zeros(len(corpus.classes))
    for number, label in enumerate(corpus.classes):
        members = np.flatnonzero(corpus.train.classes == number)[:64]
        if label in known:
            kernel[:, number] = old_kernel[:, known.index(label)]
            bias[number] = old_bias[known.index(label)]
        elif members.size:
            # A new class starts by pointing at its own samples, so that a few steps are enough.
            direction = embed([corpus.train[members]]).mean(axis=0) - centre
            kernel[:, number] = direction * length / (np.linalg.norm(direction) + 1e-9)
            bias[number] = (centre @ old_kernel + old_bias).mean() - centre @ kernel[:, number]
    head = keras.layers.Dense(len(corpus.classes), name=LOGITS)
    renewed = keras.Model(classifier.inputs[0], head(last.input), name=classifier.name)
    head.set_weights([kernel, bias])
    return Fitted(renewed, features)
