"""Gather a recipe's real and generated lines, under one list of labels."""

import zipfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.base.files import replacing
from devnet.base.script.spelling import SYMBOLS
from devnet.data.collections.named import NamedSource
from devnet.data.selection import select
from devnet.data.source import Sample, Source, report_broken
from devnet.data.synthetic import line_source as synthetic
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import SourceUsed
from devnet.reading.lines.codec import BLANK
from devnet.reading.lines.framing import scaled
from devnet.reading.stages.recognition import STRIP_SIZES
from devnet.training.lines.batches import Mixture, narrowest_width, share_of
from devnet.training.lines.pools import Pool, generated_pools, training_pool

_GENERATED_VALIDATION = 150
_MOST_VALIDATION = 600  # Of each source.
_MOST_LABELS = 1000


class LineCorpus:
    def __init__(self, recipe: Recipe, known: Sequence[str]) -> None:
        self.sources: list[SourceUsed] = []
        self.validation: list[Sample] = []
        self._real_count = 0
        letter_sources, real = [], []
        for argument in recipe.data:
            source = select(argument, has_classes=False).source
            examples = (recipe.generated or 0) if source is synthetic.SOURCE else 0
            if isinstance(source, NamedSource):  # A collection of characters lends its letters to the generator.
                letter_sources.append(argument)
            elif source is not synthetic.SOURCE:
                pool, examples = self._add(source, recipe.normaliser, validates=not recipe.validate_on)
                real.append((pool, examples * pool.widths.mean() * recipe.repeats.get(argument, 1)))
            self.sources.append({"source": source.name, "fingerprint": source.fingerprint(), "examples": examples})
        for selection in (select(argument, has_classes=False) for argument in recipe.validate_on):
            self._validate_on(list(selection.samples("validation" if "test" in selection.source.splits else "all")))
        self.is_validation_real = bool(self.validation)
        self._validate_on([] if self.validation else list(synthetic.generated_samples(_GENERATED_VALIDATION, seed=3)))

        generated = generated_pools(recipe, letter_sources)
        self.mixture = _mixture(real, generated, recipe)
        pools = [*generated, *(pool for pool, _ in real)]
        # The longest lines are squeezed a little, as long as their text has its steps.
        self.row_width = max(max(0.85 * pool.widths.max(), max(map(narrowest_width, pool.texts))) for pool in pools)
        self._generated_count, self.labels = sum(map(len, generated)), _labels(known, [pool for pool, _ in real])

    def _add(self, source: Source, normaliser: str, validates: bool) -> tuple[Pool, int]:
        listed = [(sample.name, sample.label) for sample in source.read("train", [])]
        is_held_out = source.is_validation([name for name, _ in listed], [label for _, label in listed])
        pool = training_pool(source, is_held_out, normaliser)
        report_broken(source.name, pool.broken)
        if not len(pool):
            raise DevnetError(f"{source.name} holds no line that can be read")
        if validates:
            self._validate_on([each for each, held in zip(source.read("train", []), is_held_out, strict=True) if held])
        self._real_count += (count := int(np.sum(~is_held_out)))
        return pool, count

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


def load_sample(path: Path) -> tuple[list[Sample], bool]:
    """The lines that `save_sample` kept, and whether they are real."""
    try:
        with np.load(path) as stored:
            pictures = np.split(stored["pixels"], np.cumsum(stored["widths"])[:-1], axis=1)
            texts, is_real = stored["texts"].tolist(), bool(stored["is_real"])
    except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise DevnetError(f"{path} is missing or damaged: {error}") from error
    return [Sample("", text, picture) for text, picture in zip(texts, pictures, strict=True)], is_real


def _mixture(real: list[tuple[Pool, float]], generated: list[Pool], recipe: Recipe) -> Mixture:
    """Each real pool comes with its weight among the real ones."""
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
