"""The drawing pad."""

from devnet.apps.server import WEB, Server, model_entry, page_files
from devnet.base.errors import DevnetError
from devnet.characters.model import CharacterModel
from devnet.characters.recognizer import UNSURE_BELOW
from devnet.reports.markup import devanagari_font


def pad_server(model: CharacterModel, host: str, port: int) -> Server:
    if model.kind != "image":
        raise DevnetError(f"{model.name} takes normalised glyphs, and the pad needs an export with --input image")
    files = page_files(WEB / "pad.html", model_entry(model, "model.tflite") | {"unsureBelow": UNSURE_BELOW})
    files |= {"model.tflite": model.content, "labels.woff": devanagari_font("".join(model.labels))}
    return Server(files, host, port)
