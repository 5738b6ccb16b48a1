"""The line normaliser as a `.tflite`, which gives a picture's strip and geometry."""

import numpy as np

from devnet.base.framework import keras, tf
from devnet.lines.normaliser import geometry_of, standardised, strip_of
from devnet.lines.sizes import INPUT_HEIGHT, INPUT_WIDTH
from devnet.lite.conversion import convert
from devnet.lite.joining import Piece, at_input_shape, join


def converted_normaliser(finder: keras.Model, pictures: np.ndarray) -> bytes:
    """`pictures` calibrate the network's int8 ranges. The arithmetic around it stays in float."""
    picture = tf.TensorSpec((1, INPUT_HEIGHT, None, 1), tf.uint8)
    calibration = np.concatenate([standardised(each) for each in pictures])
    network = convert(lambda x: finder(x), [tf.TensorSpec(picture.shape)], "int8", calibration)
    found = tf.TensorSpec((1, *finder.outputs[0].shape[1:]))
    pieces = [
        Piece(convert(standardised, [picture]), ["image"], "standardised"),
        Piece(network, ["standardised"], "found"),
        Piece(convert(geometry_of, [found]), ["found"], "geometry"),
        Piece(convert(strip_of, [picture, tf.TensorSpec((5, None))]), ["image", "geometry"], "strip"),
    ]
    return at_input_shape(join(pieces, outputs=["strip", "geometry"]), (1, INPUT_HEIGHT, INPUT_WIDTH, 1))
