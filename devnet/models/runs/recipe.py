"""Every setting of a run. A run keeps its recipe, and the same recipe gives the same run."""

import math
import re
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, NamedTuple

from devnet.base.errors import UsageError, require_choice

CHOICES = {
    "optimizer": ("muon", "adamw", "sgd"),
    "schedule": ("decay", "constant"),
    "loss": ("softmax", "squared"),
    "classes": ("all", "first"),
    "normaliser": ("full-1", "light-1", "learned-1", "line-1", "line-2"),
    "zoning": ("standard", "global", "local"),
    "kernel": ("linear", "rbf"),
    "features": ("skeleton", "stroke"),
}
_CONVOLUTION = re.compile(r"([dp]?)([1-9]\d{0,3})(?:k([1-9]))?(?:s([1-4]))?")
_AT_LEAST_ONE = ("epochs", "batch_size", "trees", "resolution", "width", "steps", "limit")
_BELOW_ONE = ("momentum", "smoothing", "averaging", "real_share", "holdout", "dropout", "anchoring")


class Convolution(NamedTuple):
    prefix: str  # `d`, `p` or none.
    width: int
    size: int
    stride: int


@dataclass(frozen=True)
class Recipe:
    model: str
    seed: int = 0
    start: str | None = None  # The run or released model to fine-tune.
    normaliser: str = "full-1"

    data: list[str] = field(default_factory=list)
    unlabelled: list[str] | None = None  # Pages and lines that `start` labels for itself.
    limit: int | None = None  # For a quick trial: the most pictures that are taken from each source.
    repeats: dict[str, float] = field(default_factory=dict)  # How often an epoch sees a source; 1 if not named.
    classes: str = "all"  # "first" keeps only the first source's characters.
    balance: bool = False
    clean: list[str] = field(default_factory=list)  # Sources whose implausible labels are left out.
    conditions: float = 0.0  # Pictures under generated conditions, as a share of an epoch's other examples.
    junk: float = 0.0  # Pictures that hold no character, likewise. The network gets one more output for them.
    validate_on: list[str] = field(default_factory=list)  # By default, the validation part of `data`.
    holdout: float | None = None  # The share of each class that validates. By default a tenth, and 100 at most.

    epochs: int = 20
    batch_size: int = 128
    optimizer: str = "adamw"
    schedule: str = "constant"
    learning_rate: float = 1e-3
    momentum: float = 0.9
    weight_decay: float = 0.0
    loss: str = "softmax"
    smoothing: float = 0.0
    augment: float = 0.0
    mixup: float = 0.0
    averaging: float = 0.0  # The share of the last epochs whose weights are averaged.
    settling: int = 0  # Further epochs at the end, with weaker augmentation and a lower rate.
    anchoring: float | None = None  # How far a line model's weights are taken back to those of `start` at the end.
    teacher: str | None = None

    # A model's own variants. The registry says which of them each model takes.
    layers: str | None = None
    views: bool | None = None  # Whether the `image` file averages over turned views of the glyph.
    hidden: str | None = None
    zoning: str | None = None
    kernel: str | None = None
    features: str | None = None
    resolution: int | None = None  # The side of the grid that a skeleton is averaged over.
    trees: int | None = None
    width: int | None = None  # Of a line network's first layer. The others follow from it.
    steps: int | None = None  # In an epoch.
    generated: int | None = None  # Synthetic lines to train on, or letters that are cut out of synthetic words.
    real_share: float | None = None  # The share of the pixels that show real lines, where there are both.
    dropout: float | None = None
    materials: list[str] | None = None  # What the generator may use beyond the package: "fonts", "running-text".

    refit: bool = False  # Whether an augmented glyph is stretched back to its box.

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            option = "--" + name.replace("_", "-")
            if value is not None and name in CHOICES:
                require_choice(option, value, CHOICES[name])
            if isinstance(value, int | float):
                lowest = int(name in _AT_LEAST_ONE)
                limit = 1 if name in _BELOW_ONE else 2**31
                if not (math.isfinite(value) and lowest <= value < limit):
                    raise UsageError(f"{option} must be at least {lowest} and under {limit}, not {value}")
        for material in self.materials or []:
            require_choice("material", material, ("fonts", "running-text"))
        self.convolutions  # noqa: B018  A misspelt layer must fail before a run folder is touched.
        if self.hidden is not None and not all(part.isdecimal() and int(part) for part in self.hidden.split("-")):
            raise UsageError(f"--hidden must be layer sizes such as 200 or 200-100, not '{self.hidden}'")

    @property
    def convolutions(self) -> list[Convolution]:
        found: list[Convolution] = []
        for word in self.layers.removesuffix("-g").split("-") if self.layers is not None else []:
            if not (match := _CONVOLUTION.fullmatch(word)):
                raise UsageError(f"--layers has '{word}' where a layer such as 32, 48s2, 16k5s2 or d64 belongs")
            prefix = match[1]
            width = int(match[2])
            size = int(match[3] or 3)
            stride = int(match[4] or 1)
            if prefix == "p" and (found or size % 2 or stride % 2):
                raise UsageError(f"--layers has '{word}', but p is for a first layer with an even kernel and stride")
            found.append(Convolution(prefix, width, size, stride))
        return found

    @property
    def hidden_sizes(self) -> list[int]:
        return [int(part) for part in self.hidden.split("-")] if self.hidden else []

    def changed(self, **settings: Any) -> "Recipe":
        """A copy with the settings that are not None."""
        for name in settings:
            require_choice("setting", name, [setting.name for setting in fields(self)])
        return replace(self, **{name: value for name, value in settings.items() if value is not None})
