"""Convert the detector, and write the reader's file."""

from dataclasses import asdict

import numpy as np

from devnet.base.files import write_bytes
from devnet.base.framework import keras, tf
from devnet.models.detector import GAINS, STRIDE, USUAL_TEXT_HEIGHT, standardised
from devnet.models.lite.conversion import convert
from devnet.models.lite.joining import Piece, at_input_shape, join
from devnet.models.lite.metadata import with_files
from devnet.reading.lite import FORMAT
from devnet.reading.networks import DETECTOR_FILE
from devnet.reading.stages.settings import PageSettings


def write_detector(network: keras.Model, pictures: np.ndarray) -> None:
    """`pictures` calibrate the int8 ranges."""
    cells, maps = (tf.TensorSpec((1, None, None, depth)) for depth in (STRIDE**2, len(GAINS)))
    offsets = (np.arange(len(GAINS)) == 3) * np.log(USUAL_TEXT_HEIGHT, dtype=np.float32)
    calibration = standardised(pictures[..., None]).numpy()
    pieces = [
        Piece(convert(standardised, [tf.TensorSpec((1, None, None, 1), tf.uint8)]), ["image"], "cells"),
        # Very sure logits would widen the int8 scale, and coarsen the other maps.
        Piece(convert(lambda x: tf.clip_by_value(network(x), -12, 12), [cells], "int8", calibration), ["cells"], "raw"),
        Piece(convert(lambda x: x * (1 / GAINS) + offsets, [maps]), ["raw"], "maps"),
    ]
    write_with_settings(at_input_shape(join(pieces), (1, *PageSettings.tiles[0], 1)))


def write_with_settings(flatbuffer: bytes) -> None:
    details = {"format": FORMAT, "task": "pages", "input": "image", "settings": asdict(PageSettings())}
    write_bytes(DETECTOR_FILE, with_files(flatbuffer, [], details))
