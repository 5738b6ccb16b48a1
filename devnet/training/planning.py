"""Settle what to train and where, before any framework is loaded."""

import math
import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import count
from pathlib import Path
from typing import Any

from devnet.base.console import say
from devnet.base.errors import DevnetError, UsageError, require_choice
from devnet.base.files import read_json, require_writable
from devnet.data.collections.catalogue import COLLECTIONS, status
from devnet.data.selection import select_for
from devnet.data.source import report_description
from devnet.models.runs.folder import Run, open_run, open_trained
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.registry import MODELS, default_recipe, require_own_variants
from devnet.models.runs.stored_recipes import current_settings
from devnet.reading.model_files import CHARACTERS, MODEL, PACKAGED_RUNS, RECORD, RELEASED, RUNS_FOLDER
from devnet.training.lines.task import SELF_TRAINING
from devnet.training.task import Task
from devnet.training.tasks import task_named

_INHERITED = ("layers", "views", "hidden", "zoning", "features", "resolution", "normaliser", "junk", "width")
_VALIDATION_ONLY = "omniglot"


def task_of(recipe: Recipe) -> Task:
    return task_named(MODELS[recipe.model].task)


def recipe_for(model: str, settings: dict[str, Any]) -> tuple[Recipe, bool]:
    """The recipe, and whether it had to fall back on synthetic data."""
    require_choice("model", model, [*MODELS, *RELEASED])
    recipe = open_run(model).recipe if model in RELEASED else default_recipe(model)
    in_file: dict[str, Any] = {}
    if path := settings.pop("recipe", None):
        recipe, in_file = _with_file(recipe, Path(path))
    if start := settings.get("start"):
        recipe = _for_fine_tuning(recipe, open_trained(start), in_file, bool(settings.get("unlabelled")))
    if recipe.data and settings.get("data") not in (None, recipe.data):
        recipe = _for_other_data(recipe, settings["data"], in_file, model in RELEASED)
    if model in RELEASED and recipe.validate_on == [_VALIDATION_ONLY] and status(_VALIDATION_ONLY) == "fetch by hand":
        say(f"{_VALIDATION_ONLY} is not here, so a part of {recipe.data[0]} is held out to validate {model} instead")
        recipe = replace(recipe, holdout=None, validate_on=recipe.data[:1])
    recipe = _within_its_limit(recipe.changed(**settings))
    _require_fitting_options(recipe)
    data, is_fallback = (recipe.data, False) if recipe.data else task_of(recipe).default_data()
    recipe = replace(recipe, data=data)
    _check_sources(recipe)
    return _with_absolute_paths(recipe), is_fallback


def _for_other_data(recipe: Recipe, data: list[str], in_file: dict[str, Any], is_released: bool) -> Recipe:
    """What the recipe said of its own sources no longer applies."""
    repeats = {name: times for name, times in recipe.repeats.items() if name in data}
    clean = [name for name in recipe.clean if name in data]
    recipe = replace(recipe, repeats=repeats, clean=clean, validate_on=[], holdout=recipe.holdout or None)
    if not is_released or MODELS[recipe.model].task != CHARACTERS:
        return recipe
    # A released model's teacher may lack the new classes, and its generated letters would swamp a few samples.
    chosen: dict[str, Any] = {name: in_file.get(name) for name in ("teacher", "generated", "materials")}
    return replace(recipe, **chosen)


def _within_its_limit(recipe: Recipe) -> Recipe:
    """Generated examples, and an epoch of lines, shrink with the data."""
    if not recipe.limit:
        return recipe
    generated = recipe.generated and min(recipe.generated, recipe.limit)
    steps = recipe.steps and min(recipe.steps, math.ceil(recipe.limit / recipe.batch_size))
    return replace(recipe, generated=generated, steps=steps)


def _require_fitting_options(recipe: Recipe) -> None:
    require_own_variants(recipe)
    entry = MODELS[recipe.model]
    if recipe.augment and not (entry.learns_by_descent or entry.has_stages):
        raise UsageError(f"{recipe.model} is fitted in one step, so --augment does not apply")
    if recipe.unlabelled and (entry.task == CHARACTERS or not recipe.start):
        raise UsageError("--unlabelled needs a line model to read with: use `devnet train line --from text-base`")
    for name in recipe.unlabelled or []:
        if not Path(name).expanduser().exists():
            raise DevnetError(f"{name}: no such file or folder")


def _with_file(recipe: Recipe, path: Path) -> tuple[Recipe, dict[str, Any]]:
    """The recipe as a `--recipe` file changes it, and the settings that the file chooses one by one."""
    stored = read_json(path)
    settings = stored.get("recipe", stored) if isinstance(stored, dict) else None
    if not isinstance(settings, dict):
        raise DevnetError(f"{path} is not a recipe: it must hold one JSON object")
    settings = current_settings(settings)
    try:
        if "recipe" not in stored:
            return recipe.changed(**settings), settings
        if "format" in stored and "finished" in stored:
            # A run's own record is whole. A setting that it lacks came later, so today's default must not fill it in.
            recipe = Recipe(recipe.model)
        return recipe.changed(**settings), {}
    except TypeError as error:
        raise DevnetError(f"{path} has a setting of the wrong type: {error}") from error


