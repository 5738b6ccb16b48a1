"""The features by the names that `devnet data show --features` takes."""

from collections.abc import Callable
from functools import partial

import numpy as np

from devnet.base.errors import require_choice
from devnet.models.characters.normalising import normalise
from devnet.models.papers.features.base import Feature
from devnet.models.papers.features.gradient import GradientFeatures
from devnet.models.papers.features.hog import HogFeatures
from devnet.models.papers.features.numeral import NumeralFeatures
from devnet.models.papers.features.skeleton import SkeletonFeatures, StrokeFeatures

FEATURES: dict[str, Callable[[], Feature]] = {
    "gradient": GradientFeatures,
    "gradient-global": partial(GradientFeatures, "global"),
    "gradient-standard": partial(GradientFeatures, "standard"),
    "hog": HogFeatures,
    "skeleton": SkeletonFeatures,
    "stroke": StrokeFeatures,
    "cascade": NumeralFeatures,
}


def view_of(name: str) -> Callable[[np.ndarray], np.ndarray]:
    """A function from framed pictures to what this feature sees of them, or to their glyphs."""
    require_choice("feature", name, ["glyph", *FEATURES])

    def view(pictures: np.ndarray) -> np.ndarray:
        glyphs = normalise(pictures)
        if name == "glyph":
            return glyphs[..., 0]
        return (FEATURES[name]().draw(glyphs.astype(np.float32)).numpy() * 255).astype(np.uint8)

    return view
