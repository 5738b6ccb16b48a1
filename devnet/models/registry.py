"""Every model that `devnet train` knows, with its default recipe. Imports no framework, so `--help` stays fast."""

from dataclasses import dataclass
from typing import Any

from devnet.errors import UsageError, require_choice
from devnet.models.recipe import Recipe

_VARIANTS = ("layers", "hidden", "zoning", "kernel", "features", "trees")


@dataclass(frozen=True)
class Model:
    summary: str
    paper: str | None
    defaults: dict[str, Any]
    # Why int8 would harm the classifier, if it would. Features are always float.
    float_because: str | None = None
    learns_by_descent: bool = True


MODELS = {
    "cnn": Model(
        "our own small convolutional network, shaped for XNNPACK int8",
        None,
        {
            "layers": "16k5s2-32-48s2-48-80s2-96",
            "epochs": 12,
            "optimizer": "muon",
            "schedule": "decay",
            "learning_rate": 0.02,
            "weight_decay": 0.03,
            "smoothing": 0.1,
            "augment": 1.0,
        },
    ),
}


def module_of(name: str) -> str:
    return "devnet.models." + name.replace("-", "_")


def default_recipe(name: str) -> Recipe:
    require_choice("model", name, MODELS)
    return Recipe(name, **MODELS[name].defaults)


def require_own_variants(recipe: Recipe) -> None:
    require_choice("model", recipe.model, MODELS)
    for variant in _VARIANTS:
        if getattr(recipe, variant) is not None and variant not in MODELS[recipe.model].defaults:
            takers = [name for name, model in MODELS.items() if variant in model.defaults]
            raise UsageError(f"--{variant} is not an option of {recipe.model}, only of {', '.join(takers)}")
