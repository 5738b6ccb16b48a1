"""Gather a recipe's sources into training and validation examples that share one list of labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.characters.framing import frame
from devnet.characters.glyphs import Glyphs, glyphs_of
from devnet.characters.saved_sample import SavedSample
from devnet.characters.sizes import NORMALISERS
from devnet.characters.synthetic.sources import ConditionedSamples, SyntheticSamples
from devnet.characters.training.examples import Examples, Part
from devnet.data.selection import Selection, select
from devnet.data.source import report_broken, require_few_classes
from devnet.runs.recipe import Recipe
from devnet.runs.record import SourceUsed
from devnet.script.alphabet import in_group, in_order

_REHEARSED_EACH = 40
_SHOWN_EACH = 160  # A few real samples must outweigh the rehearsal, or the known classes crowd a new one out.
_SAVED_VALIDATION = 2000
_SAVED_CALIBRATION = 400


@dataclass(frozen=True)
class _Opened:
    argument: str
    selection: Selection
    split: str
    glyphs: Glyphs

    def part(self, labels: Sequence[str], wanted: np.ndarray) -> Part:
        numbers = {label: n for n, label in enumerate(labels) if in_group(label, self.selection.group)}
        classes = np.array([numbers.get(label, -1) for label in self.glyphs.labels])
        rows = np.flatnonzero(wanted & (classes >= 0))
        return Part(self.glyphs.pixels, rows, classes[rows])

    def validation_part(self, labels: Sequence[str]) -> Part:
        return self.part(labels, self.glyphs.is_validation | (self.split == "test"))


class CharacterCorpus:
    def __init__(self, recipe: Recipe, known: Sequence[str] = ()) -> None:
        """`known` are the labels of a model that is being fine-tuned."""
        self._normaliser = recipe.normaliser
        sources = [self._open(argument) for argument in recipe.data]
        naming = sources[:1] if recipe.classes == "first" else sources
        given = {label for each in naming for label in set(each.glyphs.labels) if in_group(label, each.selection.group)}
        self.labels: Sequence[str] = in_order(given if recipe.classes == "first" else {*given, *known})
        require_few_classes(" + ".join(recipe.data), len(self.labels))
        if len(self.labels) < 2 or not given:
            raise DevnetError(f"{' + '.join(recipe.data)} has {len(given)} class(es) to learn; training needs two")

        parts = [self._training_part(each, recipe) for each in sources]
        if not any(len(part.rows) for part in parts):
            raise DevnetError(f"no picture in {' + '.join(recipe.data)} has any ink")
        self._validated = [self._open(argument) for argument in recipe.validate_on] or sources
        self.validation = Examples([each.validation_part(self.labels) for each in self._validated])
        self.sources: list[SourceUsed] = [
            {"source": each.selection.name, "fingerprint": each.glyphs.fingerprint, "examples": len(part.rows)}
            for each, part in zip(sources, parts, strict=True)
        ]
        if known and (rehearsal := self._rehearsal(given)):
            shown = sum(part.weight * len(part.rows) for part in parts)
            emphasis = max(1.0, _SHOWN_EACH * len(given) / max(shown, 1))
            parts = [*(replace(part, weight=part.weight * emphasis) for part in parts), *rehearsal]
        self.train = Examples(parts)
        if recipe.conditions:
            self.train = Examples([*parts, *self._conditioned(recipe)])
        if recipe.balance:
            self.train.balance()

    def _open(self, argument: str, selection: Selection | None = None) -> _Opened:
        selection = selection or select(argument)
        split = selection.source.splits[0]
        glyphs = glyphs_of(selection.source, split, self._normaliser)
        report_broken(selection.name, glyphs.broken)
        return _Opened(argument, selection, split, glyphs)

    def _training_part(self, source: _Opened, recipe: Recipe) -> Part:
        pixels = source.glyphs.pixels
        has_ink = pixels.reshape(len(pixels), -1).max(axis=1) > 0
        if not has_ink.all():
            first = source.glyphs.names[int(has_ink.argmin())]
            say(f"{source.selection.name}: skipped {np.sum(~has_ink)} with no ink, such as {first}")
        part = source.part(self.labels, has_ink & ~source.glyphs.is_validation)
        return replace(part, weight=recipe.repeats.get(source.argument, 1), is_doubted=source.argument in recipe.clean)

    def _rehearsal(self, given: set[str]) -> list[Part]:
        """Synthetic samples of the characters that the new data lacks, so that fine-tuning does not forget them."""
        written = SyntheticSamples([label for label in self.labels if label not in given], _REHEARSED_EACH)
        if not written.labels:
            return []
        source = self._open(written.name, Selection(written))
        return [source.part(self.labels, np.ones(len(source.glyphs.labels), bool))]

    def _conditioned(self, recipe: Recipe) -> list[Part]:
        count = max(1, round(recipe.conditions * self.train.weights.sum()))
        conditioned = ConditionedSamples(self.train, self.labels, count, (self.sources, self._normaliser))
        source = self._open(conditioned.name, Selection(conditioned))
        has_ink = source.glyphs.pixels.reshape(count, -1).max(axis=1) > 0
        is_doubted = self.train.is_doubted[conditioned.positions]
        return [
            replace(source.part(self.labels, has_ink & (is_doubted == doubted)), is_doubted=doubted)
            for doubted in (False, True)
        ]

    def summary(self) -> str:
        return f"{len(self.labels)} classes, {len(self.train):,} examples, {len(self.validation):,} for validation"

    def save_sample(self, path: Path) -> None:
        is_held_out = len(self.validation) > 0
        parts = self.validation.parts if is_held_out else self.train.parts
        size = NORMALISERS[self._normaliser].size
        pictures, classes = [], []
        share = min(1.0, _SAVED_VALIDATION / sum(len(part.rows) for part in parts))
        for source, part in zip(self._validated, parts, strict=False):
            chosen = np.linspace(0, len(part.rows) - 1, round(share * len(part.rows))).astype(int)
            rows = set(part.rows[chosen].tolist())
            samples = source.selection.source.read(source.split, [])
            pictures += [frame(sample.pixels, size) for row, sample in enumerate(samples) if row in rows]
            classes += part.classes[chosen].tolist()
        calibration = self.train[self.train.epoch_order(_SAVED_CALIBRATION, [0])]
        SavedSample(np.stack(pictures), np.array(classes), calibration, is_held_out).save(path)
