"""Write the rule-based normalisers' files again: `python -m devnet.training.characters.rule_based_files`."""

from devnet.base.files import write_bytes
from devnet.base.framework import tf
from devnet.models.characters.normalisers.rule_based import Normaliser
from devnet.models.lite.conversion import convert
from devnet.models.lite.joining import Piece, join
from devnet.reading.characters.sizes import RULE_BASED_NORMALISERS
from devnet.reading.networks import normaliser_file


def converted_normaliser(setting: str) -> bytes:
    """The `Normaliser` layer on its own. The package keeps it as a file, so reading needs no TensorFlow."""
    layer = Normaliser(setting)
    flatbuffer = convert(lambda picture: layer(picture), [tf.TensorSpec((1, layer.size, layer.size, 1), tf.uint8)])
    return join([Piece(flatbuffer, ["image"], "glyph")])


if __name__ == "__main__":
    for name in RULE_BASED_NORMALISERS:
        write_bytes(normaliser_file(name), converted_normaliser(name))
