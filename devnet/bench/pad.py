"""The drawing pad."""

from devnet.bench.server import Server, model_entry, page_files
from devnet.errors import DevnetError
from devnet.markup import devanagari_font
from devnet.runtime.model import LiteModel
from devnet.runtime.recognizer import UNSURE_BELOW


def pad_server(model: LiteModel, host: str, port: int) -> Server:
    if model.kind != "image":
        raise DevnetError(f"{model.name} takes normalised glyphs, and the pad needs an export with --input image")
    files = page_files("pad", model_entry(model, "model.tflite") | {"unsureBelow": UNSURE_BELOW})
    files |= {"model.tflite": model.content, "labels.woff": devanagari_font("".join(model.labels))}
    return Server(files, host, port)
