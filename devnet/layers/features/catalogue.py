"""The features by the names that `devnet data show --features` takes."""

from collections.abc import Callable
from functools import partial

from devnet.layers.features.base import Feature
from devnet.layers.features.gradient import GradientFeatures
from devnet.layers.features.hog import HogFeatures
from devnet.layers.features.numeral import NumeralFeatures
from devnet.layers.features.skeleton import SkeletonFeatures, StrokeFeatures

FEATURES: dict[str, Callable[[], Feature]] = {
    "gradient": GradientFeatures,
    "gradient-global": partial(GradientFeatures, "global"),
    "gradient-standard": partial(GradientFeatures, "standard"),
    "hog": HogFeatures,
    "skeleton": SkeletonFeatures,
    "stroke": StrokeFeatures,
    "cascade": NumeralFeatures,
}
