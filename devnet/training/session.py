"""`devnet train`: from a model's name to a finished run folder."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from devnet import __version__, runs
from devnet.console import say
from devnet.data.selection import select
from devnet.errors import DevnetError
from devnet.evaluation.metrics import Evaluation
from devnet.evaluation.scoring import evaluate
from devnet.files import remove, replacing, require_writable, write_bytes, write_json
from devnet.lite.exporting import Export, export_run
from devnet.models.recipe import Recipe
from devnet.training import planning

if TYPE_CHECKING:
    from devnet.training.corpus import Corpus

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Training:
    folder: Path
    export: Export
    test: Evaluation | None  # On the first source's test split, where it has one.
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
    sources = [data] if isinstance(data, str | os.PathLike) else data or []
    settings |= {
        "data": list(dict.fromkeys(os.fspath(each) for each in sources)) or None,
        "start": start and os.fspath(start),
    }
    if resume:
        earlier = planning.run_to_resume(model, out, settings)
        folder, record = Path(earlier.name), earlier.record
    else:
        recipe, is_fallback = planning.recipe_for(model, settings)
        record = {"format": runs.FORMAT, "devnet": __version__, "recipe": asdict(recipe), "finished": False}
        record["fell_back_on_synthetic"] = is_fallback
        folder = planning.new_folder(model, out, overwrite, [recipe.start, recipe.teacher])
    recipe = Recipe(**record["recipe"])

    if not record["finished"]:
        from devnet.training import cluster, corpus, fitting

        cluster.strategy()
        examples = corpus.Corpus(recipe, runs.open_trained(recipe.start).labels if recipe.start else ())
        if resume and record["data"] != examples.description:
            raise DevnetError(f"the data of {folder} has changed since it was started, so it cannot be resumed")
        record |= {"labels": examples.labels, "data": examples.description}
        if not cluster.is_chief():
            fitting.fit(recipe, examples, folder / runs.CHECKPOINTS if resume else None)
            return None
        if not resume:  # Preparing data takes time, and another command may have taken the folder since.
            folder = planning.new_folder(model, out, overwrite, [])
        with _owning(folder):
            _fit_into(folder, record, examples, resume)

    run = runs.open_run(folder)
    exported = export_run(run, "int8", "image", run.model)
    has_test = "test" in select(recipe.data[0]).source.splits
    test = evaluate(folder, recipe.data[0], "test") if has_test else None
    return Training(folder, exported, test, record["fell_back_on_synthetic"])


@contextmanager
def _owning(folder: Path) -> Iterator[None]:
    require_writable(folder)
    try:
        with FileLock(folder / ".lock", timeout=0):
            yield
    except Timeout as error:
        raise DevnetError(f"another command is training in {folder}") from error


def _fit_into(folder: Path, record: dict[str, Any], examples: "Corpus", resume: bool) -> None:
    from devnet.evaluation.figures import learning_curves
    from devnet.training.fitting import fit

    recipe, checkpoints = Recipe(**record["recipe"]), folder / runs.CHECKPOINTS
    for draft in list(folder.rglob(".draft-*")):
        remove(draft)
    if not resume:
        for name in (runs.CHECKPOINTS, runs.MODEL, runs.WEIGHTS, runs.HISTORY, runs.CURVES):
            remove(folder / name)
        write_json(folder / runs.RECORD, record)
    say(
        f"Training {recipe.model} in {folder}: {len(examples.labels)} classes, {len(examples.train):,} examples, "
        f"{len(examples.validation):,} for validation"
    )
    try:
        network, histories = fit(recipe, examples, checkpoints)
        examples.sample().save(folder / runs.SAMPLE)
        with replacing(folder / runs.WEIGHTS) as draft:
            network.save(draft)
        write_json(folder / runs.HISTORY, histories)
        write_bytes(folder / runs.CURVES, learning_curves(histories))
        write_json(folder / runs.RECORD, record | {"finished": True})
    except BaseException:
        if any(checkpoints.glob("*.npz")):
            say(f"Finished epochs are kept. To go on: devnet train {recipe.model} --out {folder} --resume")
        raise
    remove(checkpoints)
