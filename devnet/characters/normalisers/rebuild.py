"""Write the rule-based normalisers' files again: `python -m devnet.characters.normalisers.rebuild`."""

from devnet.base.files import write_bytes
from devnet.base.framework import tf
from devnet.characters.model import normaliser_file
from devnet.characters.normalisers.rule_based import Normaliser
from devnet.characters.sizes import RULE_BASED_NORMALISERS
from devnet.lite.conversion import convert
from devnet.lite.joining import Piece, join


def converted_normaliser(setting: str) -> bytes:
    """The `Normaliser` layer on its own. The package keeps it as a file, so reading needs no TensorFlow."""
    layer = Normaliser(setting)
    flatbuffer = convert(lambda picture: layer(picture), [tf.TensorSpec((1, layer.size, layer.size, 1), tf.uint8)])
    return join([Piece(flatbuffer, ["image"], "glyph")])


if __name__ == "__main__":
    for name in RULE_BASED_NORMALISERS:
        write_bytes(normaliser_file(name), converted_normaliser(name))