def _for_fine_tuning(recipe: Recipe, start: Run, in_file: dict[str, Any], is_unlabelled: bool) -> Recipe:
    earlier = start.recipe
    if earlier.model != recipe.model:
        raise UsageError(f"{start.name} is a {earlier.model}: use `devnet train {earlier.model} --from {start.name}`")
    if not MODELS[recipe.model].learns_by_descent:
        raise UsageError(f"{recipe.model} is not trained by gradient descent alone, so it cannot be fine-tuned")
    inherited = {name: getattr(earlier, name) for name in _INHERITED}
    usual = SELF_TRAINING if is_unlabelled else task_of(recipe).FINE_TUNING
    defaults = {name: value for name, value in usual.items() if in_file.get(name) is None}
    return recipe.changed(**defaults, **inherited)


def _check_sources(recipe: Recipe) -> None:
    for argument in [*recipe.data, *recipe.validate_on]:
        source = select_for(MODELS[recipe.model].task, argument).source
        if "train" not in source.splits and (argument in recipe.data or source.name != _VALIDATION_ONLY):
            raise UsageError(f"{source.name} is for testing only, so it cannot be used in training")
        if not source.has_classes and MODELS[recipe.model].task == CHARACTERS:
            raise UsageError(f"{source.name} holds words, not single characters: use `devnet train line`")
        if source.name in COLLECTIONS and status(source.name) != "prepared":
            for archive in COLLECTIONS[source.name].archives:
                archive.fetch()
        report_description(source)
    if stray := {*recipe.repeats, *recipe.clean} - set(recipe.data):
        raise UsageError(f"the recipe's repeats or clean name {', '.join(sorted(stray))}, which is not in --data")


def _absolute(name: str) -> str:
    is_name = name.partition(":")[0] in COLLECTIONS or name in PACKAGED_RUNS
    return name if is_name else str(Path(name).expanduser().absolute())


def _with_absolute_paths(recipe: Recipe) -> Recipe:
    """So that a run can be resumed from any folder."""
    lists = {name: list(map(_absolute, getattr(recipe, name))) for name in ("data", "clean", "validate_on")}
    lists |= {"unlabelled": list(map(_absolute, recipe.unlabelled))} if recipe.unlabelled else {}
    others = {name: _absolute(value) for name in ("start", "teacher") if (value := getattr(recipe, name))}
    return recipe.changed(**lists, **others, repeats={_absolute(name): times for name, times in recipe.repeats.items()})


def new_folder(model: str, out: str | os.PathLike[str] | None, overwrite: bool, inputs: Sequence[str | None]) -> Path:
    numbered = (RUNS_FOLDER / f"{model}-{number}" for number in count(1))
    folder = (
        Path(out).expanduser()
        if out
        else next(numbered_folder for numbered_folder in numbered if not numbered_folder.exists())
    )
    if (folder / RECORD).exists():
        if not overwrite:
            raise DevnetError(f"{folder} already holds a run: choose another --out, or give --resume or --overwrite")
        if any(name and Path(name).resolve() == folder.resolve() for name in inputs):
            raise UsageError(
                f"{folder} is what this run learns from, so it cannot be overwritten: choose another --out"
            )
    elif folder.exists() and (folder.is_file() or any(not path.name.startswith(".") for path in folder.iterdir())):
        raise DevnetError(f"{folder} exists and is not a run: choose a new or empty folder for --out")
    require_writable(folder if folder.exists() else folder.parent)
    return folder


def run_to_resume(model: str, out: str | os.PathLike[str] | None, settings: dict[str, Any]) -> Run:
    if out is None:
        records = sorted(RUNS_FOLDER.glob(f"{model}-*/{RECORD}"), key=lambda path: path.stat().st_mtime)
        ours = [path for path in records if path.parent.name.removeprefix(f"{model}-").isdecimal()]
        unfinished = [path.parent for path in ours if not path.with_name(MODEL).exists()]
        if not unfinished:
            raise DevnetError(f"{RUNS_FOLDER} holds no unfinished run of {model}: name the run with --out")
        out = unfinished[-1]
    if not (Path(out) / RECORD).exists():
        raise DevnetError(f"{out} holds no run to resume: leave out --resume to start one")
    run = open_run(out)
    stored = run.recipe
    settings.pop("recipe", None)
    asked = _with_absolute_paths(stored.changed(model=None if model in RELEASED else model, **settings))
    for name, value in asdict(stored).items():
        if getattr(asked, name) != value:
            raise UsageError(f"{out} was started with {name} {value}, not {getattr(asked, name)}; --resume keeps that")
    return run
