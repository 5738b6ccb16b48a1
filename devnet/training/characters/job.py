"""The job that a model's `fit` function is given."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from devnet.base.console import progress
from devnet.base.errors import DevnetError
from devnet.base.files import cache_dir
from devnet.base.framework import keras, tf, untuned
from devnet.models.characters.classifier import GLYPH_SHAPE, parts_of
from devnet.models.layers.convolution import ConvBlock
from devnet.models.runs.folder import Histories, Run, open_trained
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.weights import load_network
from devnet.training.characters.corpus import CharacterCorpus
from devnet.training.characters.examples import Examples
from devnet.training.characters.generated import JUNK
from devnet.training.characters.objective import Classification
from devnet.training.characters.pipeline import Pipeline
from devnet.training.loop import cluster
from devnet.training.loop.descent import Descent

# Augmented, a small set is worth seeing several times an epoch; otherwise it would get only a handful of steps.
_SMALLEST_AUGMENTED_EPOCH = 2048
_FEATURE_BATCH = 64


class TrainingJob:
    def __init__(self, recipe: Recipe, corpus: CharacterCorpus, checkpoints: Path | None) -> None:
        self.recipe = recipe
        self.class_count = len(corpus.classes)
        self.histories: Histories = {}
        self.former: Callable[[tf.Tensor], tf.Tensor] | None = None  # The logits from before fine-tuning.
        self._corpus = corpus
        self._checkpoints = checkpoints
        self._tables: dict[tuple[keras.layers.Layer, str], np.ndarray] = {}

    def table(self, features: keras.layers.Layer, part: str = "train") -> tuple[np.ndarray, np.ndarray]:
        examples = self._corpus.train if part == "train" else self._corpus.validation
        if (features, part) not in self._tables:
            self._tables[features, part] = _computed(features, examples)
        return self._tables[features, part], examples.classes

    def descend(self, classifier: keras.Model, features: keras.layers.Layer | None = None) -> None:
        recipe = self.recipe
        self._descend(recipe, classifier, features, classifier.name, is_untrained=recipe.start is None)
        if recipe.settling:
            # Strong distortion teaches the shapes, and blurs the small differences between look-alike letters.
            gentler = {"augment": recipe.augment * 0.55, "learning_rate": recipe.learning_rate * 0.25}
            settling = recipe.changed(**gentler, epochs=recipe.settling, seed=recipe.seed ^ 1)
            self._descend(settling, classifier, features, f"{classifier.name}-settling", is_untrained=False)

    def _descend(
        self,
        recipe: Recipe,
        classifier: keras.Model,
        features: keras.layers.Layer | None,
        phase: str,
        is_untrained: bool,
    ) -> None:
        train = self._corpus.train
        validation = self._corpus.validation
        size = round(train.weights.sum())
        if recipe.augment:
            size = max(size, _SMALLEST_AUGMENTED_EPOCH)
        replicas = cluster.strategy().num_replicas_in_sync
        batch_size = max(1, min(recipe.batch_size, size) // replicas) * replicas
        is_tabled = features is not None and not recipe.augment
        pipeline = Pipeline(
            train,
            self.table(features)[0] if is_tabled else train,
            -(-size // batch_size),
            batch_size,
            recipe.seed,
            recipe.augment,
            None if is_tabled else features,
            recipe.refit,
        )
        held_out = validation[np.arange(len(validation))] if features is None else self.table(features, "validation")[0]
        checkpoint = self._checkpoints and self._checkpoints / f"{phase}.npz"
        teacher = self._teacher(features)
        objective = Classification(recipe, classifier, pipeline, (held_out, validation.classes), is_untrained, teacher)
        objective.former = self.former
        self.histories[phase] = Descent(recipe, objective, checkpoint).run()

    def _teacher(self, features: keras.layers.Layer | None) -> Callable[[tf.Tensor], tf.Tensor] | None:
        if self.recipe.teacher is None:
            return None
        teacher = open_trained(self.recipe.teacher)
        parts = parts_of(load_network(teacher))
        if features is not None or parts.features is not None:
            raise DevnetError("--teacher works between networks that both take the glyph itself, such as cnn")
        taught = classes_of(teacher)
        if missing := [label or "junk" for label in self._corpus.classes if label not in taught]:
            raise DevnetError(f"the teacher {self.recipe.teacher} lacks the classes {' '.join(missing[:20])}")
        for layer in parts.classifier.layers:
            if isinstance(layer, ConvBlock):
                layer.is_teaching = True
        columns = [taught.index(label) for label in self._corpus.classes]
        return lambda glyphs: tf.gather(parts.classifier(glyphs), columns, axis=1)


def classes_of(run: Run) -> list[str]:
    """One for each of its network's outputs."""
    return [*run.labels, JUNK] if run.recipe.junk else run.labels


def _computed(features: keras.layers.Layer, examples: Examples) -> np.ndarray:
    """The features of every example, in a nameless file so that memory does not grow with the data."""
    shape = (len(examples), *features(tf.zeros((1, *GLYPH_SHAPE))).shape[1:])
    if not len(examples):
        return np.zeros(shape, np.float32)
    glyphs = tf.data.Dataset.from_generator(
        lambda: examples.batches(_FEATURE_BATCH), output_signature=tf.TensorSpec((None, *GLYPH_SHAPE), tf.uint8)
    )
    batches = glyphs.map(lambda batch: features(tf.cast(batch, tf.float32)), num_parallel_calls=tf.data.AUTOTUNE)
    with tempfile.TemporaryFile(dir=cache_dir()) as file:
        for batch in progress(untuned(batches).as_numpy_iterator(), "features", -(-len(examples) // _FEATURE_BATCH)):
            file.write(batch.tobytes())
        file.flush()
        return np.memmap(file, np.float32, "r", shape=shape)
