"""Every model that `devnet train` knows, with its default recipe. Imports no framework, so `--help` stays fast."""

from dataclasses import dataclass
from typing import Any

from devnet.base.errors import UsageError, require_choice
from devnet.models.runs.recipe import Recipe
from devnet.reading.model_files import CHARACTERS, LINES

_VARIANTS = (
    "layers",
    "views",
    "hidden",
    "zoning",
    "kernel",
    "features",
    "resolution",
    "trees",
    "width",
    "steps",
    "generated",
    "real_share",
    "dropout",
    "materials",
)
_ONLY_FOR_CLASSES = (
    "classes",
    "balance",
    "clean",
    "conditions",
    "junk",
    "loss",
    "smoothing",
    "mixup",
    "settling",
    "teacher",
    "holdout",
    "refit",
)


@dataclass(frozen=True)
class Model:
    summary: str
    paper: str | None
    defaults: dict[str, Any]
    # Why int8 would harm the classifier, if it would. Features are always float.
    float_because: str | None = None
    learns_by_descent: bool = True
    has_stages: bool = False  # Whether it is a cascade, whose stages are scored apart.
    task: str = CHARACTERS


_MAITY = "Maity 2020"
_SINGH = "Singh, Verma and Chaudhari 2015"
_KAMBLE = "Kamble and Hegadi 2015"
_SACHAN = "Singh and Sachan"
_ARORA = "Arora et al."
_MINIBATCH_SGD = {
    "hidden": "200",
    "optimizer": "sgd",
    "loss": "squared",
    "learning_rate": 1.0,
    "momentum": 0.7,
    "weight_decay": 1e-5,
    "batch_size": 100,
    "epochs": 200,
}
_DELTA_RULE = {"hidden": "24", "optimizer": "sgd", "loss": "squared", "learning_rate": 4.0, "momentum": 0.1}


MODELS = {
    "cnn": Model(
        "our own small convolutional network, shaped for XNNPACK int8",
        None,
        {
            "normaliser": "learned-1",
            "layers": "p16k4s2-32-48s2-48-80s2-96-g",
            "views": False,
            "generated": 0,
            "materials": [],
            "epochs": 10,
            "optimizer": "muon",
            "schedule": "decay",
            "learning_rate": 0.025,
            "weight_decay": 0.02,
            "smoothing": 0.1,
            "augment": 0.55,
            "refit": True,
        },
    ),
    "line": Model(
        "our convolutional CTC network, for words and lines",
        None,
        {
            "normaliser": "line-2",
            "width": 24,
            "epochs": 16,
            "steps": 400,
            "batch_size": 12,
            "generated": 100_000,
            "real_share": 0.2,
            "dropout": 0.1,
            "materials": [],
            "optimizer": "muon",
            "schedule": "decay",
            "learning_rate": 0.012,
            "weight_decay": 0.04,
            "augment": 1.0,
        },
        task=LINES,
    ),
    "logreg": Model(
        "logistic regression on pixels",
        _MAITY,
        {"schedule": "decay", "weight_decay": 0.01},
    ),
    "forest": Model(
        "random forest on pixels",
        _MAITY,
        {"trees": 100},
        "trees compare whole pixel values",
        False,
    ),
    "ann": Model(
        "dense layers with batch normalisation and dropout",
        _MAITY,
        {"hidden": "512-256-128"},
    ),
    "cnn-classic": Model(
        "three convolutions and two dense layers: the speed baseline",
        _MAITY,
        {},
    ),
    "pixel-mlp": Model("tanh perceptron on pixels", _SINGH, _MINIBATCH_SGD),
    "gradient-mlp": Model(
        "tanh perceptron on 72 zoned gradients",
        _SINGH,
        _MINIBATCH_SGD | {"zoning": "local"},
    ),
    "hog-mlp": Model(
        "perceptron on 576 R-HOG values",
        _KAMBLE,
        {"hidden": "256", "optimizer": "sgd", "learning_rate": 0.2, "schedule": "decay", "epochs": 40},
    ),
    "hog-svm": Model(
        "SVM on 576 R-HOG values",
        _KAMBLE,
        {"kernel": "linear"},
        "int8 would change which class wins a close pair",
        False,
    ),
    "skeleton-mlp": Model(
        "sigmoid perceptron on the skeleton's pixels",
        _SACHAN,
        _DELTA_RULE | {"epochs": 200, "resolution": 12, "hidden": "96"},
    ),
    "stroke-mlp": Model(
        "sigmoid perceptron on the skeleton's structure",
        _SACHAN,
        _DELTA_RULE | {"epochs": 350},
    ),
    "rbf": Model(
        "radial basis network on the skeleton's pixels or structure",
        _SACHAN,
        {"features": "skeleton", "resolution": 10, "hidden": "2000"},
        "its outputs are small differences of large terms",
        False,
    ),
    "cascade": Model(
        "four perceptrons vote, and an SVM reads what they reject",
        _ARORA,
        {"optimizer": "sgd", "loss": "squared", "learning_rate": 0.8, "momentum": 0.7, "epochs": 60, "batch_size": 64},
        "the reject rule compares small margins",
        False,
        has_stages=True,
    ),
}


def default_recipe(name: str) -> Recipe:
    require_choice("model", name, MODELS)
    return Recipe(name, **MODELS[name].defaults)


def require_own_variants(recipe: Recipe) -> None:
    require_choice("model", recipe.model, MODELS)
    if recipe.normaliser.startswith("line-") != (MODELS[recipe.model].task == LINES):
        raise UsageError(f"the normaliser {recipe.normaliser} is not for {recipe.model}")
    if MODELS[recipe.model].task == LINES:
        for name in _ONLY_FOR_CLASSES:
            if getattr(recipe, name) != getattr(Recipe(recipe.model), name):
                raise UsageError(f"{name} is a setting of character models, not of {recipe.model}")
    if recipe.junk and recipe.model != "cnn":
        raise UsageError(f"junk is a setting of cnn, not of {recipe.model}")
    for variant in _VARIANTS:
        if getattr(recipe, variant) is not None and variant not in MODELS[recipe.model].defaults:
            takers = [name for name, model in MODELS.items() if variant in model.defaults]
            raise UsageError(f"--{variant} is not an option of {recipe.model}, only of {', '.join(takers)}")
