"""The accuracy of each stage of a model that has several. They are inside the graph, so this needs the run."""

from collections import Counter
from collections.abc import Iterable
from importlib import import_module
from itertools import islice

import numpy as np

from devnet.data.glyphs import normalise
from devnet.data.source import Sample
from devnet.framework import tf
from devnet.models.network import load_network, stages_of
from devnet.models.registry import module_of
from devnet.pictures.framing import frame
from devnet.runs import Run
from devnet.shapes import NORMALISERS


def stage_accuracies(run: Run, samples: Iterable[Sample]) -> dict[str, float]:
    classifier, features = stages_of(load_network(run.weights))
    stage_scores = import_module(module_of(run.record["recipe"]["model"])).stage_scores
    size = NORMALISERS[run.normaliser].size
    known = ((frame(each.pixels, size), run.labels.index(each.label)) for each in samples if each.label in run.labels)
    right: Counter[str] = Counter()
    count = 0
    while batch := list(islice(known, 1024)):
        pictures, classes = map(np.array, zip(*batch, strict=True))
        glyphs = tf.cast(normalise(pictures, run.normaliser), tf.float32)
        for name, scores in stage_scores(classifier, glyphs if features is None else features(glyphs)).items():
            right[name] += int(np.sum(np.argmax(scores, axis=1) == classes))
        count += len(batch)
    return {name: hits / count for name, hits in right.items()}
