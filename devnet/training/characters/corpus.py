"""Gather a recipe's sources into training and validation examples that share one list of labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError
from devnet.base.script.alphabet import DIGITS, in_group, in_order
from devnet.data.selection import Selection, parse_source, select
from devnet.data.source import Source, at_most, report_broken, require_few_classes
from devnet.data.users.file_source import FileSource
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.record import SourceUsed
from devnet.reading.characters.framing import frame
from devnet.reading.characters.sizes import NORMALISERS
from devnet.training.characters.examples import Examples, Part
from devnet.training.characters.generated import JUNK, ConditionedSamples, CutLetters, JunkSamples, SyntheticSamples
from devnet.training.characters.glyphs import Glyphs, glyphs_of
from devnet.training.characters.saved_sample import SavedSample

_REHEARSED_EACH = 150
_REHEARSED_JUNK = 400
_LEAST_REHEARSAL = 4000  # Examples in an epoch.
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

    def validation_part(self, labels: Sequence[str], share: float | None) -> Part:
        return self.part(labels, self.glyphs.is_validation(share) | (self.split == "test"))


class CharacterCorpus:
    def __init__(self, recipe: Recipe, known: Sequence[str] = ()) -> None:
        """`known` are the labels of a model that is being fine-tuned."""
        self._normaliser = recipe.normaliser
        selections = [select(argument) for argument in recipe.data]
        for argument, selection in zip(recipe.data, selections, strict=True):
            _require_plain_numerals(argument, selection, known)
        sources = list(map(self._open, recipe.data, selections))
        naming = sources[:1] if recipe.classes == "first" else sources
        given = {
            label
            for argument in naming
            for label in set(argument.glyphs.labels)
            if in_group(label, argument.selection.group)
        }
        self.labels: Sequence[str] = in_order(given if recipe.classes == "first" else {*given, *known})
        require_few_classes(" + ".join(recipe.data), len(self.labels))
        if len(self.labels) < 2 or not given:
            raise DevnetError(f"{' + '.join(recipe.data)} has {len(given)} class(es) to learn; training needs two")

        parts = [self._training_part(source, recipe) for source in sources]
        if not any(len(part.rows) for part in parts):
            raise DevnetError(f"no picture in {' + '.join(recipe.data)} has any ink")
        self._validated = [self._open(argument) for argument in recipe.validate_on] or sources
        self.validation = Examples(
            [validated.validation_part(self.labels, recipe.holdout) for validated in self._validated]
        )
        self.sources: list[SourceUsed] = [
            {"source": source.selection.name, "fingerprint": source.glyphs.fingerprint, "examples": len(part.rows)}
            for source, part in zip(sources, parts, strict=True)
        ]
        self.classes = [*self.labels, JUNK] if recipe.junk else list(self.labels)  # One for each output.
        self.known = known
        self.generated_validation = Examples([])
        if known:
            _announce_new_classes(given, known, recipe)
            shown = sum(part.weight * len(part.rows) for part in parts)
            emphasis = max(1.0, _SHOWN_EACH * len(given) / max(shown, 1))
            parts = [replace(part, weight=part.weight * emphasis) for part in parts]
        parts += self._cut_letters(recipe.generated, recipe.materials or []) if recipe.generated else []
        self.train = Examples(parts)
        size = self.train.weights.sum()
        parts += self._conditioned(recipe) if recipe.conditions else []
        self.train = Examples(parts)
        if recipe.balance:
            self.train.balance()
        # These join after the balancing, which is among the data's own classes.
        extra = self._rehearsal(size) if known else []
        if recipe.junk:
            junk = self._generated(JunkSamples(_REHEARSED_JUNK if known else max(20, round(recipe.junk * size))))
            extra.append(replace(junk, is_rehearsal=bool(known)))
        weights = self.train.weights
        self.train = Examples([*parts, *extra])
        self.train.weights[: len(weights)] = weights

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
        part = source.part(self.labels, at_most(has_ink & ~source.glyphs.is_validation(recipe.holdout), recipe.limit))
        return replace(part, weight=recipe.repeats.get(source.argument, 1), is_doubted=source.argument in recipe.clean)

    def _generated(self, source: Source) -> Part:
        opened = self._open(source.name, Selection(source))
        return opened.part(self.classes, opened.glyphs.pixels.max(axis=(1, 2, 3)) > 0)

    def _cut_letters(self, count: int, materials: Sequence[str]) -> list[Part]:
        cut = CutLetters(self.labels, count, materials)
        return [self._generated(cut)] if cut.labels else []

    def _rehearsal(self, new_count: float) -> list[Part]:
        """Synthetic samples of the known characters, on which fine-tuning holds a model to its former answers."""
        written = SyntheticSamples(self.known, _REHEARSED_EACH)
        if not written.labels:
            return []
        part = self._generated(written)
        is_held_out = np.arange(len(part.rows)) % 10 == 0
        self.generated_validation = Examples([Part(part.pixels, part.rows[is_held_out], part.classes[is_held_out])])
        weight = max(_LEAST_REHEARSAL, 0.5 * new_count) / np.sum(~is_held_out)
        return [Part(part.pixels, part.rows[~is_held_out], part.classes[~is_held_out], weight, is_rehearsal=True)]

    def _conditioned(self, recipe: Recipe) -> list[Part]:
        count = max(1, round(recipe.conditions * self.train.weights.sum()))
        conditioned = ConditionedSamples(self.train, self.labels, count, self.sources, self._normaliser)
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
        pictures = []
        classes = []
        share = min(1.0, _SAVED_VALIDATION / sum(len(part.rows) for part in parts))
        for source, part in zip(self._validated, parts, strict=False):
            chosen = np.linspace(0, len(part.rows) - 1, round(share * len(part.rows))).astype(int)
            rows = set(part.rows[chosen].tolist())
            samples = source.selection.source.read(source.split, [])
            pictures += [frame(sample.pixels, size) for row, sample in enumerate(samples) if row in rows]
            classes += part.classes[chosen].tolist()
        calibration = self.train[self.train.epoch_order(_SAVED_CALIBRATION, [0])]
        SavedSample(np.stack(pictures), np.array(classes), calibration, is_held_out).save(path)


def _require_plain_numerals(argument: str, selection: Selection, known: Sequence[str]) -> None:
    """Classes named 0 to 9 could mean the Devanagari digits that a model knows, or Latin ones, or class numbers."""
    if not isinstance(selection.source, FileSource) or parse_source(argument)[2].numerals:
        return
    labels = {entry.label for entry in selection.source.listing.entries} - set(known)
    if rivals := sorted(label for label in labels if label in list("0123456789") and DIGITS[int(label)] in known):
        raise UsageError(
            f"{selection.name} has the classes {' '.join(rivals)}, and the model knows ० to ९. Add to its name "
            ":numerals=devanagari if its pictures show those, or :numerals=latin if they are new classes"
        )


def _announce_new_classes(given: set[str], known: Sequence[str], recipe: Recipe) -> None:
    new = in_order(given - set(known))
    say(f"New to {recipe.start}: {' '.join(new)}" if new else f"No class is new to {recipe.start}")
