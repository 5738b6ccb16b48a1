"""Bring a picture of a line to a model's input, as an app does."""

import cv2
import numpy as np
from PIL import Image

from devnet.reading.lines.sizes import INPUT_HEIGHT, INPUT_WIDTH
from devnet.reading.stages.pixels import paper_grey


def scaled(picture: np.ndarray, widest: int | None = None) -> np.ndarray:
    """At the input's height. A picture that would be wider than `widest` is squeezed."""
    height, width = picture.shape
    new_width = max(1, round(width * INPUT_HEIGHT / height))
    interpolation = cv2.INTER_AREA if height > INPUT_HEIGHT else cv2.INTER_LINEAR
    return cv2.resize(picture, (min(new_width, widest or new_width), INPUT_HEIGHT), interpolation=interpolation)


def padded(picture: np.ndarray, width: int) -> np.ndarray:
    return cv2.copyMakeBorder(
        picture, 0, 0, 0, width - picture.shape[1], cv2.BORDER_CONSTANT, value=paper_grey(picture)
    )


def framed_as_an_app_does(picture: np.ndarray) -> np.ndarray:
    """With the filter and the median of the Android bundle's `Pixels`, so that both give one text."""
    width = max(1, min(INPUT_WIDTH, int(picture.shape[1] * INPUT_HEIGHT / len(picture) + 0.5)))
    line = np.asarray(Image.fromarray(picture).resize((width, INPUT_HEIGHT), Image.Resampling.BICUBIC))
    return np.pad(line, ((0, 0), (0, INPUT_WIDTH - width)), constant_values=np.quantile(line, 0.5, method="lower"))
