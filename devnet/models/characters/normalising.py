"""Run a normaliser over many pictures."""

from functools import cache
from typing import Any

import numpy as np

from devnet.base.framework import tf, untuned
from devnet.models.characters.normalisers.rule_based import Normaliser
from devnet.reading.characters.sizes import DEFAULT_NORMALISER, LEARNED_NORMALISER
from devnet.reading.lite import Graph
from devnet.reading.networks import normaliser_file

_BATCH = 32  # Small enough for the normaliser's planes to stay in the processor's cache.


@cache
def _normalising(setting: str) -> Any:
    layer = Normaliser(setting)
    pictures = tf.TensorSpec((None, layer.size, layer.size, 1), tf.uint8)
    return tf.function(lambda batch: tf.cast(layer(batch), tf.uint8), input_signature=[pictures])


@cache
def _learned_graph() -> Graph:
    return Graph(normaliser_file(LEARNED_NORMALISER).read_bytes())


def normalise(pictures: np.ndarray, setting: str = DEFAULT_NORMALISER) -> np.ndarray:
    """Glyphs for framed pictures that fit in memory."""
    if setting == LEARNED_NORMALISER:  # Its network exists only as the packaged file.
        graph = _learned_graph()
        return np.rint([graph.run(picture) for picture in pictures]).astype(np.uint8)
    batches = tf.data.Dataset.from_tensor_slices(pictures[..., None]).batch(_BATCH)
    glyphs = batches.map(_normalising(setting), num_parallel_calls=tf.data.AUTOTUNE)
    return np.concatenate(list(untuned(glyphs).as_numpy_iterator()))
