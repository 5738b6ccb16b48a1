"""The one way from a recipe that some release stored to today's."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from devnet.base.errors import DevnetError
from devnet.models.runs.recipe import Recipe

# Settings that a release stored and that are gone, each with the function that puts today's in its place.
Migration = Callable[[Any], dict[str, Any]]
MIGRATIONS: dict[str, Migration] = {}


def current_settings(stored: dict[str, Any]) -> dict[str, Any]:
    settings = {name: value for name, value in stored.items() if name not in MIGRATIONS}
    for name, migrate in MIGRATIONS.items():
        if name in stored:
            settings |= migrate(stored[name])
    return settings


def stored_recipe(stored: dict[str, Any], path: Path) -> Recipe:
    """A setting that it lacks came later, and gets the value that leaves the run as it was."""
    try:
        return Recipe(**current_settings(stored))
    except TypeError as error:
        raise DevnetError(f"{path} is damaged, or from a later devnet: its recipe cannot be read") from error
