"""`devnet train`: from a model's name to a finished run folder."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from devnet.base.console import say
from devnet.base.errors import DevnetError, require_tensorflow
from devnet.base.files import remove, replacing, require_writable, write_bytes, write_json
from devnet.data.selection import select_for
from devnet.measure.scoring import evaluate
from devnet.models.runs.folder import CHECKPOINTS, CURVES, HISTORY, SAMPLE, WEIGHTS, open_run, open_trained
from devnet.models.runs.record import Record, SourceUsed
from devnet.models.runs.registry import MODELS
from devnet.reading.model_files import LINES, MODEL, RECORD
from devnet.training import planning
from devnet.training.exporting import Export, export_run
from devnet.training.task import Corpus
from devnet.training.tasks import task_named

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Training:
    folder: Path
    export: Export
    test: Any  # On the first source's test split, where it has one.
    fell_back_on_synthetic: bool


def train(
    model: str = "cnn",
    data: PathLike | Sequence[PathLike] | None = None,
    *,
    out: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    start: PathLike | None = None,
    **settings: Any,
) -> Training | None:
    """Train a model, keep it as a run, and export its default `.tflite`.

    >>> devnet.train("cnn", data="dhcd", epochs=2, seed=1).export.path

    `start` is the command's `--from`. `settings` are the fields of a recipe, or `recipe`, the path of one. Among
    several workers, all but the chief get None.
    """
    settings |= {
        "data": _names_of(data),
        "unlabelled": _names_of(settings.get("unlabelled")),
        "start": start and os.fspath(start),
    }
    require_tensorflow()
    if resume:
        earlier = planning.run_to_resume(model, out, settings)
        folder = Path(earlier.name)
        record = earlier.record
    else:
        recipe, is_fallback = planning.recipe_for(model, settings)
        record = Record(recipe, MODELS[recipe.model].task, fell_back_on_synthetic=is_fallback)
        record = replace(record, settings=open_trained(recipe.start).record.settings if recipe.start else {})
        folder = planning.new_folder(model, out, overwrite, [recipe.start, recipe.teacher])
    recipe = record.recipe
    task = task_named(record.task)

    if not record.finished:
        from devnet.training.loop import cluster

        cluster.strategy()
        say(f"Device: {cluster.devices_in_words()}")
        known = open_trained(recipe.start).labels if recipe.start else ()
        # A run goes on with the labels that it began with, though today's alphabet of lines may be larger.
        corpus = task.corpus(recipe, record.labels if resume and record.task == LINES else known)
        if resume and _not_generated(record.data) != _not_generated(corpus.sources):
            raise DevnetError(f"the data of {folder} has changed since it was started, so it cannot be resumed")
        record = replace(record, labels=list(corpus.labels), data=corpus.sources)
        cluster.seed_everything(recipe.seed)
        if not cluster.is_chief():
            task.fit(recipe, corpus, folder / CHECKPOINTS if resume else None)
            return None
        if not resume:  # Preparing data takes time, and another command may have taken the folder since.
            folder = planning.new_folder(model, out, overwrite, [])
        with _owning(folder):
            _fit_into(folder, record, corpus, resume)

    run = open_run(folder)
    exported = export_run(run, "int8", "image", run.model)
    has_test = "test" in select_for(record.task, recipe.data[0]).source.splits
    test = evaluate(folder, recipe.data[0], "test") if has_test else None
    return Training(folder, exported, test, record.fell_back_on_synthetic)


def _names_of(sources: PathLike | Sequence[PathLike] | None) -> list[str] | None:
    listed = [sources] if isinstance(sources, str | os.PathLike) else sources or []
    return list(dict.fromkeys(os.fspath(source) for source in listed)) or None


def _not_generated(sources: list[SourceUsed]) -> list[SourceUsed]:
    """A later release may have a better generator. That must not stop a run from going on."""
    return [source for source in sources if not source["source"].startswith("synthetic")]


@contextmanager
def _owning(folder: Path) -> Iterator[None]:
    require_writable(folder)
    try:
        with FileLock(folder / ".lock", timeout=0):
            yield
    except Timeout as error:
        raise DevnetError(f"another command is training in {folder}") from error


def _fit_into(folder: Path, record: Record, corpus: Corpus, resume: bool) -> None:
    from devnet.measure.reports.curves import learning_curves

    recipe = record.recipe
    checkpoints = folder / CHECKPOINTS
    for draft in list(folder.rglob(".draft-*")):
        remove(draft)
    if not resume:
        for name in (CHECKPOINTS, MODEL, WEIGHTS, HISTORY, CURVES):
            remove(folder / name)
        record.save(folder / RECORD)
    say(f"Training {recipe.model} in {folder}: {corpus.summary()}")
    try:
        network, histories = task_named(record.task).fit(recipe, corpus, checkpoints)
        corpus.save_sample(folder / SAMPLE)
        with replacing(folder / WEIGHTS) as draft:
            network.save(draft)
        write_json(folder / HISTORY, histories)
        write_bytes(folder / CURVES, learning_curves(histories))
        replace(record, finished=True).save(folder / RECORD)
    except BaseException:
        if any(checkpoints.glob("*.npz")):
            say(f"Finished epochs are kept. To go on: devnet train {recipe.model} --out {folder} --resume")
        raise
    remove(checkpoints)
