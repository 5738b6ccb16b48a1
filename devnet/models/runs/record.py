"""What a run says about itself in `run.json`."""

from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, TypedDict

from devnet import __version__
from devnet.base.errors import DevnetError
from devnet.base.files import read_json, require_format, write_json
from devnet.models.runs.recipe import Recipe
from devnet.models.runs.registry import CHARACTERS, MODELS

FORMAT = 1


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
        write_json(path, {"format": FORMAT} | asdict(self))

    @classmethod
    def load(cls, path: Path) -> "Record":
        stored: Any = read_json(path)
        require_format(path, stored.get("format") if isinstance(stored, dict) else None, FORMAT)
        known = {each.name: stored[each.name] for each in fields(cls) if each.name in stored}
        try:
            recipe = Recipe(**known.pop("recipe"))
        except (KeyError, TypeError) as error:
            raise DevnetError(f"{path} is damaged, or from a later devnet: its recipe cannot be read") from error
        if recipe.model not in MODELS:
            raise DevnetError(f"{path} is a run of '{recipe.model}', which this devnet lacks: upgrade devnet")
        return cls(recipe, **known)
