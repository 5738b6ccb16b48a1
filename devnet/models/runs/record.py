"""What a run says about itself in `run.json`."""

from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, TypedDict

from devnet import __version__
from devnet.base.errors import DevnetError
from devnet.base.files import write_json
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.registry import MODELS
from devnet.models.runs.stored_recipes import stored_recipe
from devnet.reading.model_files import CHARACTERS, RUN_FORMAT, stored_record


class SourceUsed(TypedDict):
    source: str
    fingerprint: str
    examples: int


@dataclass(frozen=True)
class Record:
    recipe: Recipe
    task: str = CHARACTERS  # What a record without a task means.
    devnet: str = __version__
    finished: bool = False
    fell_back_on_synthetic: bool = False
    labels: list[str] = field(default_factory=list)
    data: list[SourceUsed] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)  # Of the reader, where they differ from its defaults.

    def save(self, path: Path) -> None:
        write_json(path, {"format": RUN_FORMAT} | asdict(self))

    @classmethod
    def load(cls, path: Path) -> "Record":
        stored = stored_record(path)
        known = {entry.name: stored[entry.name] for entry in fields(cls) if entry.name in stored}
        recipe = stored_recipe(known.pop("recipe"), path)
        if recipe.model not in MODELS:
            raise DevnetError(f"{path} is a run of '{recipe.model}', which this devnet lacks: upgrade devnet")
        return cls(recipe, **known)
