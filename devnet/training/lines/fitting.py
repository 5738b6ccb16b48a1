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


# By whether any real lines were held out.
_WHAT_IS_KNOWN = {
    False: "Those figures are of generated lines, and show only whether other hands were forgotten. Without a "
    "transcript, devnet cannot know its gain on your pages. To measure it, check a few with `devnet edit`, and give "
    "that folder to `devnet evaluate` with both models.",
    True: "Those figures are of labelled lines that were held out. On the others, devnet cannot know its gain.",
}


def fit(recipe: Recipe, corpus: LineCorpus, checkpoints: Path | None) -> tuple[keras.Model, Histories]:
    with cluster.strategy().scope():
        network, temperature = _starting_network(recipe, len(corpus.labels))
        first_weights = network.get_weights()
        objective = Transcription(recipe, network, corpus)
        before = objective.validate()[1] if recipe.start else None
        history = Descent(recipe, objective, checkpoints and checkpoints / "line.npz").run()
        if recipe.anchoring:
            pairs = zip(first_weights, network.get_weights(), strict=True)
            network.set_weights([last + recipe.anchoring * (first - last) for first, last in pairs])
    if before and cluster.is_chief():
        say(f"Before fine-tuning: {before}. After: {objective.validate()[1]}")
        if recipe.unlabelled:
            say(_WHAT_IS_KNOWN[corpus.is_validation_real])
    return with_temperature(cluster.detached(network), temperature), {"line": history}


def _starting_network(recipe: Recipe, label_count: int) -> tuple[keras.Model, float]:
    """And its temperature."""
    if recipe.start:
        earlier, rescaling = load_network(open_trained(recipe.start)).layers
        return _with_labels(earlier, label_count), 1 / rescaling.scale
    network = line_network(label_count, recipe.width or 1, recipe.normaliser)
    kernel, bias = network.get_layer(LOGITS).get_weights()
    bias[0] += _BLANK_BIAS
    network.get_layer(LOGITS).set_weights([0.3 * kernel, bias])
    return network, 1.0


def _with_labels(network: keras.Model, count: int) -> keras.Model:
    """New labels come after the known ones."""
    last = network.get_layer(LOGITS)
    kernel, bias = last.get_weights()
    head = keras.layers.Conv2D(count, 1, name=LOGITS)
    renewed = keras.Model(network.inputs[0], head(last.input), name=network.name)
    added = (0, count - len(bias))
    head.set_weights([np.pad(kernel, [(0, 0)] * 3 + [added]), np.pad(bias, added, constant_values=np.median(bias))])
    return renewed
