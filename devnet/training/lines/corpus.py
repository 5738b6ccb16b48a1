"""Gather a recipe's real and generated lines, under one list of labels."""

from collections.abc import Sequence
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.base.files import replacing
from devnet.base.script.spelling import SYMBOLS
from devnet.base.trees import READ_ERRORS
from devnet.data.collections.named import NamedSource
from devnet.data.selection import select
from devnet.data.source import Sample, Source, at_most, report_broken
from devnet.data.synthetic import line_source as synthetic
from devnet.data.users.self_labelled import SelfLabelled
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import SourceUsed
from devnet.reading.lines.codec import BLANK
from devnet.reading.lines.framing import scaled
from devnet.reading.stages.settings import STRIP_SIZES
from devnet.training.lines.batches import Mixture, narrowest_width, share_of
from devnet.training.lines.pools import Pool, generated_pools, training_pool

_GENERATED_VALIDATION = 150
_MOST_VALIDATION = 600  # Of each source.
_MOST_LABELS = 1000


class _RealPool(NamedTuple):
    pool: Pool
    weight: float  # Among the real ones.


class LineCorpus:
    def __init__(self, recipe: Recipe, known: Sequence[str]) -> None:
        self.sources: list[SourceUsed] = []
        self.validation: list[Sample] = []
        self._recipe = recipe
        self._real: list[_RealPool] = []
        self._real_count = 0
        letter_sources = []
        for argument in recipe.data:
            source = select(argument, has_classes=False).source
            examples = 0
            if source is synthetic.SOURCE:
                examples = recipe.generated or 0
            elif isinstance(source, NamedSource):  # A collection of characters lends its letters to the generator.
                letter_sources.append(argument)
            else:
                examples = self._add(source, recipe.repeats.get(argument, 1))
            self._note(source, examples)
        for argument in recipe.unlabelled or []:
            assert recipe.start
            source = SelfLabelled(argument, recipe.start)
            self._note(source, self._add(source, 1))
        for argument in recipe.validate_on:
            selection = select(argument, has_classes=False)
            self._validate_on(list(selection.samples("validation" if "test" in selection.source.splits else "all")))
        self.is_validation_real = bool(self.validation)
        if not self.validation:
            self._validate_on(list(synthetic.generated_samples(_GENERATED_VALIDATION, seed=3)))

        generated = generated_pools(recipe, letter_sources)
        real = [entry.pool for entry in self._real]
        self._generated_count = sum(map(len, generated))
        self.mixture = _mixture(self._real, generated, recipe)
        self.labels = _labels(known, real)
        self.row_width = max(map(_row_width_for, generated + real))

    def _note(self, source: Source, examples: int) -> None:
        self.sources.append({"source": source.name, "fingerprint": source.fingerprint(), "examples": examples})

    def _add(self, source: Source, repeats: float) -> int:
        """Gives how many of its lines are trained on."""
        listed = [(sample.name, sample.label) for sample in source.read("train", [])]
        is_held_out = source.is_validation([name for name, _ in listed], [label for _, label in listed])
        is_used = at_most(~is_held_out, self._recipe.limit)
        pool = training_pool(source, ~is_used, self._recipe.normaliser)
        report_broken(source.name, pool.broken)
        if not len(pool):
            raise DevnetError(f"{source.name} holds no line that can be read")
        if is_held_out.any() and not self._recipe.validate_on:
            self._validate_on(list(compress(source.read("train", []), is_held_out)))
        count = int(is_used.sum())
        self._real.append(_RealPool(pool, count * pool.widths.mean() * repeats))
        self._real_count += count
        return count

    def _validate_on(self, samples: list[Sample]) -> None:
        some = samples[:: len(samples) // _MOST_VALIDATION + 1]
        self.validation += [sample._replace(pixels=scaled(sample.pixels, 4096)) for sample in some]

    def summary(self) -> str:
        return (
            f"{len(self.labels) - 1} symbols, {self._real_count:,} real lines and {self._generated_count:,} generated, "
            f"{len(self.validation):,} for validation"
        )

    def save_sample(self, path: Path) -> None:
        some = self.validation[:: len(self.validation) // 300 + 1]
        with replacing(path) as draft:
            np.savez_compressed(
                draft,
                pixels=np.hstack([sample.pixels for sample in some]),
                widths=[sample.pixels.shape[1] for sample in some],
                texts=[sample.label for sample in some],
                is_real=self.is_validation_real,
            )


def _row_width_for(pool: Pool) -> float:
    """The longest lines are squeezed a little, as long as their text has its steps."""
    return max(0.85 * pool.widths.max(), *map(narrowest_width, pool.texts))


def load_sample(path: Path) -> tuple[list[Sample], bool]:
    """The lines that `save_sample` kept, and whether they are real."""
    try:
        with np.load(path) as stored:
            pictures = np.split(stored["pixels"], np.cumsum(stored["widths"])[:-1], axis=1)
            texts = stored["texts"].tolist()
            is_real = bool(stored["is_real"])
    except (*READ_ERRORS, KeyError) as error:
        raise DevnetError(f"{path} is missing or damaged: {error}") from error
    return [Sample("", text, picture) for text, picture in zip(texts, pictures, strict=True)], is_real


def _mixture(real: list[_RealPool], generated: list[Pool], recipe: Recipe) -> Mixture:
    if not real and not generated:
        raise DevnetError("there is nothing to train on: give --data, or set `generated` above 0")
    real_share = (recipe.real_share or 0) if real and generated else float(bool(real))
    real_total = sum(weight for _, weight in real)
    generated_total = sum(map(len, generated))
    shares = []
    for pool, weight in real:
        has_words = sum(" " not in text for text in pool.texts) > len(pool) / 2
        shares.append(share_of(pool, pool.widths.mean(), real_share * weight / real_total, has_words))
    for pool in generated:
        shares.append(share_of(pool, pool.widths.mean(), (1 - real_share) * len(pool) / generated_total))
    return Mixture(shares, STRIP_SIZES[recipe.normaliser])


def _labels(known: Sequence[str], pools: list[Pool]) -> Sequence[str]:
    labels = list(known) or [BLANK, *SYMBOLS]
    new = sorted({symbol for pool in pools for text in pool.texts for symbol in text} - set(labels))
    if len(labels) + len(new) > _MOST_LABELS:
        raise DevnetError(f"the lines hold {len(new):,} new symbols, and a model can have {_MOST_LABELS:,} in all")
    if new:
        say(f"New symbols: {' '.join(new)}")
    return [*labels, *new]
