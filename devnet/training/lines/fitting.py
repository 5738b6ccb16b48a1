"""From a recipe and its lines to a trained network."""

from pathlib import Path

import numpy as np

from devnet.base.console import say
from devnet.base.framework import keras
from devnet.models.lines.network import LOGITS, line_network, with_temperature
from devnet.models.runs.folder import Histories, open_trained
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.weights import load_network
from devnet.training.lines.corpus import LineCorpus
from devnet.training.lines.objective import Transcription
from devnet.training.loop import cluster
from devnet.training.loop.descent import Descent

_BLANK_BIAS = 4.0  # Most steps are blank. A network that knows so from the start learns to align sooner.


def fit(recipe: Recipe, corpus: LineCorpus, checkpoints: Path | None) -> tuple[keras.Model, Histories]:
    temperature = 1.0
    with cluster.strategy().scope():
        if recipe.start is None:
            network = line_network(len(corpus.labels), recipe.width or 1, recipe.normaliser)
            kernel, bias = network.get_layer(LOGITS).get_weights()
            network.get_layer(LOGITS).set_weights([0.3 * kernel, bias + _BLANK_BIAS * (np.arange(len(bias)) == 0)])
        else:
            earlier, rescaling = load_network(open_trained(recipe.start)).layers
            network, temperature = _with_labels(earlier, len(corpus.labels)), 1 / rescaling.scale
        objective = Transcription(recipe, network, corpus)
        before = objective.validate()[1] if recipe.start else None
        history = Descent(recipe, objective, checkpoints and checkpoints / "line.npz").run()
    if before and cluster.is_chief():
        say(f"Before fine-tuning: {before}. After: validation CER {1 - history[-1]['validation_accuracy']:.2%}")
    network = cluster.detached(network)
    return with_temperature(network, temperature), {"line": history}


def _with_labels(network: keras.Model, count: int) -> keras.Model:
    """New labels come after the known ones."""
    last = network.get_layer(LOGITS)
    kernel, bias = last.get_weights()
    head = keras.layers.Conv2D(count, 1, name=LOGITS)
    renewed = keras.Model(network.inputs[0], head(last.input), name=network.name)
    added = (0, count - len(bias))
    head.set_weights([np.pad(kernel, [(0, 0)] * 3 + [added]), np.pad(bias, added, constant_values=np.median(bias))])
    return renewed
