"""Singh and Sachan: the thinned character, as pixels or as its structure."""

from typing import Any

from devnet.base.framework import tf
from devnet.models.layers import ops
from devnet.models.papers.features.base import Feature
from devnet.models.papers.features.binary import Neighbours, binarise, euler_number, holes, look_up, thin
from devnet.reading.characters.sizes import GLYPH_SIZE

_STROKE_THRESHOLD = 0.4


def point_kinds(x: Neighbours) -> list[bool]:
    """An end, a junction or a curve; and whether a stroke leaves it level, rising, upright or falling."""
    branches = sum(x[d] and not x[d - 1] for d in range(8))
    is_straight = any(x[d] and x[d + 4] for d in range(4))
    return [branches == 1, branches >= 3, branches == 2 and not is_straight, *(bool(x[d]) for d in range(4))]


@ops.register
class SkeletonFeatures(Feature):
    """The skeleton on a grid. On a coarse one, two thin lines that pass close by each other look alike."""

    def __init__(self, resolution: int | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.resolution = resolution or GLYPH_SIZE

    def measure(self, ink: tf.Tensor) -> tf.Tensor:
        skeleton = thin(binarise(ink, _STROKE_THRESHOLD))
        if self.resolution == GLYPH_SIZE:
            return skeleton
        # Scaled so that a line through a cell gives it about 1.
        return ops.resample(skeleton, ops.resize_matrix(GLYPH_SIZE, self.resolution)) * (GLYPH_SIZE / self.resolution)

    view = measure

    def get_config(self) -> dict[str, Any]:
        return super().get_config() | {"resolution": self.resolution}


@ops.register
class StrokeFeatures(Feature):
    """79 values: seven kinds of point and the loops' area in 3×3 zones; three headlines; three bars; the loop count."""

    def __init__(self, has_head_start: bool = True, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.has_head_start = has_head_start

    def get_config(self) -> dict[str, Any]:
        return super().get_config() | {"has_head_start": self.has_head_start}

    @classmethod
    def from_config(cls, config: dict[str, Any]) -> "StrokeFeatures":
        """A run that was stored without this setting learned from a flood that took deep bowls for loops."""
        return cls(**{"has_head_start": False} | config)

    def measure(self, ink: tf.Tensor) -> tf.Tensor:
        skeleton = thin(binarise(ink, _STROKE_THRESHOLD))[:, 1:-1, 1:-1]
        loops = holes(skeleton, has_head_start=self.has_head_start)
        zones = ops.zone_means(tf.concat([look_up(skeleton, point_kinds), loops[..., None]], -1), 3)
        # The longest level and upright line in each third, allowed to wander by a pixel.
        lines = [tf.reduce_mean(ops.max_down(view, 3), 2) for view in (skeleton, ops.transpose(skeleton))]
        longest = tf.reduce_max(tf.reshape(tf.concat(lines, 1), [-1, 6, 10]), 2)
        return tf.concat([ops.flat(zones), longest, ops.flat(euler_number(loops))], 1)

    def view(self, ink: tf.Tensor) -> tf.Tensor:
        skeleton = thin(binarise(ink, _STROKE_THRESHOLD))
        marks = ops.dilate(tf.reduce_max(look_up(skeleton, point_kinds)[..., :2], -1), 3)
        return tf.maximum(marks, 0.55 * skeleton + 0.25 * holes(skeleton))
